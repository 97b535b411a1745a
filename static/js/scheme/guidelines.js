// A corpus's guidelines, on their page and in the editor's side panel.
import { api } from "../api.js";
import { fill, h } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";

/** The server has made the HTML from Markdown, in which any markup stays text. */
export const rendered = (html) => [...new DOMParser().parseFromString(html, "text/html").body.childNodes];

export class GuidelinesPanel {
  #text = h("div", { class: "guidelines" });
  #problem = h("div", { class: "slot" });
  element = h("div", { class: "guidelines-panel stack tight", tabindex: 0, role: "region", "aria-label": "Guidelines" });
  #corpus;
  #html;

  constructor(corpus) {
    this.#corpus = corpus;
    const link = h("a", { href: `/corpora/${corpus}/guidelines/`, target: "_blank" }, "Open the guidelines page");
    this.element.append(this.#problem, this.#text, h("p", { class: "small" }, link));
  }

  show() {
    if (this.#html === undefined) this.#load();
  }

  /** They are fetched anew whenever the user asks for them. */
  focus() {
    if (this.#html !== null) this.#load();
    this.element.focus();
  }

  async #load() {
    this.#html ??= null;
    fill(this.#problem);
    await attempt(this.#problem, async () => {
      const { html } = await api.get(`corpora/${this.#corpus}/guidelines/`);
      const none = h("p", { class: "soft" }, "This corpus has no guidelines yet. A manager can write them.");
      if (html !== this.#html || !html) fill(this.#text, html ? rendered(html) : none);
      this.#html = html;
    });
    this.#html ??= "";
  }
}
