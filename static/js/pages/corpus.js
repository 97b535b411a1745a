import { api, isPassing, query } from "../api.js";
import { askForQueueOrder, askToDelete, askToDeleteSentence, askToParseWith, askToRename } from "../corpus/dialogs.js";
import { showExport } from "../corpus/export.js";
import { askToImport } from "../corpus/import_dialog.js";
import { ImportReports } from "../corpus/imports.js";
import { servingParsers } from "../corpus/parsers.js";
import { corpusProgress } from "../corpus/progress.js";
import { importSummary, parsingSummary, undoSummary } from "../corpus/report.js";
import { SentenceList } from "../corpus/sentence_list.js";
import { offerToDerive } from "../scheme/offer.js";
import { goToNext } from "../team/queue.js";
import { atLeast } from "../team/roles.js";
import { button, byId, fill, h, icon, iconButton } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, emptyState, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const JOB_TITLES = { import: "Importing", "undo-import": "Undoing", suggest: "Parsing", "score-imports": "Scoring" };
const SUMMARIES = { import: importSummary, "undo-import": undoSummary, suggest: parsingSummary };
SUMMARIES["score-imports"] = ({ scored }) => `The parser has marked its doubts in ${count(scored, "imported graph")}.`;

const { corpus: id, role } = byId("corpus").dataset;
const status = byId("status");
const followed = new Set();
const followAgain = (job) => {
  followed.delete(job.id);
  follow(job);
};
const reports = role === "manager" ? new ImportReports(id, byId("jobs"), followAgain) : null;
let corpus = null;

function whenEmpty() {
  if (role !== "manager") return emptyState("corpus", "No sentences yet", "A manager of this corpus can import some.");
  const add = button([icon("upload"), "Import text or AMR"], () => attempt(status, importMore), "primary");
  return emptyState(
    "corpus",
    "No sentences yet",
    "Upload or paste English to have it parsed, or an AMR file to have it aligned.",
    add,
  );
}

const deleteSentence = (sentence) => attempt(status, async () => (await askToDeleteSentence(sentence)) && refresh());
const list = new SentenceList(id, {
  whenEmpty,
  onFilter: labelExport,
  onDelete: role === "manager" ? deleteSentence : null,
});

function labelExport() {
  byId("export-label").textContent = query(list.filters) ? "Export these" : "Export";
}

async function refresh() {
  [corpus] = await Promise.all([api.get(`corpora/${id}/`), list.load()]);
  byId("name").textContent = corpus.name;
  byId("description").textContent = corpus.description;
  document.title = `${corpus.name} · amrweb`;
  fill(byId("progress"), corpusProgress(corpus.counts));
  list.showCounts(corpus);
  byId("export").hidden = corpus.counts.total === corpus.counts.unparsed;
  byId("annotate").hidden = role === "viewer" || !corpus.counts.total;
  byId("review").hidden = !atLeast(role, "reviewer") || !corpus.counts.done;
  const blind = `${count(corpus.blind, "sentence is", "sentences are")} being annotated blind. Until everyone assigned has finished, you see, search and export only your own work there, or the suggestion.`;
  fill(byId("blind"), corpus.blind > 0 && notice("info", blind));
  corpus.jobs.forEach(follow);
}

/** Say on the button which versions would parse again, and give their names. Only managers have that button. */
async function nameParsers() {
  const help = byId("reparse")?.querySelector("small");
  // They only add to what is said, and the banner tells of a lost connection.
  const parsers = help && (await servingParsers(id).catch(() => ""));
  if (parsers) help.textContent = `With ${parsers}. Edits stay.`;
  return parsers;
}

function follow(job) {
  if (followed.has(job.id) || !JOB_TITLES[job.kind]) return;
  followed.add(job.id);
  const slot = byId("jobs").appendChild(h("div", { class: "slot" }));
  // The banner tells of a lost connection, and the job's next update tries again.
  const onUpdate = () => refresh().catch((error) => isPassing(error) || reportError(error));
  attempt(slot, async () => {
    const dismiss = iconButton("close", "Dismiss", () => slot.remove());
    const [ending] = await Promise.allSettled([
      showJob(slot, job, JOB_TITLES[job.kind], { onUpdate, cancellable: role === "manager" }),
    ]);
    const result = ending.value;
    const [parsers] = await Promise.all([nameParsers(), refresh()]);
    const hasReport = ["import", "undo-import"].includes(job.kind) && (await reports?.showAfter({ ...job, result }));
    if (job.kind === "import" && role === "manager" && result?.added) offerToDerive(status, corpus);
    // An import's report tells of its own failure, but not of its undoing's.
    if (hasReport && (job.kind === "import" || !ending.reason)) return slot.remove();
    if (ending.reason) throw ending.reason;
    if (result?.waiting) return slot.remove();
    const tone = !result ? "info" : result.failed || result.left ? "warn" : "good";
    const text = result ? SUMMARIES[job.kind](result) : "Cancelled. What was already stored stays.";
    const served = job.kind === "suggest" && result && parsers && ` This corpus is served by ${parsers}.`;
    fill(slot, notice(tone, [text, served], dismiss));
  });
}

async function importMore() {
  const made = await askToImport(corpus);
  if (made) follow(made.job);
}

const ACTIONS = {
  import: importMore,
  export: () => showExport(corpus, list.filters),
  annotate: () => goToNext(id, { order: corpus.queue_order === "usefulness" ? "usefulness" : null }),
  review: () => goToNext(id, { review: true }),
  reparse: async () => follow(await api.post(`corpora/${id}/suggestions/`, { refresh: true })),
  "parse-with": async () => {
    const job = await askToParseWith(corpus);
    if (job) follow(job);
  },
  imports: () => reports.showList(),
  "queue-order": async () => (corpus = (await askForQueueOrder(corpus)) ?? corpus),
  rename: async () => (await askToRename(corpus)) && refresh(),
  delete: async () => {
    await refresh();
    if (await askToDelete(corpus)) location.assign("/corpora/");
  },
};

async function start() {
  await refresh();
  labelExport();
  nameParsers();
  await reports?.showUnread();
  // A quick import has ended before this page opens.
  if (byId("jobs").childElementCount && reports && !corpus.jobs.length) offerToDerive(status, corpus);
}

/** The queue leads through sentences only. */
async function sayFinished() {
  fill(status, notice("good", "Nothing more is waiting for you in this queue."));
  const { results } = await api.get(`corpora/${id}/documents/?assigned=true`);
  const waiting = results.find((each) => each.links_assigned);
  if (!waiting) return;
  const link = h("a", { class: "button compact", href: `/documents/${waiting.id}/` }, "Open it");
  fill(status, notice("info", `No more sentences wait for you, but the links of ${waiting.name} do.`, link));
}

if (new URLSearchParams(location.search).has("finished")) attempt(status, sayFinished);
const started = attempt(status, start);
for (const [name, action] of Object.entries(ACTIONS)) {
  byId(name)?.addEventListener("click", () => attempt(status, () => started.then(action), byId(name)));
}
window.addEventListener("pageshow", (event) => event.persisted && attempt(status, refresh));
