// The words of a sentence, with its tiers and each span's concepts underneath.
import { fill, h, icon, refill } from "../ui/dom.js";
import { alignmentName, doubtfulNodes, isSpan } from "./links.js";
import { directionOf, sentenceDirection } from "./scripts.js";
import { layOutSpans } from "./span_layout.js";
import { cellsWithin, Tiers } from "./tiers.js";

const LONG_SENTENCE_TOKENS = 30;

export class WordsPane {
  element = h("div", { class: "words", role: "group", "aria-label": "Words" });
  #editing;
  #shown = null;
  #isStale = false;

  /** `onRedraw` is called when a tier's switch has replaced the words. */
  constructor({ editing = false, onRedraw } = {}) {
    this.#editing = editing;
    this.tiers = new Tiers(() => {
      this.#isStale = true;
      this.show(this.#shown);
      onRedraw?.();
    });
  }

  /** Set what belongs to the sentence and not to its graph, before `show`. */
  describe({ language, tiers = [] }) {
    this.element.lang = language;
    if (this.tiers.show(tiers)) this.#isStale = true;
  }

  show(view) {
    // New findings alone must not replace the words under a pointer that is about to click.
    if (this.#isStale || ["tokens", "alignments", "nodes"].some((part) => view[part] !== this.#shown?.[part])) this.#draw(view);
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
    const [tiers, direction] = [this.tiers.underWords, sentenceDirection(view)];
    this.#isStale = false;
    const group = ({ start, end, pieces }) => {
      const words = view.tokens.slice(start, end).map((token, offset) => word(token, start + offset, aligned));
      const labels = pieces.map((piece) => {
        const element = label(view, piece, doubtful);
        element.style.gridArea = `${piece.row + tiers.length + 2} / ${piece.start - start + 1} / auto / ${piece.end - start + 1}`;
        return element;
      });
      const cells = tiers.map((tier, row) =>
        cellsWithin(tier, view.tokens, start, end).map((cell) => {
          const element = h("span", { class: "tier-cell", dir: "auto", title: cell.text && tier.name }, cell.text);
          element.style.gridArea = `${row + 2} / ${cell.start - start + 1} / auto / ${cell.end - start + 1}`;
          return element;
        }),
      );
      const directions = new Set(view.tokens.slice(start, end).flatMap(({ text }) => directionOf(text) ?? []));
      const against = directions.size === 1 && !directions.has(direction) && [...directions][0];
      return h("div", { class: "word-group", dir: against }, words, cells, labels);
    };
    this.element.classList.toggle("long", view.tokens.length > LONG_SENTENCE_TOKENS);
    this.element.classList.toggle("with-tiers", tiers.length > 0);
    this.element.dir = direction;
    const groups = inRuns(layOutSpans(view.tokens.length, view.alignments).map(group));
    const names = tiers.map(({ name }) => h("span", { title: name, dir: "auto" }, name));
    if (tiers.length) groups.unshift(h("div", { class: "tier-names", lang: "" }, names));
    (this.#editing ? refill : fill)(this.element, groups);
  }
}

/** Words that are written against the sentence's direction, as a foreign name is, keep their own order. */
function inRuns(groups) {
  const placed = [];
  groups.forEach((group, index) => {
    if (!group.dir) placed.push(group);
    else if (groups[index - 1]?.dir) placed.at(-1).append(group);
    else placed.push(h("div", { class: "word-run", dir: group.dir }, group));
  });
  return placed;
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
    { class: looks.filter(Boolean).join(" "), "data-alignment": piece.alignment, title, dir: "ltr" },
    alignment.by_person && icon("check"),
    h("span", { class: "span-name" }, piece.first ? name : `… ${name}`),
  );
}
