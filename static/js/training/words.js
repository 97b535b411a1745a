// How the Retrain page names tasks, scores and verdicts.
import { badge } from "../ui/notice.js";

const TASKS = { parse: "Parser", generate: "Generator", align: "Aligner" };
const METRICS = { smatch: "Smatch", chrf: "chrF++", alignment_f1: "Alignment F1", labelled_f1: "Labelled F1" };
const VERDICTS = {
  better: { label: "Better", icon: "check", tone: "good" },
  not_worse: { label: "Not worse", icon: "check", tone: "accent" },
  worse: { label: "Worse", icon: "alert", tone: "bad" },
  too_few: { label: "Too few to tell", icon: "help" },
};

export const taskName = (task) => TASKS[task] ?? task;
export const metricName = (metric) => METRICS[metric] ?? metric;
export const verdictBadge = (verdict) => badge(VERDICTS[verdict]);
export const listed = (names) => new Intl.ListFormat("en-GB").format(names);
export const names = (versions) => versions.map(({ name }) => name).join(", ");
export const sameEngine = (one, other) => one.task === other.task && one.engine === other.engine;

const MOST_NAMED = 4;

export function corpusNames(corpora) {
  const all = corpora.map(({ name }) => name);
  return listed(all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED - 1), `${all.length - MOST_NAMED + 1} more corpora`] : all);
}

/** A difference of scores, in points and with its sign. */
export const points = (fraction) =>
  `${fraction < 0 ? "−" : fraction > 0 ? "+" : ""}${Math.abs(fraction * 100).toFixed(1)}`;

export function duration(seconds) {
  if (seconds < 55) return `${Math.max(5, Math.round(seconds / 5) * 5)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
