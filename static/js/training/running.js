// A run while it goes: its progress, its time left, its engines and the curve of the one in training.
import { api, followJob, isPassing } from "../api.js";
import { fill, h, icon } from "../ui/dom.js";
import { JobProgress } from "../ui/job.js";
import { count } from "../ui/wording.js";
import { runCurve } from "./curves.js";
import { duration, sameEngine } from "./words.js";

function timeLeft({ seconds_left: seconds, untimed }) {
  if (seconds === null) return "Working out the time left…";
  return `About ${duration(seconds)} left${untimed ? `, and then ${count(untimed, "more engine")}` : ""}`;
}

function step(base, { reports }) {
  const isDone = reports.some((report) => sameEngine(report.new, base));
  const name = `Fine-tuning ${base.name}`;
  return h("li", { class: `badge ${isDone ? "good" : ""}` }, icon(isDone ? "check" : "clock"), name);
}

/** Show a run in `slot` until it ends. Gives it as it then is. */
export async function followRun(slot, run) {
  const progress = new JobProgress("Retraining");
  const [time, steps, curve] = [h("strong"), h("ul", { class: "row steps" }), h("div", { class: "slot" })];
  const heldOut = run.held_out ? `, of which ${run.held_out.toLocaleString("en")} held out` : "";
  const advice = `${count(run.sentences, "sentence")}${heldOut}. You can leave this page: parsing and editing go on.`;
  const line = h("div", { class: "row small" }, time, h("span", { class: "soft push" }, advice));
  fill(slot, h("div", { class: "card padded stack tight" }, progress.element, line, steps, curve));

  const fetchRun = () => api.get(`training/runs/${run.id}/`);
  let drawn = "";
  function show(latest) {
    time.textContent = latest.job.state === "running" ? timeLeft(latest) : "";
    fill(
      steps,
      latest.bases.map((base) => step(base, latest)),
    );
    if (JSON.stringify(latest.curves) !== drawn) fill(curve, latest.curves.map(runCurve).findLast(Boolean));
    drawn = JSON.stringify(latest.curves);
  }

  show(run);
  try {
    await followJob(run.job, (job, trouble) => {
      progress.update(job, trouble);
      if (!trouble.offline) fetchRun().then(show, (error) => isPassing(error) || reportError(error));
    });
    return await fetchRun();
  } finally {
    fill(slot);
  }
}
