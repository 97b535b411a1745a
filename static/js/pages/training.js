import { api, isPassing, query } from "../api.js";
import { Choices } from "../training/choices.js";
import { askForCorpus, askToCompare, askToShare, askToUpload } from "../training/dialogs.js";
import { offerRefresh } from "../training/refresh.js";
import { reportCard } from "../training/report.js";
import { followRun } from "../training/running.js";
import { showSchedule } from "../training/schedule.js";
import { versionTable } from "../training/versions.js";
import { listed, taskName } from "../training/words.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, emptyState, notice, onSubmit } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";

const [form, status] = [byId("retrain-form"), byId("status")];
const isAdministrator = form !== null;
let [engines, versions, corpora] = [[], [], []];
let choices = null;
let [isRunning, latestCheck] = [false, 0];

const labels = (some) => listed(some.map(({ label }) => label));

function tell(...content) {
  fill(status, content);
  status.scrollIntoView({ block: "nearest" });
}

/** An active model that some corpus cannot use would otherwise seem to have learnt nothing. */
async function announceActive(message, ids) {
  await refresh();
  const closed = versions.filter(({ id, closed_to: shutOut }) => ids.includes(id) && shutOut.length);
  const names = [...new Set(closed.flatMap(({ closed_to: shutOut }) => shutOut.map(({ name }) => name)))];
  const share = () => attempt(status, async () => (await askToShare(closed)) && announceActive(message, ids));
  const warning = `Until shared, this does not serve ${listed(names)}: some members there are not in every corpus that it learnt from.`;
  tell(
    notice("good", message, h("a", { class: "button compact", href: "/" }, "Try a sentence")),
    closed.length > 0 && notice("warn", warning, button("Share with everyone…", share, "compact")),
  );
}

const ACTIONS = {
  async activate({ id, label }) {
    await api.post(`versions/${id}/activate/`);
    await announceActive(`${label} is now active.`, [id]);
  },
  async activateForOne(version) {
    const corpus = await askForCorpus(version, corpora);
    if (corpus) await announceActive(`${version.label} is now active in ${corpus.name}.`, []);
  },
  async rollBack({ id }, corpus = null) {
    const earlier = await api.post(`versions/${id}/roll-back/`, { corpus: corpus?.id });
    await announceActive(`${earlier.label} is active again${corpus ? ` in ${corpus.name}` : ""}.`, []);
  },
  async share(version) {
    if (version.shared) await api.post(`versions/${version.id}/share/`, { shared: false });
    else await askToShare([version]);
    await refresh();
  },
  async showReport({ run, report }) {
    showReports(await api.get(`training/runs/${run}/`), report?.id);
    byId("report").scrollIntoView({ block: "nearest" });
  },
  async compare(version) {
    const job = await askToCompare(version, versions, corpora);
    const result = job && (await watch(job, "Comparing"));
    if (!result) return;
    const report = await api.get(`training/reports/${result.report}/`);
    fill(byId("report"), reportCard(`${report.new.label} against ${report.old.label}`, [report], { versions }));
  },
  async upload() {
    const job = await askToUpload(corpora);
    const result = job && (await watch(job, "Checking the model"));
    if (!result) return;
    await refresh();
    const { label } = versions.find(({ id }) => id === result.version);
    tell(notice("good", `Added as ${label}. It loads and runs, and can now be compared or activated.`));
  },
};

function watch(job, title) {
  fill(status);
  scrollTo(0, 0);
  return showJob(status, job, title);
}

const guarded =
  (action) =>
  (...parameters) =>
    attempt(status, () => action(...parameters)).then(
      () => status.querySelector(".bad") && status.scrollIntoView({ block: "nearest" }),
    );
const actions = Object.fromEntries(Object.entries(ACTIONS).map(([name, action]) => [name, guarded(action)]));

function showVersions() {
  const place = (version) => engines.findIndex(({ task, name }) => task === version.task && name === version.engine);
  const known = versions.filter((version) => place(version) >= 0).sort((one, other) => place(one) - place(other));
  const section = ([task, own]) =>
    h(
      "section",
      { class: "card", id: `${task}-versions`, "aria-label": `${taskName(task)} versions` },
      h("h2", { class: "card-head" }, `${taskName(task)} versions`),
      versionTable(own, isAdministrator && actions),
    );
  fill(byId("versions"), [...Map.groupBy(known, ({ task }) => task)].map(section));
}

