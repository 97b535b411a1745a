// The queue of sentences that wait for the user.
import { api, query } from "../api.js";

export const LAST_WAITING = "This is the last sentence that is waiting for you.";

/** Take the next sentence: `{sentence, reason, remaining}`, where `sentence` is an id, or null if none waits. */
export const nextInQueue = (corpusId, { after = null, review = false } = {}) =>
  api.post(`corpora/${corpusId}/next/`, { after, review });

/**
 * Go to the next sentence, or to the corpus if none waits. Several annotations to review open side by side.
 * If only `options.after` still waits, stay, and give a message that says so.
 * The editor's previous and next keep to `options.order`.
 */
export async function goToNext(corpusId, options = {}) {
  const { sentence, remaining } = await nextInQueue(corpusId, options);
  if (!sentence && remaining) return LAST_WAITING;
  if (!sentence) return location.assign(`/corpora/${corpusId}/?finished=1`);
  if (!options.review) return location.assign(`/sentences/${sentence}/${query({ order: options.order, queue: "annotate" })}`);
  const { annotators } = await api.get(`sentences/${sentence}/`);
  location.assign(`/sentences/${sentence}/${annotators > 1 ? "adjudicate/" : ""}?queue=review`);
}
