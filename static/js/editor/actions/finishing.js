// Actions on the sentence as a whole: saving it in a state, and going on to another.
import { goToNext, LAST_WAITING, nextInQueue } from "../../team/queue.js";
import { isEnglish } from "../../scheme/languages.js";
import { ask } from "../../ui/dialog.js";
import { byId, h } from "../../ui/dom.js";
import { when } from "../../ui/wording.js";
import { CORPUS, FILTERS, QUEUE } from "../frame.js";
import { Refusal } from "../spans.js";
import { typeAhead } from "../type_ahead.js";
import { fingerprint, isCorrected, othersVersion } from "../work.js";

const CONFLICT = "Not saved yet: choose between the two versions above.";
const GONE = "Not saved: this sentence has been deleted, or is no longer open to you.";

/** Retraining takes no other corpus unless it is asked to. */
function isEnglishAmr() {
  const { scheme, language } = byId("editor").dataset;
  return scheme === "amr" && isEnglish(language);
}

const nameOf = ({ annotator, state }) => `${annotator}'s ${state === "reviewed" ? "reviewed" : "done"} version`;

/** What a save came to, by the sentence that the server answered with. */
function outcome({ revision: { state }, standing, counting, blind, awaited }) {
  const other = othersVersion({ counting });
  if (state === "skipped") return "Skipped.";
  const saved = `Saved as ${state === "draft" ? "a draft" : state}`;
  if (other) return `${saved}, but ${nameOf(other)} is the one that counts.`;
  if (state === "draft" && isCorrected(standing))
    return `${saved}. Your ${standing} version counts until you mark this one.`;
  if (state === "draft") return `${saved}. Mark it done when it is right.`;
  // Others' work on a blind sentence is hidden, and may be the one that counts.
  if (blind) return `${saved}. It stays blind until everyone assigned has finished.`;
  if (state === "done") return isEnglishAmr() ? `${saved}. Retraining will learn from it.` : `${saved}.`;
  const waiting = awaited.length ? ` It is still assigned to ${awaited.join(", ")}.` : "";
  return `${saved}. This is the version that counts.${waiting}`;
}

/** Ask before a step that takes finished work out of use. Keys that were typed ahead are no answer. */
async function confirm({ title, text, action }, otherwise) {
  typeAhead.drop();
  if (!(await ask({ title, fields: h("p", {}, text), action, submit() {} }))) throw new Refusal(otherwise);
}

async function send(session, request) {
  if (!session.view.penman) throw new Refusal("There is no graph to save yet.");
  try {
    if (!(await session.save(request))) throw new Refusal(CONFLICT);
  } catch (error) {
    if (error.status === 404) throw new Refusal(GONE);
    if (error.body?.code !== "reviewed") throw error;
    const review = error.body.current.counting;
    const text =
      `${review.annotator} reviewed this sentence (${when(review.created_at)}), and that version counts. ` +
      "Yours would count in its place, and the history keeps both.";
    const question = { title: `Replace ${review.annotator}'s review?`, text, action: "Replace it" };
    await confirm(question, `Not marked reviewed: ${nameOf(review)} still counts.`);
    return send(session, { ...request, replaces: review.id });
  }
  return outcome(session.sentence);
}

/** A finished sentence stays finished, and any other is a draft. */
export const save = ({ session }) => send(session, { state: session.keptState, keeps: true });

export const reopen = ({ session }) => send(session, { state: "draft", reopen: true });

/** The newer revision may be done, but that says nothing of this work: it is finished only if the user asked so. */
export async function saveAfterConflict({ session }) {
  const { conflict, refused } = session.saved;
  if (conflict && conflict.text !== session.view.text) {
    session.saved.acceptConflict();
    await send(session, { state: "draft", reopen: true });
    session.saved.takeServersView();
    session.discard();
    return "Saved as a draft on the new text. Check that the graph still fits it, and then mark it done.";
  }
  const isAsked =
    refused && isCorrected(refused.request.state) && fingerprint(refused.view) === fingerprint(session.view);
  if (conflict) session.saved.acceptConflict();
  const stays = isAsked && (!refused.request.keeps || session.isFinished);
  return send(session, { state: stays ? refused.request.state : "draft" });
}

