// How a run ended, and the offer to activate what it made.
import { button } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";
import { tryLink } from "./serving.js";
import { names } from "./words.js";

/** A version that was activated and then rolled back, or that was deleted, has had its answer. */
const isUndecided = (version) => !version.ever_active && !version.deleted;

export const activeOf = ({ versions, for_corpus: scope }) =>
  versions.filter((version) => (scope ? version.active_in.some(({ id }) => id === scope) : version.active));

/** Whether a run that ended before the page was opened is still worth telling of. */
export function awaitsDecision({ job, versions }) {
  if (job.state === "cancelled" || versions.some((version) => version.ever_active)) return false;
  return job.state === "failed" || versions.some(isUndecided);
}

function stopped({ job, versions, created_at: time }) {
  const kept = versions.filter(isUndecided);
  const rest = `It activated nothing.${kept.length ? ` It had already made ${names(kept)}.` : ""}`;
  if (job.state === "cancelled") return notice("info", `Retraining was cancelled. ${rest}`);
  return notice("bad", `The retraining of ${when(time)} failed. ${rest} ${job.error}`);
}

/** Engines may learn from different graphs, so each count is the version's own. */
function learnt({ versions, held_out: heldOut }) {
  const groups = [...Map.groupBy(versions, (version) => version.learnt)];
  const [[first, own], ...others] = groups;
  const held = heldOut ? `, with ${heldOut.toLocaleString("en")} more held out` : "";
  const rest = others.map(([number, some]) => ` On ${count(number, "sentence")}: ${names(some)}.`);
  return `Retrained on ${count(first, "sentence")}${held}: ${names(own)}.${rest.join("")}`;
}

/** `activate(versions, control)` activates some of the run's versions in one step. */
export function outcomeNotice(run, corpora, activate) {
  if (run.job.state !== "done") return stopped(run);
  const corpus = corpora.find(({ id }) => id === run.for_corpus);
  const where = corpus ? ` in ${corpus.name}` : "";
  const [active, waiting] = [activeOf(run), run.versions.filter(isUndecided)];
  const worse = waiting.filter(({ report }) => report?.verdict === "worse");
  const sound = waiting.filter((version) => !worse.includes(version));
  const text = [
    learnt(run),
    active.length > 0 && `Now active${where}: ${names(active)}.`,
    worse.length > 0 && !run.notes.some((note) => note.includes("scores below")) && `Scored worse: ${names(worse)}.`,
    ...run.notes,
  ];
  const which = sound.length === run.versions.length ? "the new models" : names(sound);
  const label = `Activate ${which}${where}`;
  const offer = button(label, ({ currentTarget }) => activate(sound, currentTarget), "primary compact");
  const words = text.filter(Boolean).join(" ");
  return notice(worse.length ? "warn" : "good", words, tryLink(active, corpus), sound.length > 0 && offer);
}
