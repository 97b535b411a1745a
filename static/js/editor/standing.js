// What the head of the page says about the work: whether it is saved, what can be done next, and any trouble.
import { button, byId, fill } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { finishingState } from "./actions/finishing.js";
import { commandButton, showHeading } from "./frame.js";
import { conflictNotice, draftNotice, goneNotice, reviewNotice } from "./notices.js";
import { reviewedNotice } from "./reviewed.js";
import { othersVersion } from "./work.js";

export class Standing {
  #editor;
  #sentence = null;
  /** The notices on the page, by their causes. One whose cause remains is not made again, and so keeps the focus. */
  #shown = new Map();
  /** A notice about changes that the sentence opened with. It goes once they are saved or undone. */
  #opening = null;

  constructor(editor) {
    this.#editor = editor;
  }

  announce(element) {
    this.#opening = element;
  }

  announceResumed() {
    const discard = () => this.#editor.perform({ own: true, run: ({ session }) => session.discard() });
    const text = "Your unsaved changes to this sentence are back.";
    this.announce(notice("info", text, button("Discard them", discard, "compact")));
  }

  show() {
    const { session } = this.#editor;
    const { sentence, isChanged } = session;
    if (sentence !== this.#sentence) showHeading((this.#sentence = sentence));
    byId("unsaved").hidden = !isChanged;
    byId("amended").hidden = isChanged || !session.isAmended;
    commandButton("undo").ariaDisabled = !session.canUndo;
    commandButton("redo").ariaDisabled = !session.canRedo;
    const finishing = finishingState(session);
    byId("finish").textContent = `Mark ${finishing}`;
    commandButton("done").title = `Mark ${finishing} (D)`;
    commandButton("done-next").firstChild.textContent = `${finishing === "done" ? "Done" : "Reviewed"} and next`;
    byId("amended").textContent = `Changed since: mark it ${finishing} again`;
    commandButton("done").classList.toggle("primary", session.isAmended || sentence.standing !== finishing);
    commandButton("reopen").hidden = !session.isFinished && sentence.standing !== "skipped";
    commandButton("review").hidden = sentence.role === "annotator";
    if (!isChanged || session.saved.conflict) this.#opening = null;
    this.#showNotices(new Map(this.#notices()));
  }

  /** Each notice's cause, and how to make it. */
  *#notices() {
    const editor = this.#editor;
    const { sentence, view, saved } = editor.session;
    const { conflict, isGone } = saved;
    if (isGone) yield [`gone ${sentence.id}`, () => goneNotice(editor)];
    else if (conflict) yield [conflict, () => conflictNotice(editor, conflict)];
    else if (this.#opening) yield [this.#opening, () => this.#opening];
    for (const offer of editor.drafts.offers) yield [offer, () => draftNotice(editor, offer)];

    const other = othersVersion(sentence);
    if (other?.state === "reviewed") yield [`review ${other.id}`, () => reviewNotice(other, sentence.role)];
    if (isGone || conflict || this.#opening) return;
    const { reviewed } = sentence;
    if (reviewed) {
      const isTaken = reviewed.view.penman === view.penman;
      const cause = `twin ${sentence.id} ${reviewed.revision} ${isTaken}`;
      yield [cause, () => reviewedNotice(reviewed, isTaken ? null : this.#take)];
    } else if (!sentence.revision && sentence.error) {
      const text = `The parser gave no graph for this sentence: ${sentence.error}`;
      yield [text, () => notice("warn", text)];
    }
  }

  #showNotices(wanted) {
    const shown = this.#shown;
    if (wanted.size === shown.size && [...wanted.keys()].every((cause) => shown.has(cause))) return;
    if (this.#editor.session.saved.conflict && document.fullscreenElement) document.exitFullscreen();
    this.#shown = new Map([...wanted].map(([cause, make]) => [cause, shown.get(cause) ?? make()]));
    fill(byId("notice"), [...this.#shown.values()]);
  }

  #take = (view) => {
    const run = ({ session }) => {
      session.commit(view);
      return "This is the reviewed graph. Mark it done if it is right here too.";
    };
    this.#editor.perform({ own: true, run });
  };
}
