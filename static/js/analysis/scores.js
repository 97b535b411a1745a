// The report's tables of scores, and its charts.
import { barChart } from "../charts/bar.js";
import { shape } from "../charts/frame.js";
import { table } from "../team/table.js";
import { h } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { card, framed } from "./card.js";
import { linkTo, sentencesAddress } from "./scope.js";
import { SCORES, points, range, sideTag, signed } from "./wording.js";

const LEVEL = 0.05;

function title({ name, title: text, results }) {
  const unproven = Math.max(...results.map((result) => result?.unproven ?? 0));
  const why = `The search gave up on ${count(unproven, "sentence")}, where a better match may exist.`;
  return [
    h("span", { class: "score-name", title: results.find(Boolean)?.signature }, text),
    unproven > 0 && h("span", { title: why }, " ", badge({ label: "lower bound" })),
    h("span", { class: "soft small meaning" }, SCORES[name]?.[1]),
  ];
}

/** The interval as a line on a track from 0 to 100. */
function track({ value, low, high }, scale) {
  const at = (figure) => `${(figure * 100) / scale}%`;
  return shape(
    "svg",
    { class: "track", "aria-hidden": "true" },
    shape("line", { class: "rail", x1: 0, x2: "100%", y1: 6, y2: 6 }),
    shape("line", { class: "reach", x1: at(low), x2: at(high), y1: 6, y2: 6 }),
    shape("circle", { cx: at(value), cy: 6, r: 3.5 }),
  );
}

function resultColumns(side, alone) {
  const cell = (content) => (score) => {
    const link = (text) => linkTo({ score: score.name, side }, text);
    return score.results[side] ? content(score.results[side], link, score.scale) : null;
  };
  const value = cell((result, link, scale) => h("strong", {}, link(points(result.value, scale))));
  const ends = cell(({ low, high }, link, scale) => link(`${points(low, scale)}–${points(high, scale)}`));
  const measure = (name, text) => ({
    title: text,
    look: "number optional",
    cell: cell((result, link) => result[name] != null && link(points(result[name]))),
  });
  const nothing = h("span", { class: "soft", title: "Nothing to score" }, "–");
  return [
    { title: alone ? "Score" : sideTag(side), look: "number", cell: (score) => value(score) ?? nothing.cloneNode(true) },
    { title: alone ? "95% interval" : "95%", look: `number brief ${alone ? "" : "optional"}`, cell: ends },
    alone && { title: "Scale", unseen: true, look: "roomy", cell: cell((result, _, scale) => track(result, scale)) },
    alone && measure("precision", "Precision"),
    alone && measure("recall", "Recall"),
  ];
}

function comparisonColumns() {
  const cell = (content) => (score) => {
    const test = score.comparison;
    const order = test?.difference < 0 ? "loss" : "gain";
    return test && linkTo({ score: score.name, order }, content(test, score.scale));
  };
  const difference = ({ difference: gap, p_value }, scale) =>
    p_value < LEVEL
      ? h("strong", { class: gap > 0 ? "gain" : "loss" }, gap > 0 ? "▲ " : "▼ ", signed(gap, scale))
      : signed(gap, scale);
  const ends = ({ low, high }, scale) => `${signed(low, scale)} to ${signed(high, scale)}`;
  const chance = ({ p_value }) => (p_value < 0.001 ? "<0.001" : p_value.toFixed(3));
  return [
    { title: "B − A", look: "number unbroken", cell: cell(difference) },
    { title: "95%", look: "number brief optional", cell: cell(ends) },
    { title: "p", look: "number brief", cell: cell(chance) },
  ];
}

/** The named scores of a report, with the paired test if it is of two evaluations. */
export function scoreTable(report, wanted) {
  const alone = report.evaluations.length === 1;
  const columns = [
    { title: "Measure", look: "main", cell: title },
    ...report.evaluations.flatMap((_, side) => resultColumns(side, alone)),
    ...(alone ? [] : comparisonColumns()),
  ];
  return framed(table(columns, report.scores.filter(wanted)));
}

export function groupChart(report, by, charted = report.main) {
  const [heading, unit] = { length: ["sentence length", "Tokens"], size: ["graph size", "Gold concepts"] }[by];
  const { title: name, scale } = report.scores.find((score) => score.name === charted);
  const groups = report[`by_${by}`];
  const bar = (side) => (group) => {
    const result = group.scores[charted][side];
    const href = sentencesAddress({ [`least_${by}`]: group.least, [`most_${by}`]: group.most, score: charted, side });
    const [value, low, high] = ["value", "low", "high"].map((key) => (result?.[key] * 100) / scale);
    return result && { value, href, ...(group.sentences > 1 && { low, high }) };
  };
  const chart = barChart({
    title: `${name} by ${heading}`,
    xLabel: unit,
    yLabel: name,
    max: 100,
    format: (value) => value.toFixed(0),
    groups: groups.map(({ least, most, sentences }) => ({ label: range(least, most), note: `n = ${sentences}` })),
    series: report.evaluations.map(({ name }, side) => ({ name, bars: groups.map(bar(side)) })),
  });
  return card(`${name} by ${heading}`, "half", h("div", { class: "card-body" }, chart));
}
