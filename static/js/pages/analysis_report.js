import { card } from "../analysis/card.js";
import { causeCard } from "../analysis/causes.js";
import { confusionCard } from "../analysis/confusion.js";
import { modelCard, timeChart, transitionCard } from "../analysis/decisions.js";
import { factCard } from "../analysis/facts.js";
import { linkCard } from "../analysis/links.js";
import { notes } from "../analysis/notes.js";
import { linkTo, reportAddress, scope, scoped } from "../analysis/scope.js";
import { groupChart, scoreTable } from "../analysis/scores.js";
import { SCORES, TASKS, goldDescription, sideName } from "../analysis/wording.js";
import { api, isPassing, isUnfinished, pause, query } from "../api.js";
import { byId, fill, h } from "../ui/dom.js";
import { JobProgress } from "../ui/job.js";
import { attempt, emptyState, notice } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";

const status = byId("status");
const STAGE_SCORES = ["concept_spans", "edges_between_right_concepts", "given_gold_concepts"];
const EXPORTS = [
  ["Sentences", "CSV: scores from 0 to 1, and graphs", { format: "csv", table: "sentences" }],
  ["Scores", "CSV: with intervals and signatures", { format: "csv", table: "scores" }],
  ["Errors", "CSV: every count", { format: "csv", table: "facts" }],
  ["Everything", "JSON", { format: "json" }],
];

function scoreCard(report, look, wanted = () => true) {
  const moved = (order, number, word) => (number ? linkTo({ order }, `${word} on ${count(number, "sentence")}`) : `${word} on none`);
  const foot = report.evaluations.length > 1 && [
    [`By ${SCORES[report.main][0]}, B is `, moved("gain", report.better, "better"), " and "],
    [moved("loss", report.worse, "worse"), ". ▲ and ▼ mark differences that are unlikely to be chance (p < 0.05)."],
  ];
  return card("Scores", look, scoreTable(report, wanted), { foot });
}

const charts = (report, score) => [groupChart(report, "length", score), groupChart(report, "size", score)];
const facts = (report, look, ...kinds) => kinds.map((kind) => factCard(report, kind, look));

function generatorViews(report) {
  const [models, time] = [modelCard(report), timeChart(report)];
  return models ? [models, h("div", { class: "stack half" }, transitionCard(report), time)] : time;
}

const LAYOUTS = {
  parse(report) {
    const isStage = ({ name }) => STAGE_SCORES.includes(name);
    const stages = card("Spans and edges apart", "", scoreTable(report, isStage), {
      foot: "Spans are those of the gold graphs' alignments, which are automatic unless a person has corrected them.",
    });
    const scores = scoreCard(report, "", (score) => !isStage(score));
    const alone = report.evaluations.length === 1;
    return [
      h("div", { class: `stack ${alone ? "broad" : "broader"}` }, scores),
      h("div", { class: `stack ${alone ? "slim" : "slimmer"}` }, causeCard(report, "")),
      linkCard(report),
      h("div", { class: "stack whole" }, stages),
      charts(report),
      confusionCard(report),
      facts(report, "third", "missed_concept", "invented_concept", "swapped_concept"),
      facts(report, "third", "swapped_sense", "wrong_role", "wrong_constant"),
    ];
  },
  generate: (report) => [
    scoreCard(report, "whole"),
    charts(report),
    charts(report, "bleu"),
    factCard(report, "dropped_concept", "third", "The reference has a word for it, and the output shows no sign of it."),
    facts(report, "third", "missed_word", "added_word"),
    generatorViews(report),
  ],
  align: (report) => [
    scoreCard(report, "whole"),
    charts(report),
    facts(report, "half", "other_words", "other_nodes"),
    facts(report, "third", "misaligned_concept", "missed_span", "extra_span"),
  ],
};

