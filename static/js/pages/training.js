import { api, followJob } from "../api.js";
import { versionTable } from "../training/versions.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { JobProgress } from "../ui/job.js";
import { attempt, notice, onSubmit } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";

const [form, status] = [byId("retrain-form"), byId("status")];
const isAdministrator = form !== null;
let overview = null;
let running = false;

async function activate(path, message) {
  await api.post(path);
  await refresh();
  fill(status, notice("good", message, h("a", { class: "button compact", href: "/" }, "Try a sentence")));
}

async function showVersions() {
  const versions = await api.get("versions/");
  const choose = ({ id, label }) =>
    attempt(status, () => activate(`versions/${id}/activate/`, `${label} is now active.`));
  for (const task of ["parse", "generate"]) {
    fill(
      byId(`${task}-versions`),
      versionTable(
        versions.filter((version) => version.task === task),
        isAdministrator && choose,
      ),
    );
  }
}

function obstacle() {
  if (running) return null;
  if (overview.missing_extra) return notice("warn", overview.obstacle);
  if (overview.corrected || (overview.drafts && byId("include-drafts").checked)) return null;
  const advice = "Nothing to learn from yet. Correct a sentence in the editor and mark it done, then come back.";
  return notice("info", advice, h("a", { class: "button compact", href: "/corpora/" }, "Go to the corpora"));
}

function showOverview() {
  for (const figure of ["corrected", "new", "drafts"]) byId(figure).textContent = overview[figure].toLocaleString("en");
  byId("drafts-option").hidden = !overview.drafts;
  byId("drafts-label").textContent = `Also learn from ${count(overview.drafts, "draft")}`;
  const reason = obstacle();
  fill(byId("obstacle"), reason);
  byId("retrain").disabled = running || reason !== null;
}

async function refresh() {
  [overview] = await Promise.all([isAdministrator && api.get("training/"), showVersions()]);
  if (isAdministrator) showOverview();
}

function showOutcome({ id, job, versions, sentences, created_at: started }) {
  if (job.state === "failed")
    return fill(status, notice("bad", `The retraining of ${when(started)} failed: ${job.error}`));
  if (job.state === "cancelled")
    return fill(status, notice("info", "Retraining was cancelled. The active models are as they were."));
  const names = versions.map(({ label }) => label).join(" and ");
  const start = () => attempt(status, () => activate(`training/runs/${id}/activate/`, `Now active: ${names}.`));
  const action = !versions.every(({ active }) => active) && button("Activate the new models", start, "primary compact");
  fill(status, notice("good", `Retrained on ${count(sentences, "sentence")}: ${names}.`, action));
}

async function follow(run) {
  const progress = new JobProgress("Retraining");
  const advice = h("p", { class: "soft small" }, "You can leave this page. Parsing and editing go on meanwhile.");
  fill(byId("run"), h("div", { class: "card padded stack tight" }, progress.element, advice));
  running = true;
  showOverview();
  try {
    await followJob(run.job, (job, trouble) => progress.update(job, trouble));
  } finally {
    running = false;
    fill(byId("run"));
  }
  await refresh();
  showOutcome(await api.get(`training/runs/${run.id}/`));
}

/** Show a run that is under way, or one that ended while nobody was looking and still needs a decision. */
async function resume() {
  if (overview.run) return follow(overview.run);
  const [last] = (await api.get("training/runs/?page_size=1")).results;
  if (last && last.job.state !== "cancelled" && !last.versions.some(({ active }) => active)) showOutcome(last);
}

if (isAdministrator) {
  byId("include-drafts").addEventListener("change", showOverview);
  onSubmit(form, status, async () => {
    const options = { include_drafts: byId("include-drafts").checked, from_shipped: byId("from-shipped").checked };
    await follow(await api.post("training/runs/", options));
  });
}
attempt(status, async () => {
  await refresh();
  if (isAdministrator) await resume();
});