/** Bring the form's figures up to date, and follow a run that the schedule or a colleague has started. */
async function check() {
  const request = ++latestCheck;
  const [overview, schedule] = await Promise.all([api.get("training/"), api.get("training/schedule/")]);
  corpora = overview.corpora;
  choices.showCorpora(corpora);
  const { corpora: chosen, reviewed_only: reviewedOnly } = choices.common;
  const filters = query({ corpora: chosen?.join(), reviewed_only: reviewedOnly });
  const own = chosen?.length === 0 ? null : filters ? await api.get(`training/${filters}`) : overview;
  if (request !== latestCheck) return;
  byId("retrain").disabled = !choices.showStatus(own) || isRunning;
  showSchedule(byId("schedule"), schedule, { corpora, options: () => choices.common, onChange: check });
  if (overview.run && !isRunning) attempt(status, () => follow(overview.run));
}

async function refresh() {
  [versions] = await Promise.all([api.get("versions/"), isAdministrator && check(), offerRefresh(byId("stale"))]);
  showVersions();
}

function showReports(run, first = null) {
  const title = `Report of ${when(run.created_at)}`;
  fill(
    byId("report"),
    run.reports.length > 0 && reportCard(title, run.reports, { versions, curves: run.curves }, first),
  );
}

const isInUse = (version, run) =>
  run.for_corpus ? version.active_in.some(({ id }) => id === run.for_corpus) : version.active;

function showOutcome(run) {
  const { job, versions: made, notes } = run;
  if (job.state === "failed")
    return tell(
      notice(
        "bad",
        `The retraining of ${when(run.created_at)} failed, and the active models are as they were. ${job.error}`,
      ),
    );
  if (job.state === "cancelled")
    return tell(notice("info", "Retraining was cancelled. The active models are as they were."));
  const waiting = made.filter((version) => !isInUse(version, run));
  const sound = waiting.filter(({ report }) => report?.verdict !== "worse");
  const activate = guarded(async () => {
    for (const { id } of sound) await api.post(`versions/${id}/activate/`, { corpus: run.for_corpus });
    await announceActive(`Now active: ${labels(sound)}.`, run.for_corpus ? [] : sound.map(({ id }) => id));
  });
  const action = sound.length === made.length ? "Activate the new models" : `Activate ${labels(sound)}`;
  const active = made.filter((version) => isInUse(version, run));
  const worse = waiting.filter((version) => !sound.includes(version));
  const text = [
    `Retrained on ${count(run.sentences - run.held_out, "sentence")}${run.held_out ? `, with ${run.held_out} more held out` : ""}: ${labels(made)}.`,
    active.length > 0 && `Now active: ${labels(active)}.`,
    ...(notes.length ? notes : [worse.length > 0 && `${labels(worse)} scored worse.`]),
  ];
  const tone = worse.length ? "warn" : "good";
  tell(notice(tone, text.filter(Boolean).join(" "), sound.length > 0 && button(action, activate, "primary compact")));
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

/** Show the last run's report, and its outcome if that still needs a decision. */
async function showLastRun() {
  const { results: runs } = await api.get("training/runs/?page_size=5");
  const [last, reported] = [runs[0], runs.find(({ reports }) => reports.length)];
  if (isRunning) return;
  if (last && last.job.state !== "cancelled" && !last.versions.some((each) => isInUse(each, last))) showOutcome(last);
  if (reported) return showReports(reported);
  const advice =
    "A run ends in a report: the old model against the new one on sentences that neither has seen, and the sentences that got better and worse.";
  fill(byId("report"), h("div", { class: "card" }, emptyState("retrain", "No report yet", advice)));
}

attempt(status, async () => {
  engines = await api.get("engines/");
  if (isAdministrator) choices = new Choices(engines, () => attempt(status, check));
  await refresh();
  if (!isAdministrator) return;
  onSubmit(form, status, async () => {
    const run = await api.post("training/runs/", choices.options);
    attempt(status, () => follow(run));
  });
  byId("upload").addEventListener("click", () => actions.upload());
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) check().catch((error) => isPassing(error) || reportError(error));
  });
  await showLastRun();
});
