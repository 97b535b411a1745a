// A form whose result must always be that of its latest request.
import { api, isUnfinished } from "../api.js";
import { byId, fill } from "./dom.js";
import { showJob } from "./job.js";
import { explain, notice } from "./notice.js";

/** Ends a request's work once it is cancelled or another has taken its place. */
class Dropped extends Error {}

/**
 * `request()` gives what the controls ask for, or nothing if they ask for nothing. `run(request, work)` shows the
 * result, where `work(route, body, title)` does a job and gives it. A request that differs from the one under way
 * takes its place, and the same one again is ignored. `clear()` removes a result that no longer fits the controls.
 */
export class LiveForm {
  #form;
  #handlers;
  #current = null;

  constructor(form, handlers) {
    [this.#form, this.#handlers] = [form, handlers];
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit();
    });
  }

  get isUsed() {
    return this.#current !== null || byId("results").hasChildNodes();
  }

  /** For a control that has changed: ask again, if there is a result or one is on its way. */
  update() {
    if (this.isUsed) this.#form.requestSubmit();
  }

  /** Drop the result, and the request under way, until the user asks again. */
  reset() {
    this.#current?.stop.abort();
    this.#mark(null);
    fill(byId("status"));
    this.#handlers.clear();
  }

  async #submit() {
    const { request, run, clear } = this.#handlers;
    const asked = request();
    const key = JSON.stringify(asked);
    if (this.#current && this.#current.key === key) return;
    this.#current?.stop.abort();
    this.#mark(null);
    if (!asked) return clear();
    const stop = new AbortController();
    this.#mark({ key, stop });
    fill(byId("status"));
    try {
      await run(asked, (...job) => this.#work(stop.signal, ...job));
    } catch (error) {
      if (stop.signal.aborted) return;
      clear();
      if (!(error instanceof Dropped)) fill(byId("status"), notice("bad", explain(error)));
    } finally {
      if (!stop.signal.aborted) this.#mark(null);
    }
  }

  #mark(current) {
    this.#current = current;
    byId("results").ariaBusy = this.#form.querySelector("[type=submit]").ariaBusy = current && "true";
  }

  async #work(signal, route, body, title) {
    const job = await api.post(route, body);
    // Nobody waits for it any more, so a failure to cancel it costs only the worker's time.
    const cancel = () => isUnfinished(job) && api.post(`jobs/${job.id}/cancel/`).catch(() => {});
    if (signal.aborted) cancel();
    signal.addEventListener("abort", cancel);
    try {
      const result = !signal.aborted && (await showJob(byId("status"), job, title, { signal }));
      if (!result || signal.aborted) throw new Dropped();
      return { id: job.id, result };
    } finally {
      signal.removeEventListener("abort", cancel);
    }
  }
}
