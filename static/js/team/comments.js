// The comments on one sentence, as a panel that any page can hold.
import { api } from "../api.js";
import { fill, h } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";
import { atLeast } from "./roles.js";
import { commentForm, threadElement } from "./thread.js";

export class CommentsPanel {
  #note = h("p", { class: "soft small slot" });
  #problem = h("div", { class: "slot" });
  #list = h("div", { class: "threads slot" });
  #form = h("div", { class: "slot" });
  #threads = new Map();
  #sentence = null;
  #latest = 0;
  #onCount;
  element = h("div", { class: "comments stack" }, this.#note, this.#problem, this.#list, this.#form);

  /** `onCount(number)` is told how many threads are open. */
  constructor({ onCount = () => {} } = {}) {
    this.#onCount = onCount;
  }

  /** Show the threads of a sentence, as the API gives it. Showing the same one again keeps what is being typed. */
  async show(sentence) {
    const standing = ({ id, blind, awaited }) => String([id, blind, awaited.length > 0]);
    if (this.#sentence && standing(sentence) === standing(this.#sentence)) return;
    this.#sentence = sentence;
    this.#threads.clear();
    for (const part of [this.#note, this.#problem, this.#list]) fill(part);
    const add = (thread) => thread.sentence.id === this.#sentence.id && this.#add([thread]);
    fill(this.#form, this.#mayWrite && commentForm(sentence.id, null, add));
    const request = ++this.#latest;
    await attempt(this.#problem, async () => {
      const threads = await api.get(`sentences/${sentence.id}/comments/`);
      if (request !== this.#latest) return;
      this.#add(threads);
      const linked = [...this.#list.querySelectorAll(".comment")].find(({ id }) => location.hash === `#${id}`);
      linked?.classList.add("linked-to");
      linked?.scrollIntoView({ block: "nearest" });
    });
  }

  focus() {
    this.#form.querySelector("textarea")?.focus();
  }

  get #mayWrite() {
    return atLeast(this.#sentence.role, "annotator");
  }

  #add(threads) {
    for (const thread of threads.filter(({ id }) => !this.#threads.has(id))) {
      const onChange = (changed) => {
        if (!element.parentNode) return;
        if (changed) this.#threads.set(thread.id, changed);
        else {
          this.#threads.delete(thread.id);
          element.remove();
          this.focus();
        }
        this.#describe();
      };
      const element = this.#list.appendChild(threadElement(thread, { mayWrite: this.#mayWrite, onChange }));
      this.#threads.set(thread.id, thread);
    }
    this.#describe();
  }

  #describe() {
    const blind = "While this sentence is blind, you see only the threads that you began. Reviewers can answer them.";
    const unseen = "While this sentence is blind, its annotators see only the threads that they began, with the replies.";
    const note = (this.#sentence.blind && blind) || (this.#sentence.awaited.length > 0 && unseen);
    fill(this.#note, note || (!this.#threads.size && "No comments on this sentence yet."));
    this.#onCount([...this.#threads.values()].filter(({ resolved }) => !resolved).length);
  }
}