function describe({ evaluations, sentences }) {
  const [first] = evaluations;
  const readers = new Set(evaluations.map(({ parser }) => parser?.name).filter(Boolean));
  fill(byId("title"), sideName(evaluations, 0), evaluations.length > 1 && [" and ", sideName(evaluations, 1)]);
  fill(
    byId("about"),
    [`${evaluations.every(({ annotator }) => annotator) ? "Annotation" : TASKS[first.task]} of `, linkTo({}, count(sentences, "sentence")), " of "],
    h("a", { href: `/corpora/${first.corpus}/` }, first.corpus_name),
    `, ${goldDescription(first)} as of ${when(first.created_at)}.`,
    readers.size > 0 && ` Read back by ${[...readers].join(" and ")}.`,
    sentences > 0 && " Every number leads to its sentences.",
  );
}

async function offerTools({ id, corpus, task }) {
  const { results } = await api.get(`evaluations/${query({ corpus, task, page_size: 500 })}`);
  const others = results.filter((other) => other.id !== id && other.job.state === "done");
  const option = (other) =>
    h("option", { value: other.id, selected: other.id === Number(scope.second) }, `${other.name}, ${when(other.created_at)}`);
  fill(byId("second"), h("option", { value: "" }, "Nothing"), others.map(option), h("option", { value: "new" }, "A new evaluation…"));
  byId("second").addEventListener("change", ({ target: { value } }) =>
    location.assign(value === "new" ? `/analysis/?new=1&corpus=${corpus}&beside=${id}` : reportAddress({ second: value || null })),
  );
  const link = ([name, help, parameters]) =>
    h("a", { href: `/api/evaluations/${id}/export/${scoped(parameters)}`, download: true }, name, h("small", {}, help));
  fill(byId("exports"), EXPORTS.map(link));
  byId("tools").hidden = false;
}

/** Every member may watch an evaluation, though its job is only its author's. */
async function finished(evaluation) {
  if (!isUnfinished(evaluation.job)) return evaluation;
  const cancellable = evaluation.author === (await api.get("me/")).username;
  const progress = new JobProgress("Evaluating", { cancellable });
  fill(status, h("div", { class: "card padded" }, progress.element));
  for (let offline = false; isUnfinished(evaluation.job); ) {
    progress.update(evaluation.job, { offline });
    if (offline || !evaluation.job.worker_alive) await pause(1000);
    try {
      [evaluation, offline] = [await api.get(`evaluations/${evaluation.id}/?wait=1`), false];
    } catch (error) {
      if (!isPassing(error)) throw error;
      offline = true;
    }
  }
  return evaluation;
}

function whyStopped({ name, corpus, task, version, annotator, job: { error } }) {
  const again = query({ new: 1, corpus, version: version?.id, file: !version && !annotator && task });
  const retry = h("a", { class: "button compact", href: `/analysis/${again}` }, "Start another");
  return notice(error ? "bad" : "info", `The evaluation of ${name} ${error ? `failed: ${error}` : "was cancelled."}`, retry);
}

attempt(status, async () => {
  const evaluation = await finished(await api.get(`evaluations/${scope.id}/`));
  const second = scope.second && (await finished(await api.get(`evaluations/${Number(scope.second)}/`)));
  const stopped = [evaluation, second].find((each) => each && each.job.state !== "done");
  if (stopped) return fill(status, whyStopped(stopped));
  fill(status, h("p", { class: "row soft" }, h("span", { class: "spinner" }), "Adding up the scores"));
  const [report] = await Promise.all([api.get(`evaluations/${scope.id}/report/${scoped()}`), offerTools(evaluation)]);
  fill(status);
  describe(report);
  fill(byId("notes"), notes(report));
  const nothing = emptyState("compare", "No sentence to score", "Every sentence is left out or has been deleted.");
  const scored = report.scores.find(({ name }) => name === report.main)?.results.every(Boolean);
  fill(byId("report"), scored ? LAYOUTS[evaluation.task](report) : h("div", { class: "card whole" }, nothing));
});
