// A job's progress on the page.
import { ApiError, api, followJob } from "../api.js";
import { button, fill, h } from "./dom.js";
import { attempt, notice } from "./notice.js";
import { percent } from "./wording.js";

/** A progress bar with Cancel. It says when the job is stuck for want of a worker or a connection. */
export class JobProgress {
  #job;
  #stuck = null;
  #stage = h("span");
  #figure = h("span", { class: "soft small number" });
  #bar = h("progress", { max: 1, value: 0, "aria-label": "Progress" });
  #spinner = h("span", { class: "spinner" });
  #trouble = h("div", { class: "slot" });

  constructor(title, { cancellable = true } = {}) {
    const cancel = () => attempt(this.#trouble, () => api.post(`jobs/${this.#job.id}/cancel/`));
    const heading = h("div", { class: "row" }, this.#spinner, h("strong", {}, title), this.#stage, this.#figure);
    if (cancellable) heading.append(button("Cancel", cancel, "compact push"));
    this.element = h("div", { class: "job stack tight" }, heading, this.#bar, this.#trouble);
  }

  update(job, { offline = false } = {}) {
    this.#job = job;
    let stuck = null;
    if (!job.worker_alive) stuck = "No worker is running. This job is kept, and starts as soon as one does.";
    if (offline) stuck = "The connection is lost. Progress shows again when it is back.";
    if (stuck !== this.#stuck) fill(this.#trouble, stuck && notice("warn", stuck));
    this.#stuck = stuck;
    this.#spinner.hidden = this.#bar.hidden = Boolean(stuck);
    this.#stage.textContent = job.state === "queued" ? "Waiting for its turn" : job.stage;
    this.#stage.hidden = Boolean(stuck);
    this.#figure.textContent = job.progress ? percent(job.progress) : "";
    this.#bar.value = job.progress;
  }
}

/**
 * Show a job in `slot` until it ends, or until `signal` is aborted.
 * Gives its result, or null if it was cancelled; throws if it failed.
 */
export async function showJob(slot, job, title, { onUpdate, cancellable, signal } = {}) {
  const progress = new JobProgress(title, { cancellable });
  const card = h("div", { class: "card padded" }, progress.element);
  try {
    job = await followJob(job, (latest, trouble) => {
      progress.update(latest, trouble);
      if (signal?.aborted) card.remove();
      else if (!card.isConnected) slot.append(card);
      onUpdate?.(latest);
    });
  } finally {
    card.remove();
  }
  if (job.state === "failed") throw new ApiError(200, { message: `${title} failed: ${job.error}` });
  return job.state === "done" ? job.result : null;
}
