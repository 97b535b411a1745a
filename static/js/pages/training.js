import { api, isPassing, query } from "../api.js";
import { Choices } from "../training/choices.js";
import { askToDelete } from "../training/deletion.js";
import { askForCorpus, askToCompare, askToShare, askToUpload } from "../training/dialogs.js";
import { activeOf, awaitsDecision, outcomeNotice } from "../training/outcome.js";
import { offerRefresh } from "../training/refresh.js";
import { reportCard } from "../training/report.js";
import { followRun } from "../training/running.js";
import { showSchedule } from "../training/schedule.js";
import { exceptions, tryLink, whereActive } from "../training/serving.js";
import { versionTable } from "../training/versions.js";
import { corpusNames, names, taskName } from "../training/words.js";
import { byId, fill, h } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, emptyState, notice, onSubmit } from "../ui/notice.js";
import { startUp } from "../ui/start.js";
import { when } from "../ui/wording.js";

const [form, status] = [byId("retrain-form"), byId("status")];
const isAdministrator = form !== null;
const watched = new Set();
let [engines, versions, corpora, comparisons] = [[], [], [], []];
let choices = null;
let [isRunning, latestCheck, latestRefresh] = [false, 0, 0];

const undeleted = () => versions.filter((version) => !version.deleted && !version.superseded);
const latestOf = (some) => some.map(({ id }) => versions.find((version) => version.id === id)).filter(Boolean);

function tell(...content) {
  fill(status, content);
  status.scrollIntoView({ block: "nearest" });
}

function exceptionsOf(active) {
  const share = guarded(async (closed) => (await askToShare(closed)) && announceActive(active));
  return exceptions(latestOf(active), { versions, corpora, share });
}

/** Say that versions are active, in `corpus` or in all, and who gets others in their place. */
async function announceActive(some, corpus = null, { again = false } = {}) {
  await refresh();
  const active = latestOf(some);
  const where = whereActive(active, corpus, corpora);
  const ofOne = `The ${names(active)} is ${again ? "active again" : "now active"}${where}.`;
  const ofSeveral = `${again ? "Active again" : "Now active"}${where}: ${names(active)}.`;
  tell(notice("good", active.length > 1 ? ofSeveral : ofOne, tryLink(active, corpus)), !corpus && exceptionsOf(active));
}

const ACTIONS = {
  async activate({ id }) {
    await announceActive([await api.post(`versions/${id}/activate/`)]);
  },
  async activateForOne(version) {
    const corpus = await askForCorpus(version, corpora);
    if (corpus) await announceActive([version], corpus);
  },
  async rollBack({ id }, corpus = null) {
    const { restored } = await api.post(`versions/${id}/roll-back/`, { corpus: corpus?.id, whole_step: true });
    await announceActive(restored, corpus, { again: true });
  },
  async share(version) {
    if (version.shared) await api.post(`versions/${version.id}/share/`, { shared: false });
    else if (!(await askToShare([version]))) return;
    await refresh();
    const [{ name, shared, private_to: sources, active }] = latestOf([version]);
    const audience = shared ? "open to everyone" : `private to ${corpusNames(sources)}`;
    tell(notice("good", `The ${name} is now ${audience}.`), active && exceptionsOf([version]));
  },
  async showReport({ run, report }) {
    showReports(await api.get(`training/runs/${run}/`), report?.id);
    byId("report").scrollIntoView({ block: "nearest" });
  },
  showComparison(report) {
    showComparison(report);
    byId("report").scrollIntoView({ block: "nearest" });
  },
  async compare(version) {
    await watch(await askToCompare(version, undeleted(), corpora));
  },
  async upload() {
    await watch(await askToUpload(corpora));
  },
  async remove(version) {
    const notices = await askToDelete(version);
    if (!notices) return;
    await refresh();
    tell(notices);
  },
};

/** Follow a comparison or an upload, also one that was begun before the page was opened. */
async function watch(job) {
  if (!job || watched.has(job.id)) return;
  watched.add(job.id);
  const isUpload = job.kind === "upload-model";
  fill(status);
  scrollTo(0, 0);
  const result = await showJob(status, job, isUpload ? "Checking the model" : "Comparing");
  if (!result) return tell(notice("info", `Cancelled, so no ${isUpload ? "version was added" : "report was made"}.`));
  await refresh();
  if (!isUpload) return showComparison(await api.get(`training/reports/${result.report}/`));
  const [{ name }] = latestOf([{ id: result.version }]);
  tell(notice("good", `Added as ${name}. It loads and runs, and can now be compared or activated.`));
}

/** After a refusal the page is brought up to date, since another tab or person may be the cause. */
function guarded(action) {
  return async (...parameters) => {
    await attempt(status, () => action(...parameters));
    if (!status.querySelector(".bad")) return;
    status.scrollIntoView({ block: "nearest" });
    refreshQuietly();
  };
}
const actions = Object.fromEntries(Object.entries(ACTIONS).map(([name, action]) => [name, guarded(action)]));

let drawn = "";

