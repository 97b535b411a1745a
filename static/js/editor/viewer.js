// A sentence for someone who may read the corpus but not change it.
import { GuidelinesPanel } from "../scheme/guidelines.js";
import { CommentsPanel } from "../team/comments.js";
import { showSheet } from "../ui/dialog.js";
import { byId, fill } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { LinkedView } from "../view/linked_view.js";
import { CORPUS, commandButton, fetchSentence, showHeading } from "./frame.js";
import { showHistory } from "./history.js";
import { commandFor } from "./keys.js";
import { LANGUAGE } from "./language.js";

export class Viewer {
  #linked = new LinkedView();
  #sentence = null;

  constructor(holder) {
    holder.prepend(this.#linked.element);
    const go = (direction) => () => this.#sentence[direction] && this.open(this.#sentence[direction]);
    const commands = [
      { id: "previous", keys: ["k"], run: go("previous") },
      { id: "next", keys: ["j"], run: go("next") },
      { id: "history", keys: ["h"], run: () => showHistory(this.#sentence) },
      { id: "comments", keys: ["Shift+c"], run: () => this.#showComments() },
      { id: "guidelines", keys: ["F1"], run: () => this.#showGuidelines() },
    ];
    const perform = (command) => command && this.#sentence && attempt(byId("notice"), command.run);
    for (const command of commands) commandButton(command.id).addEventListener("click", () => perform(command));
    document.addEventListener("keydown", (event) => {
      const command = commandFor(event, commands);
      if (command) event.preventDefault();
      perform(command);
    });
  }

  async open(id) {
    const sentence = (this.#sentence = await fetchSentence(id));
    showHeading(sentence);
    this.#linked.element.hidden = !sentence.revision;
    fill(byId("notice"), !sentence.revision && notice("info", `“${sentence.text}” has no graph yet.`));
    this.#linked.words.describe({ language: LANGUAGE, tiers: sentence.tiers });
    if (sentence.revision) this.#linked.show(sentence.revision.view);
    if (location.hash.startsWith("#comment")) this.#showComments();
  }

  #showGuidelines() {
    const panel = new GuidelinesPanel(CORPUS);
    showSheet("Guidelines", panel.element);
    panel.focus();
  }

  #showComments() {
    const panel = new CommentsPanel({ onCount() {} });
    showSheet("Comments", panel.element, "aside");
    panel.show(this.#sentence);
  }
}
