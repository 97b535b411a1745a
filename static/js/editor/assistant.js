// Asking the models, which run in a worker.
import { ApiError, api, isUnfinished } from "../api.js";
import { CORPUS } from "./frame.js";
import { workOf } from "./work.js";

const WAIT_SECONDS = 10;
const PATIENCE_MS = 60_000;

/** The result of a job. It fails rather than wait for a worker that is not there. */
async function resultOf(path, body) {
  const deadline = Date.now() + PATIENCE_MS;
  let job = await api.post(`${path}?wait=${WAIT_SECONDS}`, { ...body, corpus: CORPUS });
  while (isUnfinished(job) && job.worker_alive && Date.now() < deadline)
    job = await api.get(`jobs/${job.id}/?wait=${WAIT_SECONDS}`);
  if (job.state === "done") return job.result;
  if (!isUnfinished(job)) throw new ApiError(200, { message: job.error || "The request was cancelled." });
  await api.post(`jobs/${job.id}/cancel/`);
  const cause = job.worker_alive ? "The worker is busy" : "No worker is running";
  throw new ApiError(200, { message: `${cause}, so the model cannot be asked now.` });
}

/** `subject` is `{node}`, `{span}` or `{edge}`. */
export async function alternatives(view, subject) {
  return (await resultOf("alternatives/", { ...workOf(view), ...subject })).alternatives;
}

export const redoneEdges = (view) => resultOf("redo-edges/", workOf(view));

/** Gives `{text, error, missing, added, doubts}`. */
export async function english(penman) {
  return (await resultOf("generate/", { penman, n_best: 1 })).graphs[0];
}
