// In a run's report: the untouched suggestions that the new parser would change, grouped by change.
import { api } from "../api.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { litText } from "../ui/lit_text.js";
import { attempt } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { Comparison } from "../view/comparison.js";
import { changeLine, sentenceLink } from "./change.js";

const AT_A_TIME = 8;

const route = (report) => `training/reports/${report.id}/suggestions/`;

function showGraphs(report, { id, sentence }) {
  const display = h("div");
  const link = sentenceLink(sentence, { label: "Open in the editor" });
  showSheet("Side by side", [h("div", {}, link), display], "side-by-side");
  attempt(display, async () => {
    const answer = await api.get(`${route(report)}${id}/`);
    const comparison = new Comparison();
    fill(display, h("div", { class: "card" }, comparison.element));
    const sides = { first: { view: answer.old }, second: { view: answer.new }, difference: answer.difference };
    comparison.show(sides, { names: ["The suggestion", report.new.name] });
  });
}

function group(report, change, isOpen) {
  const row = (each) =>
    h(
      "button",
      { type: "button", class: "change-row", onclick: () => showGraphs(report, each) },
      h("span", { dir: "auto" }, litText({ ...each.sentence, marks: each.marks })),
      h("span", { class: "soft small" }, `${each.corpus_name}, ${each.sentence.position}`),
    );
  const facts = h("span", { class: "soft small" }, ` ${change.kind} · ${count(change.sentences.length, "sentence")}`);
  return h(
    "details",
    { class: "foreseen", open: isOpen },
    h("summary", {}, changeLine(change), facts),
    h("div", { class: "changes" }, change.sentences.map(row)),
  );
}

function summary({ untouched, checked, changed }) {
  const all = count(untouched, "untouched suggestion");
  if (checked === untouched) return `${changed || "None"} of ${all} would change`;
  return `${changed || "None"} of the ${checked} suggestions most like the corrections would change (of ${all})`;
}

/** A part of a report's card. It stays empty if no suggestion was tried. */
export function forecastPart(report) {
  const part = h("section", { class: "slot card-body stack tight forecast", "aria-label": "Suggestions that would change" });
  attempt(part, async () => {
    const forecast = await api.get(route(report));
    if (!forecast.checked) return;
    const [list, foot] = [h("div"), h("div", { class: "slot" })];
    const more = () => {
      const from = list.children.length;
      const next = forecast.changes.slice(from, from + AT_A_TIME);
      list.append(...next.map((change, index) => group(report, change, from + index === 0 && change.sentences.length <= AT_A_TIME)));
      const left = forecast.changes.length - list.children.length;
      fill(foot, left > 0 && button(`Show more changes (${left})`, more, "quiet compact"));
    };
    more();
    const advice = "Nobody has judged these. Look for a correction that has spread too far before you activate.";
    fill(part, h("h3", {}, summary(forecast)), forecast.changed > 0 && h("p", { class: "soft small" }, advice), list, foot);
  });
  return part;
}
