// One sentence of an evaluation, or of two: the prediction against the gold.
import { table } from "../team/table.js";
import { button, fill, h, icon } from "../ui/dom.js";
import { badge, notice } from "../ui/notice.js";
import { scanPenman } from "../view/penman_syntax.js";
import { legend, picturePane } from "./picture.js";
import { SCORES, points, scaleOf, sideName } from "./wording.js";

const SPAN_STATUS = { right: "✓ Right", changed: "≠ Differs", missing: "− Missing", extra: "+ Extra" };
let asText = false;

function penmanPane(heading, text) {
  const piece = (each) => h("span", { class: `pm-${each.kind}` }, each.text);
  const lines = scanPenman(text ?? "").map((line) => h("div", { class: "line" }, line.map(piece)));
  const body = h("div", { class: "penman", tabindex: 0 }, h("div", { class: "penman-lines" }, lines));
  return h("div", { class: "pane" }, h("div", { class: "pane-head" }, h("span", {}, heading)), body);
}

function wordDiff({ text, words, facts }) {
  const tags = { missing: "del", extra: "ins" };
  const stretch = (each) => [h(tags[each.status] ?? "span", { "data-status": each.status }, each.text), " "];
  const dropped = facts.filter(({ kind }) => kind === "dropped_concept").map(({ gold }) => [h("code", {}, gold), " "]);
  const line = (name, content) => [h("dt", {}, name), h("dd", {}, content)];
  return h(
    "dl",
    { class: "generated" },
    line("Generated", text),
    line("Changes", words.map(stretch)),
    dropped.length > 0 && line("Dropped", dropped),
  );
}

function spanTable({ spans }) {
  const side = (span) =>
    span && [span.words, h("sub", { class: "soft" }, span.start + 1), " → ", h("span", { class: "label" }, span.concepts.join(" "))];
  const columns = [
    { title: "Span", look: "unbroken", cell: ({ status }) => h("span", { "data-status": status }, SPAN_STATUS[status]) },
    { title: "Corrected", cell: ({ gold }) => side(gold) },
    { title: "Automatic", cell: ({ status, predicted }) => (status === "right" ? h("span", { class: "soft" }, "the same") : side(predicted)) },
  ];
  const wrongFirst = spans.toSorted((one, other) => (one.status === "right") - (other.status === "right"));
  return h("div", { class: "table-frame dense spans", tabindex: 0 }, table(columns, wrongFirst));
}

function scoreLine(scores, wanted) {
  const names = new Set([Object.keys(scores)[0], wanted, "bleu", "round_trip"].filter((name) => name in scores));
  return [...names].map((name) => `${SCORES[name][0]} ${points(scores[name], scaleOf(name))}`).join(" · ");
}

/** Show a row of the list in `pane`. `outcomes` has the API's detail for each of the `evaluations`. */
export function showOutcome(pane, row, evaluations, outcomes, asked) {
  const { task } = evaluations[0];
  const pictures = [];

  function side(outcome, index) {
    const heading = [sideName(evaluations, index), ` · ${scoreLine(outcome.scores, asked.score)}`];
    const trouble = outcome.error && notice("warn", outcome.error);
    const head = h("div", { class: "pane-head" }, h("span", {}, heading));
    if (task === "align") return h("div", { class: "pane" }, head, trouble, spanTable(outcome));
    const graphHeading = task === "parse" ? heading : "The generated sentence, parsed back";
    if (!asText) pictures.push(picturePane(outcome, graphHeading, asked));
    const graph = asText ? penmanPane(graphHeading, outcome.penman) : pictures.at(-1).element;
    return h("div", { class: "pane" }, task === "generate" && [head, wordDiff(outcome)], trouble, graph);
  }

  function switchView() {
    asText = !asText;
    showOutcome(pane, row, evaluations, outcomes, asked);
    pane.querySelector(".outcome-head button").focus();
  }

  const marks = [
    row.trained && badge({ label: "Trained on", icon: "alert", tone: "warn" }),
    outcomes[0].gold_changed && badge({ label: "Gold edited since", icon: "pencil" }),
  ];
  const head = h(
    "div",
    { class: "outcome-head" },
    h("p", {}, row.text),
    h(
      "div",
      { class: "row" },
      h("span", { class: "soft small" }, [`No. ${row.position}`, row.identifier].filter(Boolean).join(" · ")),
      marks,
      h("span", { class: "push" }),
      task !== "align" && button(asText ? "Show the picture" : "Show PENMAN", switchView, "compact"),
      h("a", { class: "button compact", href: `/sentences/${row.sentence}/` }, icon("pencil"), "Open in the editor"),
    ),
  );
  const sides = [asText && task !== "align" && penmanPane("Gold", outcomes[0].gold), outcomes.map(side)];
  const anyMeant = pictures.some(({ element }) => element.querySelector(".meant"));
  const foot = pictures.length > 0 && h("div", { class: "card-foot" }, legend(anyMeant));
  fill(pane, head, h("div", { class: "outcome-sides" }, sides), foot);
  for (const picture of pictures) picture.start();
}
