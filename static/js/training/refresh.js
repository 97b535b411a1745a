// The offer to parse again the suggestions that an earlier version made.
import { api } from "../api.js";
import { button, fill } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { corpusNames, names } from "./words.js";

let isRefreshing = false;

const goesBack = ({ version, made_by: makers }) => makers.some(({ number }) => number > version.number);

const asEarlier = (version) => (version.superseded ? { ...version, name: `an earlier ${version.name}` } : version);

async function refresh(slot) {
  isRefreshing = true;
  try {
    const jobs = await api.post("training/refresh/");
    if (!jobs.length) return fill(slot, notice("info", "Nothing is left to refresh."));
    let [parsed, failed] = [0, 0];
    const parsers = new Map();
    fill(slot);
    for (const job of jobs) {
      const result = await showJob(slot, job, "Refreshing");
      if (!result) {
        await Promise.all(jobs.map(({ id }) => api.post(`jobs/${id}/cancel/`)));
        return fill(slot, notice("info", "Cancelled. The suggestions that were refreshed stay."));
      }
      [parsed, failed] = [parsed + result.parsed, failed + result.failed];
      for (const version of result.versions ?? []) parsers.set(version.id, version);
    }
    const kept = failed ? ` ${count(failed, "sentence")} could not be parsed, and kept the old one.` : "";
    const by = parsers.size ? ` with ${names([...parsers.values()])}` : "";
    fill(slot, notice("good", `Refreshed ${count(parsed, "suggestion")}${by}.${kept}`));
  } finally {
    isRefreshing = false;
  }
}

/** What would replace what. Going back to an older version may be no gain, so it is told apart. */
function plan(stale) {
  const { version } = stale[0];
  const total = stale.reduce((sum, { sentences }) => sum + sentences, 0);
  const makers = [...new Map(stale.flatMap((each) => each.made_by).map((each) => [each.id, each])).values()];
  const where = corpusNames(stale.map(({ corpus }) => corpus));
  const leaves = version.remote ? " Their text would leave this server." : "";
  const older = stale.some(goesBack) ? "the older " : "";
  return `${count(total, "untouched suggestion")} in ${where} came from ${names(makers.map(asEarlier))}, and would be replaced by those of ${older}${version.name}, which serves there.${leaves}`;
}

export async function offerRefresh(slot) {
  const stale = await api.get("training/refresh/");
  if (isRefreshing) return;
  const plans = [...Map.groupBy(stale, ({ version }) => version.id).values()].map(plan);
  const text = `${plans.join(" ")} Refreshing never changes people's work.`;
  const start = ({ currentTarget }) => attempt(slot, () => refresh(slot), currentTarget);
  fill(slot, plans.length > 0 && notice(stale.some(goesBack) ? "warn" : "info", text, button("Refresh suggestions", start, "compact")));
}
