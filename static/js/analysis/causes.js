// Where a parser's Smatch points go: to its spans, or to its edges.
import { h } from "../ui/dom.js";
import { card, framed } from "./card.js";
import { linkTo } from "./scope.js";
import { EDGE_CAUSES, SPAN_CAUSES, sideTag } from "./wording.js";

const STAGES = { "Span errors": SPAN_CAUSES, "Edge errors": EDGE_CAUSES };

export function causeCard(report, look) {
  const smatch = report.scores.find(({ name }) => name === "smatch").results;
  const alone = smatch.length === 1;
  const lost = (kinds, side) =>
    (100 * kinds.reduce((sum, kind) => sum + (report.facts[kind]?.counts[side] ?? 0), 0)) /
    (smatch[side].predicted + smatch[side].gold);
  const most = Math.max(...Object.values(STAGES).map((causes) => lost(Object.keys(causes), 0)));

  function row(label, kinds, attributes) {
    const figure = (_, side) => {
      const value = lost(kinds, side);
      const content = value ? linkTo({ kinds: kinds.join(","), side }, value.toFixed(1)) : "0";
      return h("td", { class: "number" }, content);
    };
    const bar = h("progress", { max: most || 1, value: lost(kinds, 0), "aria-hidden": "true" });
    return h("tr", attributes, h("td", { class: "main" }, label), smatch.map(figure), alone && h("td", {}, bar));
  }

  const stage = ([name, causes]) => [
    row(name, Object.keys(causes), { class: "stage" }),
    Object.entries(causes).map(([kind, label]) => row(label, [kind], { class: "cause" })),
  ];
  const headings = smatch.map((_, side) => h("th", { class: "number", scope: "col" }, alone ? "Points" : sideTag(side)));
  const head = h("tr", {}, h("th", { scope: "col" }, "Cause"), headings, alone && h("td"));
  const causes = h("table", { class: "causes" }, h("thead", {}, head), h("tbody", {}, Object.entries(STAGES).map(stage)));
  return card("Where the points go", look, framed(causes), {
    foot: "Each wrong or missing triple has one cause, so the two kinds add up to 100 minus Smatch.",
  });
}
