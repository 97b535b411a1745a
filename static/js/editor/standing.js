// What the head of the page says about the work: whether it is saved, what can be done next, and any trouble.
import { button, byId, fill } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { when } from "../ui/wording.js";
import { finishingState } from "./actions/finishing.js";
import { commandButton, showHeading } from "./frame.js";
import { reviewedNotice } from "./reviewed.js";

export class Standing {
  #editor;
  #sentence = null;
  #cause = null;
  /** A notice about changes that the sentence opened with. It goes once they are saved or undone. */
  #opening = null;

  constructor(editor) {
    this.#editor = editor;
  }

  announce(element) {
    this.#opening = element;
  }

  announceResumed() {
    const discard = button("Discard them", () => this.#editor.session.discard(), "compact");
    this.announce(notice("info", "Your unsaved changes to this sentence are back.", discard));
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
    byId("amended").textContent = `Changed since: mark it ${finishing} again`;
    commandButton("done").classList.toggle("primary", session.isAmended || sentence.standing !== finishing);
    commandButton("reopen").hidden = !session.isFinished && sentence.standing !== "skipped";
    commandButton("review").hidden = sentence.role === "annotator";
    if (!isChanged) this.#opening = null;
    this.#showNotice(session);
  }

  #showNotice({ conflict, sentence, view }) {
    const failure = !sentence.revision && sentence.error;
    const { reviewed } = sentence;
    const isTaken = reviewed?.view.penman === view.penman;
    const offer = reviewed && `${sentence.id} ${reviewed.revision} ${isTaken}`;
    const cause = conflict ?? this.#opening ?? offer ?? failure;
    if (cause === this.#cause) return;
    this.#cause = cause;
    if (conflict && document.fullscreenElement) document.exitFullscreen();
    if (conflict) return fill(byId("notice"), this.#conflictNotice(conflict.revision));
    if (offer && !this.#opening) return fill(byId("notice"), reviewedNotice(reviewed, isTaken ? null : this.#take));
    fill(
      byId("notice"),
      this.#opening ?? (failure && notice("warn", `The parser gave no graph for this sentence: ${failure}`)),
    );
  }

  #take = (view) =>
    this.#editor.enqueue(() => {
      this.#editor.session.commit(view);
      this.#editor.say("This is the reviewed graph. Mark it done if it is right here too.");
    });

  #conflictNotice(revision) {
    const editor = this.#editor;
    const saveMine = () => {
      editor.session.resolveConflict({ takeSaved: false });
      editor.run("save");
    };
    const takeSaved = () => {
      editor.session.resolveConflict({ takeSaved: true });
      editor.say("This is the newer revision. Undo brings yours back.");
    };
    const text = `A newer revision was saved elsewhere (${when(revision.created_at)}). Your changes are still here, and the history keeps every save.`;
    return notice(
      "warn",
      text,
      button("Save mine after it", saveMine, "compact"),
      button("Load the newer one", takeSaved, "compact"),
    );
  }
}