function showVersions() {
  // Drawing them again would close a menu.
  if (drawn === JSON.stringify([versions, comparisons])) return;
  drawn = JSON.stringify([versions, comparisons]);
  const place = (version) => engines.findIndex(({ task, name }) => task === version.task && name === version.engine);
  const known = undeleted().filter((version) => place(version) >= 0 && !version.remote);
  known.sort((one, other) => place(one) - place(other));
  const section = ([task, own]) =>
    h(
      "section",
      { class: "card", id: `${task}-versions`, "aria-label": `${taskName(task)} versions` },
      h("h2", { class: "card-head" }, `${taskName(task)} versions`),
      versionTable(own, { versions, engines, comparisons, actions: isAdministrator && actions }),
    );
  fill(byId("versions"), [...Map.groupBy(known, ({ task }) => task)].map(section));
}

/** Bring the form's figures up to date, and follow a run that the schedule or a colleague has started. */
async function check() {
  const request = ++latestCheck;
  const [overview, schedule] = await Promise.all([api.get("training/"), api.get("training/schedule/")]);
  corpora = overview.corpora;
  choices.showCorpora(corpora);
  const { corpora: chosen, reviewed_only, include_drafts, from_shipped, for_corpus } = choices.options;
  const filters = query({ corpora: chosen?.join(), reviewed_only, include_drafts, from_shipped, for_corpus });
  const own = chosen?.length === 0 ? null : filters ? await api.get(`training/${filters}`) : overview;
  if (request !== latestCheck) return;
  byId("retrain").disabled = !choices.showStatus(own) || isRunning;
  showSchedule(byId("schedule"), schedule, { corpora, options: () => choices.common, onChange: check });
  if (overview.run && !isRunning) attempt(status, () => follow(overview.run));
  for (const job of overview.jobs) attempt(status, () => watch(job));
}

async function refresh({ offer = true } = {}) {
  const request = ++latestRefresh;
  const [listed, compared] = await Promise.all([
    api.get("versions/?with_deleted=true"),
    isAdministrator && api.get("training/reports/?page_size=100"),
    isAdministrator && check(),
    offer && offerRefresh(byId("stale")),
  ]);
  [versions, comparisons] = [listed, compared ? compared.results : []];
  if (request === latestRefresh) showVersions();
}

const refreshQuietly = () =>
  refresh({ offer: false }).catch((error) => isPassing(error) || error.status === 401 || reportError(error));

function showReports(run, first = null) {
  const title = `Report of ${when(run.created_at)}`;
  fill(
    byId("report"),
    run.reports.length > 0 && reportCard(title, run.reports, { versions, curves: run.curves }, first),
  );
}

function showComparison(report) {
  const title = `Comparison of ${when(report.created_at)}: ${report.new.name} against ${report.old.name}`;
  fill(byId("report"), reportCard(title, [report], { versions }));
}

function showOutcome(run) {
  const activate = (some, control) => {
    const corpus = corpora.find(({ id }) => id === run.for_corpus);
    const asked = { versions: some.map(({ id }) => id), corpus: run.for_corpus };
    const send = async () => (await api.post(`training/runs/${run.id}/activate/`, asked)) && announceActive(some, corpus);
    return attempt(status, send, control);
  };
  tell(outcomeNotice(run, corpora, activate), !run.for_corpus && exceptionsOf(activeOf(run)));
}

async function follow(run) {
  if (isRunning) return;
  isRunning = byId("retrain").disabled = true;
  fill(status);
  fill(byId("report"));
  try {
    run = await followRun(byId("run"), run);
  } finally {
    isRunning = false;
  }
  await refresh();
  if (isRunning) return;
  showOutcome(run);
  showReports(run);
}

/** Show the latest report or comparison, and the last run's outcome if that still needs a decision. */
async function showLatest() {
  const { results: runs } = await api.get("training/runs/?page_size=5");
  const [last, reported, compared] = [runs[0], runs.find(({ reports }) => reports.length), comparisons[0]];
  if (isRunning || byId("report").hasChildNodes()) return;
  const hasNews = status.hasChildNodes() || byId("retrain").ariaBusy === "true";
  if (last?.job.finished_at && awaitsDecision(last) && !hasNews) showOutcome(last);
  if (compared && !reported?.reports.some(({ id }) => id > compared.id)) return showComparison(compared);
  if (reported) return showReports(reported);
  const advice =
    "A run ends in a report: the old model against the new one on sentences that neither has seen, and the sentences that got better and worse.";
  fill(byId("report"), h("div", { class: "card" }, emptyState("retrain", "No report yet", advice)));
}

async function load() {
  engines = await api.get("engines/");
  if (isAdministrator) choices = new Choices(engines, () => attempt(status, check));
  await refresh();
  document.addEventListener("visibilitychange", () => document.hidden || refreshQuietly());
  if (isAdministrator) attempt(status, showLatest);
}

async function retrain() {
  if (!choices) await load();
  try {
    const run = await api.post("training/runs/", choices.options);
    attempt(status, () => follow(run));
  } catch (error) {
    // Another tab was first: its run is the one to show.
    if (error.status === 409) await check();
    if (!isRunning) throw error;
    tell(notice("info", "A retraining was under way already, so no other was started."));
  }
}

if (isAdministrator) {
  onSubmit(form, status, retrain);
  byId("upload").addEventListener("click", () => actions.upload());
}
startUp(status, load);
