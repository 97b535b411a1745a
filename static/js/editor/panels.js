// The side panel, which shows one of the checks, PropBank, the guidelines and the comments. It remembers which.
import { GuidelinesPanel } from "../scheme/guidelines.js";
import { CommentsPanel } from "../team/comments.js";
import { byId, fill } from "../ui/dom.js";
import { storage } from "../ui/storage.js";
import { ChecksPanel } from "./checks.js";
import { CORPUS } from "./frame.js";
import { PropBankPanel } from "./propbank.js";

const tab = (name) => document.querySelector(`[data-panel="${name}"]`);

const showCount = (name, number) => fill(tab(name).querySelector(".tally"), number > 0 && String(number));

export class Panels {
  element = byId("side");
  #editor;
  #panels;
  #open;
  #commented = null;
  #beforeGuidelines = null;

  constructor(editor) {
    this.#editor = editor;
    this.#panels = {
      checks: new ChecksPanel(editor),
      propbank: new PropBankPanel(editor),
      guidelines: new GuidelinesPanel(CORPUS),
      comments: new CommentsPanel({ onCount: (number) => showCount("comments", number) }),
    };
    this.#open = location.hash.startsWith("#comment") ? "comments" : storage.get("panel");
    for (const [name, panel] of Object.entries(this.#panels)) {
      this.element.append(panel.element);
      tab(name).addEventListener("click", () => editor.enqueue(() => this.toggle(name)));
    }
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.preventDefault();
      editor.focusSelection();
    });
  }

  get propbank() {
    return this.#panels.propbank;
  }

  /** Open the guidelines with the focus in them, or if they are open, put them away again. */
  consultGuidelines() {
    if (this.#open !== "guidelines") {
      this.#beforeGuidelines = this.#open;
      return this.enter("guidelines");
    }
    this.#choose(this.#beforeGuidelines);
    this.#editor.focusSelection();
  }

  toggle(name) {
    this.#choose(this.#open === name ? null : name);
  }

  /** Open a panel with the focus in it. */
  enter(name) {
    this.#choose(name);
    this.#panels[name].focus();
  }

  show() {
    const { session, view } = this.#editor;
    showCount("checks", view.findings.length);
    if (this.#open === "guidelines") tab("guidelines").hidden = false;
    this.element.hidden = !this.#panels[this.#open];
    for (const [name, panel] of Object.entries(this.#panels)) {
      panel.element.hidden = name !== this.#open;
      tab(name).ariaExpanded = name === this.#open;
    }
    if (this.#commented !== session.sentence.id) {
      showCount("comments", session.sentence.comments);
      this.#commented = null;
    }
    if (this.#open !== "comments") return this.#panels[this.#open]?.show();
    if (this.#commented === null) this.#panels.comments.show(session.sentence);
    this.#commented = session.sentence.id;
  }

  #choose(name) {
    this.#open = name;
    storage.set("panel", name);
    this.show();
  }
}
