// PENMAN text with syntax colouring: to read, or to edit in a text area laid over the coloured copy.
import { fill, h, scrollWithin } from "../ui/dom.js";
import { indexAt, scanPenman } from "./penman_syntax.js";

const INDENT = "    ";

function colouredPiece({ text, kind }, fault) {
  if (fault < 0 || fault >= text.length) return kind === "space" ? text : h("span", { class: `pm-${kind}` }, text);
  const end = fault + String.fromCodePoint(text.codePointAt(fault)).length;
  const mark = h("mark", { class: "fault" }, text.slice(fault, end));
  return h("span", { class: `pm-${kind}` }, text.slice(0, fault), mark, text.slice(end));
}

/** One element a line. `fault` is the index of a character to mark as wrong, or -1. */
function colouredLines(text, fault = -1) {
  let offset = 0;
  return scanPenman(text).map((pieces) => {
    const line = h("div", { class: "line" });
    let mention = null;
    pieces.forEach((piece, index) => {
      // "w / want-01" is one mention, with its spaces.
      const node =
        piece.kind === "space" && pieces[index + 1]?.node === mention?.dataset.node
          ? mention?.dataset.node
          : piece.node;
      if (node !== mention?.dataset.node)
        mention = node ? line.appendChild(h("span", { class: "mention", "data-node": node })) : null;
      mention?.setAttribute("data-end", offset + piece.text.length);
      (mention ?? line).append(colouredPiece(piece, fault - offset));
      offset += piece.text.length;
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

  show(text) {
    this.text = text;
    fill(this.#lines, colouredLines(text));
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
  show(text, error = null) {
    if (text !== this.text) this.#replaceText(text);
    const fault = error?.line ? indexAt(this.text, error.line, error.column ?? 1) : -1;
    this.input.ariaInvalid = error ? "true" : null;
    if (this.#painted?.text === this.text && this.#painted.fault === fault) return;
    this.#painted = { text: this.text, fault };
    fill(this.#lines, colouredLines(this.text, fault));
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
    if (mention) this.#placeCaret(Number(mention.dataset.end), mention);
    else this.input.focus({ preventScroll: true });
  }

  mentionAtCaret() {
    const caret = this.input.selectionStart;
    return this.#mentions().find(
      ({ dataset, textContent }) => dataset.end - textContent.length <= caret && caret <= dataset.end,
    );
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
