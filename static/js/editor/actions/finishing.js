// Actions on the sentence as a whole: saving it in a state, and going on to another.
import { goToNext, nextInQueue } from "../../team/queue.js";
import { FILTERS, QUEUE } from "../frame.js";
import { Refusal } from "../spans.js";

const SAVED = {
  draft: "Saved as a draft. Mark it done when it is right.",
  done: "Saved as done. Retraining will learn from it.",
  reviewed: "Saved as reviewed. This is the version that counts.",
  skipped: "Skipped.",
};
const CONFLICT = "Not saved yet: choose between the two versions above.";

/** Save in a state. By default a finished sentence stays finished, and any other is a draft. */
export async function save({ session }, state = session.keptState, fields = {}) {
  const { revision, standing } = session.sentence;
  if (!session.view.penman) throw new Refusal("There is no graph to save yet.");
  const isSaved = !session.isChanged && revision.state === state && standing === state;
  if (!isSaved && !(await session.save(state, fields))) throw new Refusal(CONFLICT);
  return SAVED[state];
}

export const reopen = (editor) => save(editor, "draft", { reopen: true });

/** In the review queue, finishing is reviewing. */
export function finishingState(session) {
  if (QUEUE === "review" && session.sentence.role !== "annotator") return "reviewed";
  return session.isFinished ? session.keptState : "done";
}

export const finish = (editor) => save(editor, finishingState(editor.session));

export function review(editor) {
  if (editor.session.sentence.role === "annotator") throw new Refusal("Only a reviewer or a manager can do that.");
  return save(editor, "reviewed");
}

/** Save any changes as a draft, and give a sentence to say about them on the next page. */
async function leave({ session }) {
  if (session.view.penman && !(await session.save("draft", { ifChanged: true }))) throw new Refusal(CONFLICT);
  const { position } = session.sentence;
  return session.isAmended
    ? `Your changes to sentence ${position} are saved, and count once you mark it done again.`
    : "";
}

export async function go(editor, direction) {
  const note = await leave(editor);
  const id = editor.session.sentence[direction];
  if (!id)
    return `This is the ${direction === "next" ? "last" : "first"} sentence${FILTERS && " that fits the filter"}.`;
  await editor.open(id);
  return note;
}

export async function goToQueued(editor) {
  const note = await leave(editor);
  const { id, corpus } = editor.session.sentence;
  if (QUEUE === "review") return goToNext(corpus, { after: id, review: true });
  const { sentence } = await nextInQueue(corpus, { after: id });
  if (!sentence && QUEUE) return location.assign(`/corpora/${corpus}/?finished=1`);
  if (!sentence) return "Nothing else is waiting for you.";
  await editor.open(sentence);
  return note;
}

const goOn = (editor) => (QUEUE ? goToQueued(editor) : go(editor, "next"));

export async function finishAndGoOn(editor) {
  await finish(editor);
  return goOn(editor);
}

export async function skipAndGoOn(editor) {
  await save(editor, "skipped");
  return goOn(editor);
}
