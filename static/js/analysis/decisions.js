// A generator's decisions against its oracle's, and its time: the views of Schick's thesis, section 6.
import { barChart } from "../charts/bar.js";
import { table } from "../team/table.js";
import { h } from "../ui/dom.js";
import { card, framed } from "./card.js";
import { countLink, linkTo, sentencesAddress } from "./scope.js";
import { MODELS, range, sideName, sideTag } from "./wording.js";

const TRANSITIONS = ["MERGE", "SWAP", "DELETE", "KEEP"];
const SHADES = 4;

const rowsOf = (report, ...kinds) => kinds.flatMap((kind) => report.facts[kind]?.rows ?? []);
const sidesWith = (report, rows) => [...report.evaluations.keys()].filter((side) => rows.some(({ counts }) => counts[side]));

function transitionMatrix(report, rows, side) {
  const names = [...new Set([...TRANSITIONS, ...rows.flatMap(({ gold, predicted }) => [gold, predicted])])];
  const most = Math.max(1, ...rowsOf(report, "wrong_transition").flatMap(({ counts }) => counts));

  function cell(gold, predicted) {
    const number = rows.find((row) => row.gold === gold && row.predicted === predicted)?.counts[side] ?? 0;
    const right = gold === predicted;
    const selection = { kinds: right ? "right_transition" : "wrong_transition", gold, predicted, side };
    const link = number > 0 && countLink(number, selection, { title: `${predicted} applied where ${gold} is gold: ${number}` });
    return h("td", { class: right ? "agreed" : `shade-${Math.ceil(SHADES * Math.sqrt(number / most))}` }, link);
  }

  const head = ["Gold ↓ Applied →", ...names].map((text) => h("th", { scope: "col" }, text));
  const body = names.map((gold) => h("tr", {}, h("th", { scope: "row" }, gold), names.map((applied) => cell(gold, applied))));
  const caption = report.evaluations.length > 1 && h("caption", {}, sideName(report.evaluations, side));
  return framed(h("table", { class: "confusion" }, caption, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body)));
}

export function transitionCard(report) {
  const rows = rowsOf(report, "right_transition", "wrong_transition");
  const matrices = sidesWith(report, rows).map((side) => transitionMatrix(report, rows, side));
  const foot = "The first phase, where more than one transition was allowed. Gold is the oracle's, which rests on the alignments.";
  return rows.length > 0 && card("Transition confusion", "whole", matrices, { foot });
}

export function modelCard(report) {
  const rows = rowsOf(report, "right_choice", "wrong_choice");
  const tally = (kind, name, side) => rowsOf(report, kind).find(({ gold }) => gold === name)?.counts[side] ?? 0;
  const names = [...new Set([...Object.keys(MODELS), ...rows.map(({ gold }) => gold)])];

  function columns(side) {
    const [right, wrong] = ["right_choice", "wrong_choice"].map((kind) => (name) => tally(kind, name, side));
    const share = (name) => `${((100 * right(name)) / (right(name) + wrong(name))).toFixed(1)}%`;
    const titled = (text) => [report.evaluations.length > 1 && [sideTag(side), " "], text];
    const accuracy = (name) => right(name) + wrong(name) > 0 && linkTo({ kinds: "right_choice,wrong_choice", gold: name, side }, share(name));
    return [
      { title: titled("Right"), look: "number", cell: accuracy },
      { title: titled("Errors"), look: "number", cell: (name) => countLink(wrong(name), { kinds: "wrong_choice", gold: name, side }) },
    ];
  }

  const model = (name) => [h("span", { class: "score-name" }, name), h("span", { class: "soft small meaning" }, MODELS[name])];
  const all = [{ title: "Model", look: "main", cell: model }, ...sidesWith(report, rows).flatMap(columns)];
  const used = names.filter((name) => rows.some(({ gold }) => gold === name));
  const foot = "Each model is given the oracle's earlier choices.";
  return rows.length > 0 && card("Accuracy of each model", "half", framed(table(all, used)), { foot });
}

export function timeChart(report) {
  const groups = report.by_length;
  if (!groups.some(({ seconds }) => seconds.some((value) => value != null))) return null;
  const bar = (side) => ({ least, most, seconds }) =>
    seconds[side] == null ? null : { value: 1000 * seconds[side], href: sentencesAddress({ least_length: least, most_length: most, side }) };
  const title = "Time by sentence length";
  const chart = barChart({
    title,
    xLabel: "Tokens",
    yLabel: "Milliseconds",
    format: (value) => value.toFixed(0),
    groups: groups.map(({ least, most, sentences }) => ({ label: range(least, most), note: `n = ${sentences}` })),
    series: report.evaluations.map(({ name }, side) => ({ name, bars: groups.map(bar(side)) })),
  });
  return card(title, "half", h("div", { class: "card-body" }, chart), { foot: "The median CPU time for a graph, in the worker." });
}
