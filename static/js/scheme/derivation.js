// Choosing among the entries that a corpus's graphs use and its scheme lacks.
import { ApiError } from "../api.js";
import { table } from "../team/table.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { count } from "../ui/wording.js";
import { ENTRY_COLUMNS, writtenName } from "./entries.js";

/** Takes a derivation's result, and passes the ticked changes to `send`. */
export function askWhatToAdd({ graphs, changes }, send) {
  const tick = (change) => h("input", { type: "checkbox", checked: true, "aria-label": `Add ${writtenName(change)}` });
  const boxes = new Map(changes.map((change) => [change, tick(change)]));
  const ticked = () => changes.filter((change) => boxes.get(change).checked);
  const tally = h("span", { class: "soft small push", role: "status" });
  const recount = () => {
    tally.textContent = `${ticked().length.toLocaleString("en")} of ${changes.length.toLocaleString("en")} ticked`;
  };
  const oninput = ({ target }) => {
    for (const [change, box] of boxes) box.checked = change.graphs >= Number(target.value);
    recount();
  };
  const least = h("input", { type: "number", min: 1, value: 1, class: "least", oninput });
  const columns = [
    { title: "Add", cell: (change) => boxes.get(change) },
    ...ENTRY_COLUMNS,
    { title: "Graphs", look: "number", cell: (change) => change.graphs.toLocaleString("en") },
  ];
  recount();
  return ask({
    title: "Derive from the corpus",
    look: "large",
    fields: [
      h("p", {}, `This is what ${count(graphs, "graph")} use beyond the scheme. Slips are among the rarest, at the end.`),
      h("div", { class: "row" }, h("label", { class: "inline-field" }, "Tick those in at least", least, "graphs"), tally),
      h("div", { class: "table-frame derived", onchange: recount }, table(columns, changes)),
    ],
    action: "Add to the scheme",
    submit() {
      if (!ticked().length) throw new ApiError(400, { message: "Tick at least one." });
      return send(ticked());
    },
  });
}
