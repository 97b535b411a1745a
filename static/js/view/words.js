// The words of a sentence, with each span's concepts underneath.
import { fill, h, icon, refill } from "../ui/dom.js";
import { alignmentName, doubtfulNodes, isSpan } from "./links.js";
import { layOutSpans } from "./span_layout.js";

const LONG_SENTENCE_TOKENS = 30;

export class WordsPane {
  element = h("div", { class: "words", role: "group", "aria-label": "Words" });
  #editing;
  #shown = null;

  constructor({ editing = false } = {}) {
    this.#editing = editing;
  }

  show(view) {
    // New findings alone must not replace the words under a pointer that is about to click.
    if (["tokens", "alignments", "nodes"].some((part) => view[part] !== this.#shown?.[part])) this.#draw(view);
    if (view.text !== this.#shown?.text) this.element.scrollTop = 0;
    this.#shown = view;
    if (!this.#editing) return;
    const warnings = new Map(view.findings.map(({ token, message }) => [token, message]));
    for (const word of this.element.querySelectorAll(".word")) {
      word.title = warnings.get(Number(word.dataset.token)) ?? "";
      word.classList.toggle("warned", word.title !== "");
    }
  }

  #draw(view) {
    const doubtful = doubtfulNodes(view);
    const aligned = new Set(view.alignments.flatMap((alignment) => alignment.tokens));
    const group = ({ start, end, pieces }) => {
      const words = view.tokens.slice(start, end).map((token, offset) => word(token, start + offset, aligned));
      const labels = pieces.map((piece) => {
        const element = label(view, piece, doubtful);
        element.style.gridArea = `${piece.row + 2} / ${piece.start - start + 1} / auto / ${piece.end - start + 1}`;
        return element;
      });
      return h("div", { class: "word-group" }, words, labels);
    };
    this.element.classList.toggle("long", view.tokens.length > LONG_SENTENCE_TOKENS);
    (this.#editing ? refill : fill)(this.element, layOutSpans(view.tokens.length, view.alignments).map(group));
  }
}

function word(token, index, aligned) {
  const attributes = { class: aligned.has(index) ? "word" : "word bare", role: "button", tabindex: index ? -1 : 0 };
  return h("span", { ...attributes, "data-token": index }, token.text);
}

function label(view, piece, doubtful) {
  const alignment = view.alignments[piece.alignment];
  const name = alignmentName(view, alignment);
  const unsure = alignment.nodes.some((id) => doubtful.has(id));
  const looks = ["span", !isSpan(alignment) && "relation", alignment.by_person && "by-person", unsure && "doubtful"];
  const maker = alignment.by_person ? "Aligned by a person" : "Aligned by a program";
  const title = `${name}\n${maker}${unsure ? ". The model is unsure of it" : ""}`;
  return h(
    "span",
    { class: looks.filter(Boolean).join(" "), "data-alignment": piece.alignment, title },
    alignment.by_person && icon("check"),
    h("span", { class: "span-name" }, piece.first ? name : `… ${name}`),
  );
}
