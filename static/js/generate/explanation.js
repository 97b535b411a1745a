// Where a generated sentence's words came from, and the transitions that made it.
import { fill, h } from "../ui/dom.js";
import { percent } from "../ui/wording.js";
import { LinkedView } from "../view/linked_view.js";

const IDLE_ACTIONS = ["KEEP", "NO-INSERTION"];
const ALIGNED_BY = {
  generator: "Each word is above the nodes that it came from. A word with none was inserted.",
  aligner: "This generator does not tell where its words came from, so these links are the aligner's.",
};

/** Keeping a vertex, inserting nothing and ordering one word leave the tree as it was. */
function changesNothing({ action, detail }) {
  return IDLE_ACTIONS.includes(action) || (action === "REORDER" && !detail.includes(" < "));
}

function transitionList(transitions, linked) {
  const row = (step, index) => {
    const light = () => linked.attend({ nodes: step.nodes });
    return h(
      "tr",
      { class: changesNothing(step) && "idle", onpointerenter: light, onclick: light },
      h("td", { class: "number soft" }, index + 1),
      h("td", { class: "action" }, step.action),
      h("td", {}, step.concept),
      h("td", { class: "detail" }, step.detail),
      h("td", { class: "number" }, step.probability === null ? "" : percent(step.probability)),
    );
  };
  const head = ["Step", "Transition", "Vertex", "Detail"].map((name) => h("th", {}, name));
  const chance = h("th", { class: "number", title: "Empty where a rule, and no model, chose" }, "Probability");
  const table = h(
    "table",
    { class: "transitions", onpointerleave: () => linked.attend(null) },
    h("thead", {}, h("tr", {}, head, chance)),
    h("tbody", {}, transitions.map(row)),
  );
  const showAll = h("input", { type: "checkbox", onchange: () => table.classList.toggle("all", showAll.checked) });
  const idle = transitions.filter(changesNothing).length;
  return [
    h(
      "div",
      { class: "card-head" },
      h("h3", {}, "Transitions"),
      h("label", { class: "inline-field push" }, showAll, `Show the ${idle} that change nothing`),
    ),
    h("div", { class: "transitions-frame", tabindex: 0, role: "region", "aria-label": "Transitions" }, table),
  ];
}

export function showExplanation(slot, { view, aligned_by: alignedBy, transitions }, title) {
  const linked = new LinkedView();
  const note = h("span", { class: "soft small" }, ALIGNED_BY[alignedBy]);
  const head = h("div", { class: "card-head" }, h("h2", {}, title), note);
  fill(
    slot,
    h("section", { class: "card" }, head, linked.element),
    transitions.length > 0 && h("section", { class: "card" }, transitionList(transitions, linked)),
  );
  linked.show(view);
}
