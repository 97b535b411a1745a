// The notices above the editor that offer another version of the sentence, or say why this one is not saved.
import { api } from "../api.js";
import { copyButton } from "../ui/copy.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { when } from "../ui/wording.js";
import { LinkedView } from "../view/linked_view.js";
import { saveAfterConflict } from "./actions/finishing.js";

/** Show a graph in a holder that is in the document. */
function showGraph(holder, view) {
  const linked = new LinkedView();
  fill(holder, h("div", { class: "card" }, linked.element));
  linked.show(view);
}

export function conflictNotice(editor, { text, revision: { created_at: time } }) {
  const takeSaved = ({ session, drafts }) => {
    if (!session.saved.conflict) return "";
    drafts.setAside(() => {
      session.saved.acceptConflict();
      session.discard();
    });
    return "This is the newer revision. Undo brings yours back.";
  };
  const cause =
    text === editor.session.view.text
      ? `A newer revision was saved elsewhere (${when(time)}).`
      : `The sentence was mended, split or joined elsewhere, and now reads “${text}”.`;
  return notice(
    "warn",
    `${cause} Your changes are still here, and the history keeps every save.`,
    button("Save mine after it", () => editor.perform({ edits: true, own: true, run: saveAfterConflict }), "compact"),
    button("Load the newer one", () => editor.perform({ own: true, run: takeSaved }), "compact"),
  );
}

export function goneNotice(editor) {
  const text =
    "This sentence has been deleted, or is no longer open to you, so nothing can be saved to it. Any changes stay " +
    "in this browser, and are offered on a sentence with the same text.";
  return notice(
    "warn",
    text,
    copyButton("Copy your PENMAN", () => editor.session.text),
  );
}

/** `offer` is one of `DraftStore.offers`. */
export function draftNotice(editor, offer) {
  const { draft, work, isOpen } = offer;
  const take = ({ drafts }) => {
    drafts.take(offer);
    return "These changes are now in the editor. Undo takes that back.";
  };
  const use = (look, before = () => {}) => {
    const perform = () => {
      before();
      return editor.perform({ own: true, run: take });
    };
    return work && button("Use them", perform, look);
  };
  const show = () => {
    const [holder, { drafts }] = [h("div"), editor];
    const discardOffer = () => {
      sheet.close();
      return drafts.discard(offer);
    };
    const discard = !isOpen && button("Discard them", discardOffer, "danger");
    const foot = h(
      "div",
      { class: "row" },
      discard,
      use("primary push", () => sheet.close()),
    );
    const sheet = showSheet("Other unsaved changes", [holder, foot]);
    if (work && !work.typing) showGraph(holder, work.view);
    else fill(holder, h("pre", { class: "mono" }, draft.typed ?? draft.penman));
  };
  const time = draft.time ? ` (${when(draft.time)})` : "";
  let text = `This browser has other changes to this sentence that were never saved${time}.`;
  if (draft.orphan) text = `This browser has unsaved changes to a deleted sentence with the same text${time}.`;
  if (isOpen) text = "Another open tab has unsaved changes to this sentence.";
  return notice(isOpen ? "info" : "warn", text, button("Show them", show, "compact"), use("compact"));
}

/** Someone else's review counts for the sentence. `review` is the API's `counting`. */
export function reviewNotice(review, role) {
  const show = () => {
    const holder = h("div");
    showSheet("The reviewed version", holder);
    attempt(holder, async () => showGraph(holder, (await api.get(`revisions/${review.id}/`)).view));
  };
  const effect =
    role === "annotator"
      ? "What you save is kept as your own annotation, and does not replace it."
      : "Only a later review replaces it.";
  const text = `${review.annotator} has reviewed this sentence, and that version counts. ${effect}`;
  return notice("info", text, button("Show it", show, "compact"));
}
