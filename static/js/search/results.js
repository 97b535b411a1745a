// A page of found sentences, beside the chosen one's graph.
import { h, scrollWithin } from "../ui/dom.js";
import { litText } from "../ui/lit_text.js";
import { pager } from "../ui/pager.js";
import { Detail } from "./detail.js";
import { facts } from "./facts.js";

const SHOWN_REASONS = 3;

function reasons({ warnings, excerpts }) {
  const all = warnings.length ? warnings.map(({ message }) => message) : excerpts;
  const shown = [...all.slice(0, SHOWN_REASONS), ...(all.length > SHOWN_REASONS ? ["…"] : [])];
  return all.length > 0 && h("span", { class: `found-why ${warnings.length ? "" : "excerpts"}` }, shown.join(" · "));
}

export class Results {
  #detail = new Detail();
  #results;
  #items;
  #list;

  /** Put `element` in the document before calling `choose`. */
  constructor(answer, turnTo) {
    this.#results = answer.results;
    this.#items = answer.results.map((result, index) =>
      h(
        "button",
        { type: "button", class: "found-item", onclick: () => this.choose(index) },
        h("bdi", {}, litText(result)),
        result.hits.length > 0 && reasons(result.hits[0]),
        facts(result, result.hits),
      ),
    );
    this.#list = h(
      "ol",
      { class: "found-list", "aria-label": "Sentences", onkeydown: (event) => this.#move(event) },
      this.#items.map((item) => h("li", {}, item)),
    );
    const side = h("div", { class: "found-side" }, this.#list, pager(answer, turnTo));
    this.element = h("div", { class: "found" }, side, this.#detail.element);
  }

  /** The list is one stop of the Tab key, at the chosen sentence. */
  choose(index, { focus = false } = {}) {
    this.#items.forEach((item, each) => {
      item.ariaCurrent = each === index ? "true" : null;
      item.tabIndex = each === index ? 0 : -1;
    });
    if (focus) this.#items[index].focus({ preventScroll: true });
    scrollWithin(this.#list, this.#items[index]);
    this.#detail.show(this.#results[index]);
  }

  #move(event) {
    const at = this.#items.indexOf(event.target);
    const index = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: this.#items.length - 1 }[event.key];
    if (!this.#items[index]) return;
    event.preventDefault();
    this.choose(index, { focus: true });
  }
}
