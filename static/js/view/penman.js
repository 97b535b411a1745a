// PENMAN text with syntax colouring: to read, or to edit in a text area laid over the coloured copy.
import { fill, h, refill, scrollWithin } from "../ui/dom.js";
import { edgeKeysByBranch } from "./links.js";
import { indexAt, scanPenman } from "./penman_syntax.js";

const INDENT = "    ";
const DEEP_LEVELS = 5;

/** Whether indents would push much of the text out of its pane. */
const isDeep = (view) => Boolean(view?.penman.includes(`\n${INDENT.repeat(DEEP_LEVELS)}`));

function colouredPiece({ text, kind }, fault) {
  if (fault < 0 || fault >= text.length) return kind === "space" ? text : h("span", { class: `pm-${kind}` }, text);
  const end = fault + String.fromCodePoint(text.codePointAt(fault)).length;
  const mark = h("mark", { class: "fault" }, text.slice(fault, end));
  return h("span", { class: `pm-${kind}` }, text.slice(0, fault), mark, text.slice(end));
}

/** One element a line. `fault` is the index of a character to mark as wrong, or -1. Roles stand for the edges of `view`. */
function colouredLines(text, view, fault = -1) {
  const edges = view ? edgeKeysByBranch(view) : new Map();
  let offset = 0;
  return scanPenman(text).map((pieces) => {
    const line = h("div", { class: "line" });
    const start = offset;
    let mention = null;
    pieces.forEach((piece, index) => {
      // "w / want-01" is one mention, with its spaces.
      const node =
        piece.kind === "space" && pieces[index + 1]?.node === mention?.dataset.node
          ? mention?.dataset.node
          : piece.node;
      if (node !== mention?.dataset.node)
        mention = node ? line.appendChild(h("span", { class: "mention", "data-node": node })) : null;
      mention?.setAttribute("data-end", offset - start + piece.text.length);
      const coloured = colouredPiece(piece, fault - offset);
      (mention ?? line).append(coloured);
      offset += piece.text.length;
      if (edges.has(piece.branch))
        Object.assign(coloured.dataset, { edge: edges.get(piece.branch), end: offset - start });
    });
    if (fault === offset++) line.append(h("mark", { class: "fault" }, " "));
    line.classList.toggle("faulty", line.querySelector(".fault") !== null);
    return line;
  });
}

export class PenmanText {
  #lines = h("div", { class: "penman-lines" });
  element = h("div", { class: "penman", role: "group", "aria-label": "PENMAN" }, this.#lines);
  text = "";

  show(text, view = null) {
    this.text = text;
    this.element.classList.toggle("deep", isDeep(view));
    fill(this.#lines, colouredLines(text, view));
    this.#lines.querySelectorAll(".mention").forEach((mention, index) => (mention.tabIndex = index ? -1 : 0));
  }
}

export class PenmanInput {
  #lines = h("div", { class: "penman-lines", "aria-hidden": "true" });
  #painted = null;

  constructor({ placeholder }) {
    const plain = { spellcheck: "false", autocapitalize: "off", autocomplete: "off", wrap: "off" };
    this.input = h("textarea", { "aria-label": "PENMAN", placeholder, rows: 1, ...plain });
    this.element = h(
      "div",
      { class: "penman editable" },
      h("div", { class: "penman-layers" }, this.#lines, this.input),
    );
    this.input.addEventListener("input", () => this.show(this.text));
    this.input.addEventListener("keydown", (event) => this.#indentNewLine(event));
    this.input.addEventListener("scroll", () => this.input.scrollTo(0, 0));
    this.show("");
  }

  get text() {
    return this.input.value;
  }

  /** Show text, marking the place of an error that has a line and a column. */
  show(text, error = null, view = this.#painted?.view) {
    if (text !== this.text) this.#replaceText(text);
    const fault = error?.line ? indexAt(this.text, error.line, error.column ?? 1) : -1;
    this.input.ariaInvalid = error ? "true" : null;
    if (this.#painted?.text === this.text && this.#painted.fault === fault && this.#painted.view?.edges === view?.edges)
      return;
    this.#painted = { text: this.text, fault, view };
    this.element.classList.toggle("deep", isDeep(view));
    refill(this.#lines, colouredLines(this.text, view, fault));
  }

  /** Put the caret at the marked error. */
  goToFault() {
    const mark = this.#lines.querySelector(".fault");
    if (mark) this.#placeCaret(this.#painted.fault, mark);
    else this.input.focus();
  }

  /** Put the caret after a node's concept, or leave it where it was. */
  goToNode(id) {
    const mentions = this.#mentions().filter((mention) => mention.dataset.node === id);
    const mention = mentions.find((each) => !each.querySelector(".pm-reference"));
    if (mention) this.#placeCaret(this.#endOf(mention), mention);
    else this.input.focus({ preventScroll: true });
  }

  /** Put a fixed element just under the symbol at an index, or over it where the window ends. */
  placeBelow(element, index) {
    const before = this.text.slice(0, index).split("\n");
    const texts = document.createTreeWalker(this.#lines.children[before.length - 1], NodeFilter.SHOW_TEXT);
    let column = before.at(-1).length;
    while (texts.nextNode() && column >= texts.currentNode.length) column -= texts.currentNode.length;
    const symbol = new Range();
    symbol.selectNode(texts.currentNode);
    const line = symbol.getBoundingClientRect();
    const fits = line.bottom + element.offsetHeight < innerHeight;
    element.style.top = `${fits ? line.bottom : line.top - element.offsetHeight}px`;
    element.style.left = `${Math.min(line.left, innerWidth - element.offsetWidth)}px`;
  }

  /** The mention or the role that the caret stands in. */
  partAtCaret() {
    const before = this.text.slice(0, this.input.selectionStart).split("\n");
    const column = before.at(-1).length;
    return [...(this.#lines.children[before.length - 1]?.querySelectorAll("[data-end]") ?? [])].find(
      ({ dataset, textContent }) => dataset.end - textContent.length <= column && column <= dataset.end,
    );
  }

  /** A part's `data-end` counts from the start of its line. */
  #endOf(part) {
    const line = [...this.#lines.children].indexOf(part.closest(".line"));
    return indexAt(this.text, line + 1, 1) + Number(part.dataset.end);
  }

  /** The caret stays after the same visible character when the text is only indented afresh. */
  #replaceText(text) {
    const visible = this.text.slice(0, this.input.selectionStart).replace(/\s/g, "").length;
    this.input.value = text;
    if (document.activeElement !== this.input) return;
    const caret = ([...text.matchAll(/\S/g)][visible - 1]?.index ?? -1) + 1;
    this.input.setSelectionRange(caret, caret);
  }

  #mentions() {
    return [...this.#lines.querySelectorAll(".mention")];
  }

  #placeCaret(index, element) {
    this.input.focus({ preventScroll: true });
    this.input.setSelectionRange(index, index);
    scrollWithin(this.element, element);
  }

  #indentNewLine(event) {
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing) return;
    const pieces = scanPenman(this.text.slice(0, this.input.selectionStart)).flat();
    const depth = pieces.reduce((open, { text }) => open + (text === "(") - (text === ")"), 0);
    // Unlike setting the value, this keeps the text area's own undo history.
    if (depth > 0 && document.execCommand("insertText", false, `\n${INDENT.repeat(depth)}`)) event.preventDefault();
  }
}
