// A sentence for someone who may read the corpus but not change it.
import { byId, fill } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { LinkedView } from "../view/linked_view.js";
import { commandButton, fetchSentence, showHeading } from "./frame.js";
import { showHistory } from "./history.js";

export class Viewer {
  #linked = new LinkedView();
  #sentence = null;

  constructor(holder) {
    holder.prepend(this.#linked.element);
    const on = (id, action) => commandButton(id).addEventListener("click", () => attempt(byId("notice"), action));
    for (const direction of ["previous", "next"])
      on(direction, () => this.#sentence[direction] && this.open(this.#sentence[direction]));
    on("history", () => showHistory({ sentence: this.#sentence }, { canRestore: false }));
  }

  async open(id) {
    const sentence = (this.#sentence = await fetchSentence(id));
    showHeading(sentence);
    this.#linked.element.hidden = !sentence.revision;
    fill(byId("notice"), !sentence.revision && notice("info", `“${sentence.text}” has no graph yet.`));
    if (sentence.revision) this.#linked.show(sentence.revision.view);
  }
}
