// A report: the verdict, old against new, the curves, and the sentences that changed.
import { api, query } from "../api.js";
import { forecastPart } from "../corrections/forecast.js";
import { score } from "../team/table.js";
import { button, fill, h, icon } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { curveAcrossRuns, runCurve } from "./curves.js";
import { showSideBySide } from "./side_by_side.js";
import { metricName, points, sameEngine, taskName, verdictBadge } from "./words.js";

const PAGE_SIZE = 5;

const chance = (p) => (p < 0.001 ? "p < 0.001" : `p = ${p.toFixed(p < 0.1 ? 3 : 2)}`);

function whyTooFew({ sentences, seen, metric, run }) {
  const aligned = metric === "alignment_f1" ? " with an alignment that a person made" : "";
  const learnt = seen ? ` ${count(seen, "more was", "more were")} learnt before, and cannot serve as a test.` : "";
  if (sentences) return `A verdict takes 10 held-out sentences${aligned}, and this had ${sentences}.${learnt}`;
  if (aligned) return "No held-out sentence has an alignment that a person made, so there is nothing to test it on.";
  if (!run) return "There is no held-out sentence that neither version has learnt.";
  return "Nothing was held out that neither version has learnt, so there is no telling how it does on new text.";
}

function finding(report) {
  if (report.verdict === "too_few") return whyTooFew(report);
  const { difference, p_value: p } = report.figures;
  const where = `on ${count(report.sentences, "held-out sentence")} that neither has learnt`;
  const [newer, older] = [report.new.name, report.old.name];
  if (difference.value === 0) return `The ${newer} scores the same as ${older} ${where}.`;
  const claim = `The ${newer} scores ${difference.value > 0 ? "above" : "below"} ${older} ${where}`;
  return `${claim}. ${p < 0.05 ? "That is unlikely to be chance" : "That may be chance"} (${chance(p)}).`;
}

function scoreboard({ figures, metric, held_out: heldOut, ...report }) {
  const figure = (name, { value, low, high }, format, look = "") =>
    h(
      "div",
      { class: `result-figure ${look}` },
      h("span", { class: "soft small" }, name),
      h("strong", {}, format(value)),
      heldOut && h("span", { class: "soft small", title: "95% interval" }, `${format(low)} to ${format(high)}`),
    );
  const isTold = heldOut && ["better", "worse"].includes(report.verdict);
  return h(
    "div",
    { class: "scoreboard" },
    figure(report.old.name, figures.old, score),
    icon("right"),
    figure(report.new.name, figures.new, score),
    figure(
      heldOut ? metricName(metric) : `${metricName(metric)} on what was taught`,
      figures.difference,
      points,
      `change ${isTold ? (figures.difference.value > 0 ? "up" : "down") : ""}`,
    ),
  );
}

/** The sentences that got `change`, a few at a time. */
function changed(report, change) {
  const [list, foot] = [h("div", { class: "changes" }), h("div", { class: "slot" })];
  const rows = [];
  let [page, isWhole] = [0, false];

  const entry = (row) =>
    h(
      "button",
      { type: "button", class: "change-row", onclick: () => showSideBySide(report, row, neighbour) },
      h("span", { class: "change-text", title: row.text }, row.text),
      h("span", { class: "soft small" }, `${score(row.old_score)} → ${score(row.new_score)}`),
    );

  async function more() {
    const address = query({ change, page: page + 1, page_size: PAGE_SIZE });
    const answer = await api.get(`training/reports/${report.id}/sentences/${address}`);
    if (answer.page <= page) return;
    [page, isWhole] = [answer.page, !answer.next];
    rows.push(...answer.results);
    list.append(...answer.results.map(entry));
    const left = answer.count - rows.length;
    fill(foot, !isWhole && button(`Show more (${left})`, () => attempt(foot, more), "quiet compact"));
  }

  async function neighbour(row, step) {
    if (step > 0 && row === rows.at(-1) && !isWhole) await more();
    return rows[rows.indexOf(row) + step];
  }

  if (report[change]) attempt(foot, more);
  else fill(foot, h("p", { class: "soft small" }, "None."));
  return h(
    "div",
    { class: "stack tight" },
    h("h3", {}, `${count(report[change], "sentence")} got ${change}`),
    list,
    foot,
  );
}

function body(report, { versions, curves = [] }) {
  const shown = report.figures ? report : report.fit;
  const fit =
    shown &&
    !shown.held_out &&
    `These figures are for ${count(shown.sentences, "sentence")} that it was taught, and only show what it took in.`;
  const charts = [
    report.run && curveAcrossRuns(report.new, versions),
    runCurve(curves.find((curve) => sameEngine(curve, report.new))),
  ].filter(Boolean);
  const words = h(
    "div",
    { class: "stack tight finding" },
    h("div", {}, verdictBadge(report.verdict)),
    h("p", {}, finding(report)),
    fit && h("p", { class: "soft small" }, fit),
  );
  return [
    h("div", { class: "card-body verdict" }, shown && scoreboard(shown), words),
    report.run && report.new.task === "parse" && forecastPart(report),
    charts.length > 0 && h("div", { class: "card-body report-part" }, charts),
    shown && h("div", { class: "card-body report-part" }, changed(shown, "better"), changed(shown, "worse")),
  ];
}

/** One card for the reports of a run, or for one comparison. `first` is the id of the one to open with. */
export function reportCard(title, reports, context, first = null) {
  const content = h("div");
  const choose = (report) => {
    tabs.forEach((tab, index) => (tab.ariaPressed = reports[index] === report));
    fill(content, body(report, context));
  };
  const name = ({ new: { task, engine } }) =>
    reports.filter((other) => other.new.task === task).length > 1 ? `${taskName(task)} ${engine}` : taskName(task);
  const tabs = reports.map((report) => button(name(report), () => choose(report), "compact tab"));
  choose(reports.find(({ id }) => id === first) ?? reports[0]);
  const head = h(
    "div",
    { class: "card-head" },
    h("h2", {}, title),
    tabs.length > 1 && h("div", { class: "row push" }, tabs),
  );
  return h("section", { class: "card", "aria-label": "Report" }, head, content);
}
