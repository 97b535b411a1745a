// The commonest errors of one kind.
import { table } from "../team/table.js";
import { fill, h } from "../ui/dom.js";
import { card, framed } from "./card.js";
import { countLink, linkTo } from "./scope.js";
import { KINDS, sideTag } from "./wording.js";

const AT_FIRST = 8;
const NOTHING = { counts: [0, 0], distinct: 0, rows: [] };
const PAIRS = ["swapped_concept", "swapped_sense", "wrong_role", "wrong_transition", "wrong_constant", "other_words", "other_nodes"];

/** A fact's gold and predicted sides. For the kinds that have both, they are signed as in a diff. */
export function factLabel({ kind, gold, predicted }) {
  if (!PAIRS.includes(kind)) return h("span", { class: "label" }, gold || predicted);
  return [
    gold && h("span", { class: "label", "data-status": "missing" }, `−\u00a0${gold}`),
    gold && predicted && " ",
    predicted && h("span", { class: "label", "data-status": "extra" }, `+\u00a0${predicted}`),
  ];
}

export function factCard(report, kind, look, foot) {
  const { counts, distinct, rows } = report.facts[kind] ?? NOTHING;
  const alone = report.evaluations.length === 1;
  const selection = ({ gold, predicted }, side) => ({ kinds: kind, gold, predicted, side });
  const label = (row) => linkTo(selection(row, row.counts[0] ? 0 : 1), factLabel({ kind, ...row }));
  const columns = [
    { title: PAIRS.includes(kind) ? "− gold, + predicted" : "Commonest first", look: "main", cell: label },
    ...report.evaluations.map((_, side) => ({
      title: alone ? "Times" : sideTag(side),
      look: "number",
      cell: (row) => countLink(row.counts[side], selection(row, side)),
    })),
  ];
  const frame = framed(table(columns, rows.slice(0, AT_FIRST)));
  const more = h("button", { type: "button", class: "more" }, rows.length < distinct ? `The first ${rows.length}` : "All");
  more.addEventListener("click", () => {
    fill(frame, table(columns, rows));
    frame.classList.add("long");
    frame.querySelectorAll("td.main a")[AT_FIRST].focus();
    more.remove();
  });
  more.append(rows.length < distinct ? ` of ${distinct.toLocaleString("en")}` : ` ${distinct}`);
  const totals = report.evaluations.map((_, side) => [!alone && sideTag(side), countLink(counts[side], { kinds: kind, side })]);
  const content = rows.length ? [frame, rows.length > AT_FIRST && more] : h("p", { class: "card-body soft" }, "None.");
  return card(KINDS[kind], look, content, { tools: h("span", { class: "row push small" }, totals), foot });
}
