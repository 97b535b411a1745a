// Two revisions side by side. A difference is listed in words, and marked in each view by a sign as well as a colour.
import { score } from "../team/table.js";
import { fill, h } from "../ui/dom.js";
import { count } from "../ui/wording.js";
import { listDifferences, SIDES } from "./differences.js";
import { LinkedView } from "./linked_view.js";
import { edgeKey } from "./links.js";

const SVG = "http://www.w3.org/2000/svg";
const MARKS = { changed: { sign: "≠", meaning: "differs" }, only: { sign: "+", meaning: "only on this side" } };

function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export const sign = (status) =>
  h("span", { class: `sign ${status}`, role: "img", "aria-label": MARKS[status].meaning }, MARKS[status].sign);

/** The model's doubts would be taken for differences. */
export function withoutDoubts(view) {
  const sure = (items) => items.map((item) => ({ ...item, confidence: null }));
  return { ...view, nodes: sure(view.nodes), edges: sure(view.edges) };
}

function markPart(part, status) {
  if (!MARKS[status]) return;
  part.dataset.difference = status;
  if (part.matches("svg .edge")) {
    part.querySelector("text").append(svgElement("tspan", { class: "difference-mark" }, MARKS[status].sign));
  } else if (part.matches("svg .node")) {
    const { x, y } = part.getBBox();
    const badge = [svgElement("circle", { r: 6.5 }), svgElement("text", { y: 3.6 }, MARKS[status].sign)];
    part.append(svgElement("g", { class: "difference-mark", transform: `translate(${x + 1} ${y + 1})` }, ...badge));
    part.querySelector("title")?.append(`, ${MARKS[status].meaning}`);
  }
}

export function markView(root, view, difference, side) {
  for (const stale of root.querySelectorAll(".difference-mark")) stale.remove();
  for (const stale of root.querySelectorAll("[data-difference]")) delete stale.dataset.difference;
  const statuses = (pairs, key) =>
    new Map(pairs.filter((pair) => pair[side] !== null).map((pair) => [key(pair[side]), pair.status]));
  const nodes = statuses(difference.nodes, String);
  const edges = statuses(difference.edges, edgeKey);
  const alignments = statuses(difference.alignments, String);
  for (const part of root.querySelectorAll("svg .node, .mention:not(:has(.pm-reference))"))
    markPart(part, nodes.get(part.dataset.node));
  for (const part of root.querySelectorAll("svg .edge")) markPart(part, edges.get(edgeKey(part.dataset)));
  for (const part of root.querySelectorAll("[data-alignment]")) markPart(part, alignments.get(part.dataset.alignment));
  // A view's edges come in the order in which its PENMAN writes their roles.
  root.querySelectorAll(".pm-role").forEach((part, index) => markPart(part, edges.get(edgeKey(view.edges[index]))));
}

export class Comparison {
  #views = SIDES.map(() => new LinkedView());
  #heads = SIDES.map(() => h("div", { class: "row side-head" }));
  #list = h("div", { class: "differences", role: "group", "aria-label": "Differences" });
  #summary = h("div", { class: "row comparison-summary small" });
  element = h(
    "div",
    { class: "comparison" },
    h("div", { class: "sides" }, this.#heads),
    this.#summary,
    this.#list,
    h(
      "div",
      { class: "sides" },
      this.#views.map((view) => view.element),
    ),
  );

  /** Set the sentence's `language` and `tiers`, before `show`. */
  describe(sentence) {
    for (const view of this.#views) view.words.describe(sentence);
  }

  /**
   * Show what the API's comparison route gave. `names` say what the two are; `heads` are elements to put in their place.
   * Put `element` in the document first: the graphs are measured.
   */
  show(comparison, { names, heads = names.map((name) => h("strong", {}, name)) }) {
    SIDES.forEach((side, index) => {
      const [linked, { view }] = [this.#views[index], comparison[side]];
      fill(this.#heads[index], heads[index]);
      Object.assign(linked.element, { role: "group", ariaLabel: names[index] });
      linked.show(withoutDoubts(view));
      const mark = () => markView(linked.element, view, comparison.difference, side);
      mark();
      // A tier's switch draws the words again.
      linked.words.tiers.element.onclick = mark;
    });
    const rows = listDifferences(comparison);
    const { smatch, alignment_f1: alignment } = comparison.difference;
    const key = (status) => h("span", { class: "legend-entry" }, sign(status), MARKS[status].meaning);
    fill(
      this.#summary,
      h("strong", {}, rows.length ? count(rows.length, "difference") : "No differences"),
      h("span", { class: "soft" }, `Smatch ${score(smatch)} · Alignment F1 ${score(alignment)}`),
      rows.length > 0 && h("span", { class: "legend push", "aria-hidden": "true" }, Object.keys(MARKS).map(key)),
    );
    fill(
      this.#list,
      rows.map((row) => this.#row(row)),
    );
  }

  #row(row) {
    const point = () => SIDES.forEach((side, index) => this.#views[index].attend(row[side]?.target ?? null));
    const cell = (side) =>
      h(
        "span",
        { class: "difference-side" },
        h("span", { class: "kind soft" }, row.kind),
        row[side]
          ? [sign(row.status), h("span", { class: "part" }, row[side].text)]
          : h("span", { class: "soft" }, "none"),
      );
    const listeners = { onpointerenter: point, onfocus: point, onclick: point };
    return h("button", { type: "button", class: "sides difference", ...listeners }, SIDES.map(cell));
  }
}
