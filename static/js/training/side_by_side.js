// One sentence of a report: what the two versions made of it, and what a person did.
import { api } from "../api.js";
import { score } from "../team/table.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h, iconButton } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { Comparison } from "../view/comparison.js";
import { LinkedView } from "../view/linked_view.js";
import { metricName } from "./words.js";

const PAIRS = {
  "Old and new": ["old", "new"],
  "Old and corrected": ["old", "corrected"],
  "New and corrected": ["new", "corrected"],
};

function showGraphs(display, answer, names, [first, second]) {
  const sides = { ...answer, corrected: { view: answer.corrected } };
  const failed = [first, second].find((side) => sides[side].error);
  if (failed) return fill(display, notice("warn", `${names[failed]} gave no graph: ${sides[failed].error}`));
  const comparison = new Comparison();
  const { difference } = second === "new" ? answer : answer[first];
  fill(display, h("div", { class: "card" }, comparison.element));
  comparison.show({ first: sides[first], second: sides[second], difference }, { names: [names[first], names[second]] });
}

function showTexts(display, answer, names) {
  const line = (name, { text, error }) => [h("dt", {}, name), h("dd", { class: error && "problem" }, error ?? text)];
  const lines = [line(names.old, answer.old), line(names.new, answer.new), line("The original", answer.corrected)];
  const linked = new LinkedView();
  fill(display, h("dl", { class: "texts" }, lines), h("div", { class: "card" }, linked.element));
  linked.show(answer.corrected);
}

/** `neighbour(row, step)` gives the next or the previous row of the list, if there is one. */
export function showSideBySide(report, row, neighbour) {
  const isText = report.new.task === "generate";
  const display = h("div", { class: "stack" });
  const link = h("a", { class: "button compact push" }, "Open in the editor");
  let [pair, answer] = [Object.keys(PAIRS)[0], null];

  function draw() {
    const named = (side) => `${report[side].name} · ${metricName(report.metric)} ${score(row[`${side}_score`])}`;
    const names = { old: named("old"), new: named("new"), corrected: "Corrected" };
    for (const tab of tabs) tab.ariaPressed = tab.textContent === pair;
    if (answer && isText) showTexts(display, answer, names);
    else if (answer) showGraphs(display, answer, names, PAIRS[pair]);
  }

  async function open(next) {
    if (!next) return;
    [row, answer] = [next, null];
    link.href = `/sentences/${row.sentence}/`;
    const fetched = await api.get(`training/reports/${report.id}/sentences/${row.id}/`);
    if (row !== next) return;
    answer = fetched;
    draw();
  }

  const choose = (name) => {
    pair = name;
    draw();
  };
  const tabs = isText ? [] : Object.keys(PAIRS).map((name) => button(name, () => choose(name), "compact tab"));
  const move = (step) => () => attempt(display, async () => open(await neighbour(row, step)));
  const ways = [iconButton("left", "Previous sentence", move(-1)), iconButton("right", "Next sentence", move(1))];
  showSheet("Side by side", [h("div", { class: "row" }, tabs, link, ways), display], "side-by-side");
  attempt(display, () => open(row));
}
