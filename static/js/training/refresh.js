// The offer to parse again the suggestions that an earlier version made.
import { api } from "../api.js";
import { button, fill } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { listed } from "./words.js";

let isRefreshing = false;

async function refresh(slot) {
  isRefreshing = true;
  try {
    const jobs = await api.post("training/refresh/");
    let [parsed, failed] = [0, 0];
    fill(slot);
    for (const job of jobs) {
      const result = await showJob(slot, job, "Refreshing");
      if (!result) {
        await Promise.all(jobs.map(({ id }) => api.post(`jobs/${id}/cancel/`)));
        return fill(slot, notice("info", "Cancelled. The suggestions that were refreshed stay."));
      }
      [parsed, failed] = [parsed + result.parsed, failed + result.failed];
    }
    const kept = failed ? ` ${count(failed, "sentence")} could not be parsed, and kept the old one.` : "";
    fill(slot, notice("good", `Refreshed ${count(parsed, "suggestion")}.${kept}`));
  } finally {
    isRefreshing = false;
  }
}

export async function offerRefresh(slot) {
  const stale = await api.get("training/refresh/");
  if (isRefreshing) return;
  const total = stale.reduce((sum, { sentences }) => sum + sentences, 0);
  const names = [...new Set(stale.map(({ corpus }) => corpus.name))];
  const where = names.length > 3 ? count(names.length, "corpus", "corpora") : listed(names);
  const text = `${count(total, "untouched suggestion")} in ${where} came from another version. Refreshing never changes people's work.`;
  const start = ({ currentTarget }) => attempt(slot, () => refresh(slot), currentTarget);
  fill(slot, total > 0 && notice("info", text, button("Refresh suggestions", start, "compact")));
}
