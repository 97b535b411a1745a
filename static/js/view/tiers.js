// A sentence's tiers: morphemes and glosses under each word, and translations under them all.
import { fill, h } from "../ui/dom.js";
import { storage } from "../ui/storage.js";
import { directionOf } from "./scripts.js";

/** The lines about the whole sentence, with a switch for each tier. It remembers which the user has put away. */
export class Tiers {
  element = h("div", { class: "tiers", hidden: true });
  #tiers = [];
  #hidden = new Set(storage.get("hidden-tiers") ?? []);
  #onToggle;

  constructor(onToggle) {
    this.#onToggle = onToggle;
  }

  /** Those that are to be drawn under the words. */
  get underWords() {
    return this.#tiers.filter(({ name, cells }) => cells && !this.#hidden.has(name));
  }

  /** `tiers` are as the API gives a sentence's. Tells whether they differ from those shown. */
  show(tiers) {
    if (JSON.stringify(tiers) === JSON.stringify(this.#tiers)) return false;
    this.#tiers = tiers;
    this.element.hidden = !tiers.length;
    const line = (tier) => {
      const text = h("span", { dir: directionOf(tier.text), hidden: this.#hidden.has(tier.name) }, tier.text);
      // A gloss that could not be matched to the words is long, and seldom read through.
      const isBrief = /morph|word|gloss|categ|speech/i.test(tier.name) && !/sent|transl/i.test(tier.name);
      if (isBrief) text.title = tier.text;
      return h("p", { class: isBrief ? "tier-line brief" : "tier-line" }, this.#switch(tier, text), text);
    };
    const switches = tiers.filter(({ cells }) => cells).map((tier) => this.#switch(tier));
    fill(
      this.element,
      tiers.filter(({ cells }) => !cells).map(line),
      h("div", { class: "tier-switches" }, switches),
    );
    return true;
  }

  #switch({ name }, text = null) {
    const onclick = ({ currentTarget }) => {
      const isShown = this.#hidden.delete(name);
      if (!isShown) this.#hidden.add(name);
      storage.set("hidden-tiers", [...this.#hidden]);
      currentTarget.ariaPressed = isShown;
      if (text) text.hidden = !isShown;
      this.#onToggle();
    };
    const pressed = String(!this.#hidden.has(name));
    const attributes = { type: "button", class: "tier-switch", title: "Show or hide this tier", onclick };
    return h("button", { ...attributes, "aria-pressed": pressed }, name);
  }
}

/**
 * A tier's `{start, end, text}` for the tokens from `start` to `end`, which count tokens. A cell covers the halves of a
 * word that has been split, and a token that was joined has its words' cells.
 */
export function cellsWithin({ cells }, tokens, start, end) {
  const overlaps = (cell, token) => (token.start < cell.end && cell.start < token.end) || cell.start === token.start;
  const found = [];
  for (let index = start; index < end; index++) {
    const own = cells.filter((cell) => overlaps(cell, tokens[index]));
    const fresh = own.filter((cell) => index === 0 || !overlaps(cell, tokens[index - 1]));
    if (own.length && !fresh.length && found.length) found.at(-1).end = index + 1;
    else found.push({ start: index, end: index + 1, text: fresh.map(({ text }) => text).join(" ") });
  }
  return found;
}