/** In the review queue, and from adjudication, finishing is reviewing, unless the user is to annotate it blind. */
export function finishingState(session) {
  const { role, blind } = session.sentence;
  if (QUEUE === "review" && role !== "annotator" && !blind) return "reviewed";
  return session.isFinished ? session.keptState : "done";
}

export const finish = ({ session }) => send(session, { state: finishingState(session) });

export function review({ session }) {
  if (session.sentence.role === "annotator") throw new Refusal("Only a reviewer or a manager can do that.");
  return send(session, { state: "reviewed" });
}

/** Save any changes as a draft, and give a sentence to say about them on the next page. */
async function leave({ session }) {
  const changes = `Your changes to sentence ${session.sentence.position}`;
  try {
    if (session.view.penman && !(await session.save({ state: "draft", ifChanged: true }))) throw new Refusal(CONFLICT);
  } catch (error) {
    // Staying would not help with these.
    if (error.status !== 403 && error.status !== 404) throw error;
    return `${changes} cannot be saved, and stay in this browser.`;
  }
  if (!session.isAmended) return "";
  const other = othersVersion(session.sentence);
  if (other) return `${changes} are saved, but ${nameOf(other)} is the one that counts.`;
  return `${changes} are saved, and count once you mark it ${finishingState(session)} again.`;
}

function leavePage(address) {
  typeAhead.drop();
  location.assign(address);
}

export async function go(editor, direction) {
  const { session } = editor;
  const note = await leave(editor);
  const id = session.sentence[direction];
  const end = `This is the ${direction === "next" ? "last" : "first"} sentence${FILTERS && " that fits the filter"}.`;
  if (!id) return end;
  try {
    await editor.open(id);
  } catch (error) {
    if (error.status !== 404) throw error;
    // The neighbour has been deleted.
    session.catchUp(await session.saved.fetchNews());
    if (session.saved.isGone) return leavePage(`/corpora/${CORPUS}/${FILTERS}`);
    if (session.sentence[direction] === id) throw error;
    return go(editor, direction);
  }
  return note;
}

export async function goToQueued(editor) {
  const note = await leave(editor);
  const inQueue = async (after) => {
    if (QUEUE !== "review") return nextInQueue(CORPUS, { after });
    typeAhead.drop();
    return { message: await goToNext(CORPUS, { after, review: true }) };
  };
  const { sentence, remaining, message } = await inQueue(editor.session.sentence.id).catch((error) => {
    if (error.status !== 404) throw error;
    // The open sentence has been deleted.
    return inQueue(null);
  });
  if (QUEUE === "review") return message ?? note;
  if (!sentence && remaining) return LAST_WAITING;
  if (!sentence) return QUEUE ? leavePage(`/corpora/${CORPUS}/?finished=1`) : "Nothing else is waiting for you.";
  await editor.open(sentence);
  return note;
}

const goOn = (editor) => (QUEUE ? goToQueued(editor) : go(editor, "next"));

export async function finishAndGoOn(editor) {
  const { session } = editor;
  const saved = await finish(editor);
  const overruled = othersVersion(session.sentence) && `Sentence ${session.sentence.position}: ${saved}`;
  return [overruled, await goOn(editor)].filter(Boolean).join(" ");
}

export async function skipAndGoOn(editor) {
  const { session } = editor;
  const { standing } = session.sentence;
  if (session.isFinished) {
    const text = `Skipping withdraws your ${standing} version, so retraining no longer uses it. The history keeps it.`;
    await confirm({ title: `Skip a sentence that is ${standing}?`, text, action: "Skip it" }, `It stays ${standing}.`);
  }
  await send(session, { state: "skipped" });
  return `Skipped sentence ${session.sentence.position}. ${(await goOn(editor)) ?? ""}`.trim();
}
