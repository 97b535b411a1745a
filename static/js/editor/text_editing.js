// Typing in the PENMAN pane: checking the text in pauses, completing it, and showing its errors.
import { Completion } from "../ui/completion.js";
import { button, fill, h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { placed } from "../ui/wording.js";
import { targetOf } from "../view/linked_view.js";
import { PenmanInput } from "../view/penman.js";
import { penmanOffer } from "./suggestions.js";

const TYPING_PAUSE_MS = 60;
const ERROR_PAUSE_MS = 600;

export class TextEditing {
  pane = new PenmanInput({ placeholder: "(w / want-01 :ARG0 (b / boy))" });
  errorSlot = h("div", { class: "slot text-error" });
  #editor;
  #shownError = "";
  /** Half-typed text is nearly always wrong, so its error waits for a longer pause than its drawing does. */
  #isBusy = false;

  constructor(editor) {
    this.#editor = editor;
    const { input } = this.pane;
    const { element: list } = new Completion(input, penmanOffer, { inline: true });
    list.classList.add("at-caret");
    list.addEventListener("offer", ({ detail }) => this.pane.placeBelow(list, detail.start));
    this.pane.element.append(list);
    this.#listen(input);
  }

  enter() {
    const { session, selection, view } = this.#editor;
    this.#editor.showText();
    if (!session.typing?.error) return this.pane.goToNode(selection.subjectNodes(view)[0]);
    this.#isBusy = false;
    this.show();
    this.pane.goToFault();
  }

  show() {
    const { text, typing, view } = this.#editor.session;
    const error = typing?.checked && !this.#isBusy ? typing.error : null;
    this.pane.show(text, error, view);
    const message = error ? placed(error) : "";
    if (message === this.#shownError || (this.#isBusy && typing?.error)) return;
    this.#shownError = message;
    const actions = [
      button("Show", () => this.#editor.run("text"), "compact"),
      button("Revert", () => this.#editor.run("undo"), "compact"),
    ];
    fill(this.errorSlot, error && notice("bad", message, actions));
  }

  #listen(input) {
    const editor = this.#editor;
    let timers = [];
    input.addEventListener("input", () => {
      this.#isBusy = true;
      editor.session.type(input.value);
      timers.forEach(clearTimeout);
      const rest = () => {
        this.#isBusy = false;
        this.show();
      };
      const check = () => editor.enqueue(() => editor.session.checkTyping());
      timers = [setTimeout(check, TYPING_PAUSE_MS), setTimeout(rest, ERROR_PAUSE_MS)];
    });
    input.addEventListener("blur", () => {
      // Going to another window, perhaps to copy something, does not end the typing.
      if (document.activeElement !== input) editor.enqueue(() => editor.session.endTyping());
    });
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      editor.focusSelection();
    });
    input.addEventListener("click", () => {
      const target = targetOf(this.pane.partAtCaret());
      if (target && !editor.session.isTextPending) editor.pick(target);
    });
    document.addEventListener("selectionchange", () => {
      if (document.activeElement === input) editor.linked.attend(targetOf(this.pane.partAtCaret()));
    });
  }
}
