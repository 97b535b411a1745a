// The report's scores of the links across sentences.
import { table } from "../team/table.js";
import { h } from "../ui/dom.js";
import { count } from "../ui/wording.js";
import { card, framed } from "./card.js";
import { points, sideTag } from "./wording.js";

const MEASURES = [
  ["value", "F1"],
  ["precision", "Precision"],
  ["recall", "Recall"],
];

function column(side, [name, title], alone) {
  return {
    title: alone ? title : [sideTag(side), ` ${title}`],
    look: name === "value" ? "number" : "number optional",
    cell: ({ results }) =>
      results[side] ? h(name === "value" ? "strong" : "span", {}, points(results[side][name])) : "–",
  };
}

/** A card of coreference, temporal and modal F1, or nothing if no document has gold links. */
export function linkCard({ links, evaluations }) {
  if (!links) return null;
  const columns = [
    { title: "Links", look: "main", cell: (score) => score.title },
    ...evaluations.flatMap((_, side) => MEASURES.map((measure) => column(side, measure, evaluations.length === 1))),
  ];
  const suggested = evaluations.some(({ version }) => version);
  const foot = [
    `In ${count(links.documents, "document")} with gold links, with the nodes paired by Smatch.`,
    suggested && " A parser's links are those that are suggested for its graphs.",
  ];
  return card("Across sentences", "whole", framed(table(columns, links.scores)), { foot });
}
