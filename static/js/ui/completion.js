// A list of suggestions for a text field, worked with the arrow keys, Tab and Enter.
import { fill, h } from "./dom.js";

let lists = 0;
const completions = new WeakMap();

/** If a key pressed in a field would choose among suggestions that are still on their way, a promise of them. */
export const awaitedOffer = (input, event) => completions.get(input)?.awaitedBy(event);

export class Completion {
  element = h("ul", { class: "suggestions", role: "listbox", "aria-label": "Suggestions", tabindex: -1, hidden: true });
  #input;
  #suggest;
  #inline;
  #offer = { items: [] };
  #active = -1;
  #asked = 0;
  #pending = null;

  /**
   * `suggest(text, caret)` gives `{items, start, end}`, or nothing. An item is `{value, detail}`, and its value replaces
   * the text from `start` to `end`. An `inline` list completes one word of a longer text: Tab takes its first item,
   * and Esc closes it. Any other is open while its field has the focus, and leaves Tab and Enter their usual work too.
   */
  constructor(input, suggest, { inline = false } = {}) {
    [this.#input, this.#suggest, this.#inline] = [input, suggest, inline];
    completions.set(input, this);
    this.element.id = `suggestions-${++lists}`;
    input.setAttribute("aria-controls", this.element.id);
    input.ariaAutoComplete = "list";
    if (input.matches("input")) Object.assign(input, { role: "combobox", ariaExpanded: "false" });
    input.addEventListener("input", () => this.update());
    input.addEventListener("keydown", (event) => this.#press(event), { capture: true });
    input.addEventListener("blur", () => this.close());
    input.addEventListener(inline ? "click" : "focus", () => (inline ? this.close() : this.update()));
    // The field keeps the focus.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  async update() {
    const asked = ++this.#asked;
    this.#activate(-1);
    const { value, selectionEnd } = this.#input;
    const show = (offer) => asked === this.#asked && this.#show({ items: [], ...offer, text: value });
    const pending = (this.#pending = Promise.resolve(this.#suggest(value, selectionEnd))
      .then(show)
      .finally(() => pending === this.#pending && (this.#pending = null)));
    await pending;
  }

  awaitedBy({ key, shiftKey }) {
    const moves = ["ArrowDown", "ArrowUp"].includes(key) && (!this.#inline || this.#offer.items.length > 0);
    return moves || (key === "Tab" && this.#inline && !shiftKey) ? this.#pending : null;
  }

  close() {
    this.#asked++;
    this.#pending = null;
    this.#show({ items: [] });
  }

  #show(offer) {
    this.#offer = offer;
    const option = ({ value, detail }, index) =>
      h(
        "li",
        { id: `${this.element.id}-${index}`, role: "option", title: detail, onclick: () => this.#accept(index) },
        h("span", { class: "symbol" }, value),
        detail && h("span", { class: "soft" }, detail),
      );
    fill(this.element, offer.items.map(option));
    this.element.hidden = !offer.items.length;
    if (this.#input.role === "combobox") this.#input.ariaExpanded = !this.element.hidden;
    this.#activate(-1);
    if (offer.items.length) this.element.dispatchEvent(new CustomEvent("offer", { detail: offer }));
  }

  #activate(index) {
    this.#active = index;
    const options = [...this.element.children];
    options.forEach((option, each) => (option.ariaSelected = each === index));
    if (index < 0) return this.#input.removeAttribute("aria-activedescendant");
    this.#input.setAttribute("aria-activedescendant", options[index].id);
    options[index].scrollIntoView({ block: "nearest" });
  }

  #accept(index) {
    const { items, start = 0, end = this.#input.value.length, text, after = "" } = this.#offer;
    // An offer for older text would overwrite the wrong place.
    if (this.#inline && text !== this.#input.value) return;
    this.#input.setRangeText(items[index].value + after, start, end, "end");
    this.#input.dispatchEvent(new Event("input", { bubbles: true }));
    if (this.#inline && !after) this.close();
  }

  #press(event) {
    const { length } = this.#offer.items;
    if (!length || event.isComposing || event.ctrlKey || event.metaKey) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const completes = event.key === "Tab" && this.#inline && !event.shiftKey;
    if (step) this.#activate(this.#active < 0 && step < 0 ? length - 1 : (this.#active + step + length) % length);
    else if (completes || (["Tab", "Enter"].includes(event.key) && this.#active >= 0)) {
      this.#accept(Math.max(this.#active, 0));
      if (!this.#inline) return;
    } else if (event.key === "Escape" && this.#inline) this.close();
    else {
      if (this.#inline && ["ArrowLeft", "ArrowRight", "Home", "End", "Enter"].includes(event.key)) this.close();
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}
