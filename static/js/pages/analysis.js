import { askToEvaluate } from "../analysis/starting.js";
import { TASKS, points } from "../analysis/wording.js";
import { api, isPassing, isUnfinished } from "../api.js";
import { pagedList } from "../team/paged_list.js";
import { table } from "../team/table.js";
import { ask } from "../ui/dialog.js";
import { button, byId, fill, h, iconButton } from "../ui/dom.js";
import { attempt, badge, emptyState } from "../ui/notice.js";
import { percent, when } from "../ui/wording.js";

const POLL_MS = 1500;
const wish = Object.fromEntries(new URLSearchParams(location.search));
const status = byId("status");
let [corpora, ticked, shown, timer] = [[], [], null, null];

const comparable = (one, other) => one.id !== other.id && one.task === other.task && one.corpus === other.corpus;

/** Only the dialog that the address opens has `wished` for anything. */
async function create(wished = {}) {
  const first = wished.beside && (await api.get(`evaluations/${Number(wished.beside)}/`));
  const made = await askToEvaluate(corpora, { ...wished, corpus: byId("corpus").value, beside: first });
  if (!made) return;
  location.assign(first && comparable(first, made) ? `/analysis/${first.id}/?second=${made.id}` : `/analysis/${made.id}/`);
}

async function remove(evaluation) {
  const deleted = await ask({
    title: `Delete the evaluation of ${evaluation.name}?`,
    fields: h("p", {}, "The corpus and the model stay as they are."),
    action: "Delete",
    danger: true,
    // Another tab may have deleted it already.
    submit: () => api.delete(`evaluations/${evaluation.id}/`).catch((error) => error.status === 404 || Promise.reject(error)),
  });
  if (!deleted) return;
  ticked = ticked.filter(({ id }) => id !== evaluation.id);
  await attempt(status, load);
}

/** The newest two that can be compared stay ticked. */
function tick(evaluation, on) {
  ticked = [...ticked.filter((other) => comparable(evaluation, other)), ...(on ? [evaluation] : [])].slice(-2);
  showTicks();
}

function showTicks() {
  const ids = ticked.map(({ id }) => id).sort((one, other) => one - other);
  for (const box of byId("evaluations").querySelectorAll("input")) box.checked = ids.includes(Number(box.value));
  byId("compare").href = `/analysis/${ids[0]}/?second=${ids[1]}`;
  byId("compare").hidden = ids.length < 2;
  byId("compare-hint").hidden = ids.length === 2;
}

function tickBox(evaluation) {
  const name = `Put ${evaluation.name} on ${evaluation.corpus_name} beside another`;
  const onchange = ({ target }) => tick(evaluation, target.checked);
  const attributes = { type: "checkbox", value: evaluation.id, "aria-label": name, onchange };
  return evaluation.job.state === "done" && h("input", attributes);
}

function result({ id, job, score }) {
  if (isUnfinished(job)) return badge({ label: `Working ${percent(job.progress)}`, icon: "clock" });
  if (job.state === "failed") return badge({ label: "Failed", icon: "alert", tone: "bad" });
  if (job.state === "cancelled") return badge({ label: "Cancelled", icon: "minus" });
  const figure = score && h("a", { class: "figure", href: `/analysis/${id}/` }, points(score.value, score.scale));
  return score ? [h("span", { class: "soft small" }, score.title), " ", h("strong", {}, figure)] : "–";
}

const name = ({ id, name: text, version, annotator }) => [
  h("a", { href: `/analysis/${id}/` }, h("strong", {}, text)),
  !version && [" ", badge(annotator ? { label: "Annotator", icon: "person" } : { label: "File", icon: "upload" })],
];

const COLUMNS = [
  { title: "Side by side", unseen: true, cell: tickBox },
  { title: "Evaluated", look: "main", cell: name },
  { title: "Task", look: "brief optional", cell: ({ task }) => TASKS[task] },
  { title: "Corpus", look: "corpus-name", cell: (row) => row.corpus_name },
  { title: "Sentences", look: "number optional", cell: ({ score }) => score?.sentences.toLocaleString("en") },
  { title: "Score", look: "number unbroken", cell: result },
  { title: "Started", look: "brief optional", cell: (row) => when(row.created_at) },
  {
    title: "Delete",
    unseen: true,
    cell: (row) => row.may_delete && iconButton("bin", `Delete the evaluation of ${row.name}`, () => remove(row)),
  },
];

function show({ results }) {
  byId("list").hidden = false;
  // Drawing it again would take the focus from a box.
  if (shown !== JSON.stringify(results)) {
    const advice = "Pick a model and a corpus with finished graphs, and see its scores and its commonest errors.";
    const none = emptyState("compare", "No evaluation yet", advice, button("Evaluate a model", start, "primary"));
    fill(byId("evaluations"), results.length ? table(COLUMNS, results) : none);
  }
  shown = JSON.stringify(results);
  showTicks();
  byId("compare-hint").hidden ||= results.length < 2;
  clearTimeout(timer);
  if (results.some(({ job }) => isUnfinished(job))) poll();
}

function poll() {
  timer = setTimeout(() => attempt(status, () => load().catch(pollAgain)), POLL_MS);
}

function pollAgain(error) {
  if (!isPassing(error)) throw error;
  poll();
}

const load = pagedList("evaluations/", { filters: () => ({ corpus: byId("corpus").value }), show });
const ready = attempt(status, async () => {
  corpora = await api.get("corpora/");
  const option = ({ id, name: text }) => h("option", { value: id, selected: id === Number(wish.corpus) }, text);
  fill(byId("corpus"), h("option", { value: "" }, "All corpora"), corpora.map(option));
  await load();
});
const open = (wished) => attempt(status, () => ready.then(() => create(wished)), byId("create"));
const start = () => open();

byId("create").addEventListener("click", start);
byId("corpus").addEventListener("change", () => attempt(status, () => load(1)));
window.addEventListener("pageshow", ({ persisted }) => persisted && attempt(status, load));
if (wish.new) {
  history.replaceState(null, "", wish.corpus ? `?corpus=${encodeURIComponent(wish.corpus)}` : location.pathname);
  open(wish);
}
