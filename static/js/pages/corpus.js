import { api, isPassing, query } from "../api.js";
import { askToDelete, askToDeleteSentence, askToImport, askToRename } from "../corpus/dialogs.js";
import { corpusProgress } from "../corpus/progress.js";
import { jobReport } from "../corpus/report.js";
import { SentenceList } from "../corpus/sentence_list.js";
import { button, byId, fill, h, icon, iconButton } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, emptyState, notice } from "../ui/notice.js";
import { tabStorage } from "../ui/storage.js";

const FORMAT_NOTES = {
  penman: ["PENMAN", "The usual AMR file"],
  jamr: ["JAMR", "With concept spans"],
  isi: ["ISI", "With word alignments"],
  ibm: ["IBM", "With alignments inline"],
  "ibm-no-isi": ["IBM, no ISI", "With an alignments line"],
  "ibm-jamr": ["IBM, as JAMR", "With node and edge lines"],
  leamr: ["LEAMR", "Alignments as JSON"],
  mrp: ["MRP", "Graphs as JSON lines"],
};
const JOB_TITLES = { import: "Importing", suggest: "Parsing" };

const { corpus: id, role } = byId("corpus").dataset;
const status = byId("status");
const followed = new Set();
let corpus = null;
let formats = [];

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
  onFilter: showExports,
  onDelete: role === "manager" ? deleteSentence : null,
});

function showExports() {
  const link = (format) => {
    const [name, note] = FORMAT_NOTES[format] ?? [format.toUpperCase()];
    return h(
      "a",
      { href: `/api/corpora/${id}/export/${query({ format, ...list.filters })}`, download: "" },
      name,
      h("small", {}, note),
    );
  };
  fill(byId("formats"), formats.map(link));
  byId("export-label").textContent = query(list.filters) ? "Export these" : "Export";
}

async function refresh() {
  [corpus] = await Promise.all([api.get(`corpora/${id}/`), list.load()]);
  byId("name").textContent = corpus.name;
  byId("description").textContent = corpus.description;
  document.title = `${corpus.name} · amrweb`;
  fill(byId("progress"), corpusProgress(corpus.counts));
  list.showCounts(corpus.counts);
  byId("export").hidden = corpus.counts.total === corpus.counts.unparsed;
  byId("annotate").hidden = role === "viewer" || !(corpus.counts.suggested + corpus.counts.draft);
  corpus.jobs.forEach(follow);
}

function follow(job) {
  if (followed.has(job.id) || !JOB_TITLES[job.kind]) return;
  followed.add(job.id);
  const slot = byId("jobs").appendChild(h("div", { class: "slot" }));
  // The banner tells of a lost connection, and the job's next update tries again.
  const onUpdate = () => refresh().catch((error) => isPassing(error) || reportError(error));
  attempt(slot, async () => {
    const result = await showJob(slot, job, JOB_TITLES[job.kind], {
      onUpdate,
      cancellable: role === "manager",
    }).finally(refresh);
    const dismiss = iconButton("close", "Dismiss", () => slot.remove());
    fill(
      slot,
      result ? jobReport(result, dismiss) : notice("info", "Cancelled. What was already stored stays.", dismiss),
    );
  });
}

async function importMore() {
  const made = await askToImport(corpus);
  if (made) follow(made.job);
}

const ACTIONS = {
  import: importMore,
  async annotate() {
    const filters = query({ state: "suggested,draft" });
    const { results } = await api.get(`corpora/${id}/sentences/${filters}&page_size=1`);
    if (results.length) location.assign(`/sentences/${results[0].id}/`);
    else await refresh();
  },
  reparse: async () => follow(await api.post(`corpora/${id}/suggestions/`, { refresh: true })),
  rename: async () => (await askToRename(corpus)) && refresh(),
  delete: async () => (await askToDelete(corpus)) && location.assign("/corpora/"),
};

async function start() {
  [formats] = await Promise.all([api.get("formats/"), refresh()]);
  showExports();
  // An import begun on the Corpora page may have ended already, and its report is still wanted.
  const begun = tabStorage.get(`import.${id}`);
  tabStorage.remove(`import.${id}`);
  if (begun) follow(await api.get(`jobs/${begun}/`));
}

const started = attempt(status, start);
for (const [name, action] of Object.entries(ACTIONS)) {
  byId(name)?.addEventListener("click", () => attempt(status, () => started.then(action), byId(name)));
}
window.addEventListener("pageshow", (event) => event.persisted && attempt(status, refresh));
