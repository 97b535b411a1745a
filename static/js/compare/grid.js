// Every parser's card, with the choice of which one the others are compared with.
import { h } from "../ui/dom.js";
import { storage } from "../ui/storage.js";
import { sign } from "../view/comparison.js";
import { ParserCard } from "./card.js";
import { alone, between, withoutAlignments } from "./marks.js";

const options = (values, chosen) => values.map((value) => h("option", { selected: value === chosen }, value));
const key = (status, meaning) => h("span", { class: "legend-entry" }, sign(status), meaning);

export class ParserGrid {
  #result;
  #cards;
  #amrs;
  #reference;

  /** `result` is that of a compare job, and `corpus` the id of the one whose models it used. */
  constructor(result, corpus) {
    this.#result = result;
    this.#cards = result.parsers.map((parser) => new ParserCard(parser, corpus));
    this.#amrs = this.#cards.filter((card) => card.isAmr);
    const engines = this.#amrs.map((card) => card.engine);
    const choose = () => {
      storage.set("compare.reference", this.#reference.value);
      this.#mark();
    };
    this.#reference = h("select", { onchange: choose }, options(engines, storage.get("compare.reference")));
    const grid = h(
      "div",
      { class: "comparison parsers", "data-shows": "Graph" },
      this.#cards.map((card) => card.element),
    );
    const show = ({ target }) => {
      grid.dataset.shows = target.value;
      for (const card of this.#cards) card.fit();
    };
    const controls = h(
      "div",
      { class: "row comparison parser-controls" },
      engines.length > 1 && h("label", { class: "inline-field" }, "Differences from", this.#reference),
      h("label", { class: "inline-field" }, "Show", h("select", { onchange: show }, options(["Graph", "Words and graph", "PENMAN"]))),
      engines.length > 1 &&
        h(
          "span",
          { class: "legend push", "aria-hidden": "true" },
          key("changed", "differs"),
          key("only", "only in this graph"),
        ),
    );
    this.element = h("div", { class: "stack tight" }, engines.length > 0 && controls, grid);
  }

  /** Put `element` in the document first: the graphs are measured. */
  draw() {
    for (const card of this.#cards) card.draw();
    if (this.#amrs.length > 1) this.#mark();
  }

  #mark() {
    const reference = this.#amrs.find((card) => card.engine === this.#reference.value);
    for (const card of this.#amrs) {
      if (card === reference) card.markAsReference(alone(this.#result, card.engine));
      else card.markAgainst(reference, withoutAlignments(between(this.#result, reference.engine, card.engine)));
    }
  }
}
