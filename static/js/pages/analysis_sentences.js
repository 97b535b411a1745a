import { factLabel } from "../analysis/facts.js";
import { showOutcome } from "../analysis/outcome.js";
import { reportAddress, scope } from "../analysis/scope.js";
import { KINDS, SCORES, SPAN_CAUSES, points, range, scaleOf, sideName, sideTag } from "../analysis/wording.js";
import { api } from "../api.js";
import { byId, fill, h, scrollWithin } from "../ui/dom.js";
import { attempt, emptyState, explain, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const MAIN_SCORES = { parse: "smatch", generate: "chrf", align: "alignments" };
const STEPS = { ArrowDown: 1, j: 1, ArrowUp: -1, k: -1 };
const parameters = new URLSearchParams(location.search);
const listed = (name) => parameters.get(name)?.split(",").filter(Boolean) ?? [];
const asked = { ...Object.fromEntries(parameters), kinds: listed("kinds"), not_predicted: listed("not_predicted") };
const side = Number(asked.side ?? 0);
const [status, list, detail] = [byId("status"), byId("rows"), byId("detail")];
let [evaluations, page, chosen] = [[], null, null];

const scoreName = () => asked.score ?? MAIN_SCORES[evaluations[0].task];

function heading() {
  const { kinds, gold, predicted, order = "worst" } = asked;
  const title = SCORES[scoreName()][0];
  if (order !== "worst") return `Where B is ${order === "gain" ? "better" : "worse"} than A by ${title}`;
  if (kinds.length === 1) {
    return [KINDS[kinds[0]], (gold || predicted) && [": ", factLabel({ kind: kinds[0], gold, predicted })]];
  }
  if (kinds.includes("right_choice")) return `Choices of the ${gold} model`;
  if (kinds.length) return gold ? `Gold ${gold} edges` : kinds[0] in SPAN_CAUSES ? "Span errors" : "Edge errors";
  if (asked.least_length) return `Sentences of ${range(asked.least_length, asked.most_length)} tokens`;
  if (asked.least_size) return `Graphs of ${range(asked.least_size, asked.most_size)} concepts`;
  if (asked.failed) return "Sentences without a prediction";
  return asked.trained ? "Sentences that a model was trained on" : `Sentences by ${title}`;
}

function describe() {
  const alone = evaluations.length === 1;
  const sorted = asked.order && asked.order !== "worst" ? "largest difference first" : `worst ${SCORES[scoreName()][0]} first`;
  const whose = !alone && !asked.order && [" for ", sideName(evaluations, side)];
  fill(byId("title"), heading());
  fill(byId("about"), `${count(page.count, "sentence")}, ${sorted}`, whose, ". ", h("kbd", {}, "↑"), " ", h("kbd", {}, "↓"), " to move.");
}

function item(row) {
  const value = (result, index) =>
    h("span", {}, evaluations.length > 1 && [sideTag(index), " "], points(result.value, scaleOf(scoreName())));
  const { occurrences } = row.results[side];
  const times = occurrences > 1 && h("span", { class: "soft small" }, `×${occurrences}`);
  const figures = h("span", { class: "outcome-figures" }, row.results.map(value), times);
  const attributes = { type: "button", "data-sentence": row.sentence, onclick: () => choose(row) };
  return h("li", {}, h("button", attributes, figures, h("span", { class: "outcome-text" }, row.text)));
}

/** The address keeps the page and the sentence, so that coming back from the editor finds them again. */
async function choose(row, { focus = false } = {}) {
  chosen = row;
  history.replaceState(null, "", `?${parameters}#${row.sentence}`);
  for (const each of list.querySelectorAll("button")) {
    const current = Number(each.dataset.sentence) === row.sentence;
    each.ariaCurrent = current ? "true" : null;
    if (current) scrollWithin(list, each);
    if (current && focus) each.focus({ preventScroll: true });
  }
  try {
    const outcomes = await Promise.all(evaluations.map(({ id }) => api.get(`evaluations/${id}/sentences/${row.sentence}/`)));
    if (chosen === row) showOutcome(detail, row, evaluations, outcomes, asked);
  } catch (error) {
    if (chosen === row) fill(detail, notice("bad", explain(error)));
  }
}

async function load(number, pick = (rows) => rows[0], options = {}) {
  parameters.set("page", number);
  page = await api.get(`evaluations/${scope.id}/sentences/?${parameters}`);
  describe();
  byId("outcomes").hidden = !page.count;
  if (!page.count) return fill(status, h("div", { class: "card" }, emptyState("check", "No sentence", "Nothing fits this choice.")));
  byId("pager").hidden = page.pages < 2;
  byId("page").textContent = `${page.page} of ${page.pages}`;
  byId("previous-page").disabled = page.page === 1;
  byId("next-page").disabled = page.page === page.pages;
  fill(list, page.results.map(item));
  await choose(pick(page.results) ?? page.results[0], options);
}

function step(event) {
  const by = STEPS[event.key];
  if (!by || !chosen || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.closest("input, select, textarea, .penman, .spans")) return;
  event.preventDefault();
  const next = page.results[page.results.indexOf(chosen) + by];
  if (next) choose(next, { focus: true });
  else if (by > 0 ? page.next : page.previous) {
    attempt(status, () => load(page.page + by, (rows) => rows.at(by > 0 ? 0 : -1), { focus: true }), list);
  }
}

document.addEventListener("keydown", step);
byId("previous-page").addEventListener("click", () => attempt(status, () => load(page.page - 1)));
byId("next-page").addEventListener("click", () => attempt(status, () => load(page.page + 1)));
byId("back").href = reportAddress();
attempt(status, async () => {
  evaluations = await Promise.all([scope.id, scope.second].filter(Boolean).map((id) => api.get(`evaluations/${Number(id)}/`)));
  byId("back").textContent = `${evaluations.map(({ name }) => name).join(" and ")} on ${evaluations[0].corpus_name}`;
  const wanted = Number(location.hash.slice(1));
  await load(asked.page ?? 1, (rows) => rows.find(({ sentence }) => sentence === wanted));
});
