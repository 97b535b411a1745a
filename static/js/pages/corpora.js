import { api, isPassing, pause } from "../api.js";
import { askToImport } from "../corpus/import_dialog.js";
import { corpusProgress } from "../corpus/progress.js";
import { button, byId, fill, h, icon } from "../ui/dom.js";
import { attempt, badge, emptyState } from "../ui/notice.js";
import { percent } from "../ui/wording.js";

const POLL_MS = 1500;

async function create() {
  const made = await askToImport();
  if (made) location.assign(`/corpora/${made.corpus}/`);
}

function jobBadge(job) {
  if (!job.worker_alive) return badge({ label: "Waiting for a worker", icon: "alert", tone: "warn" });
  return badge({ label: `Working ${percent(job.progress)}`, icon: "clock" });
}

function row({ id, name, description, role, counts, assigned, jobs }) {
  const link = h("a", { href: `/corpora/${id}/` }, h("strong", {}, name));
  return h(
    "tr",
    {},
    h(
      "td",
      { class: "main" },
      link,
      " ",
      assigned > 0 &&
        badge({ label: `${assigned.toLocaleString("en")} assigned to you`, icon: "person", tone: "accent" }),
      jobs.slice(0, 1).map(jobBadge),
      description && h("p", { class: "soft small" }, description),
    ),
    h("td", {}, corpusProgress(counts)),
    h("td", { class: "brief optional" }, role),
  );
}

function show(corpora) {
  const head = h("tr", {}, h("th", {}, "Corpus"), h("th", {}, "Progress"), h("th", { class: "optional" }, "Your role"));
  const start = button([icon("plus"), "Make your first corpus"], () => attempt(byId("status"), create), "primary");
  const empty = emptyState(
    "corpus",
    "No corpora yet",
    "A corpus holds sentences to correct. Start one from plain text or an AMR file.",
    start,
  );
  fill(
    byId("corpora"),
    corpora.length ? h("table", {}, h("thead", {}, head), h("tbody", {}, corpora.map(row))) : empty,
  );
}

async function showUntilIdle() {
  for (;;) {
    try {
      const corpora = await api.get("corpora/");
      show(corpora);
      if (corpora.every(({ jobs }) => !jobs.length)) return;
    } catch (error) {
      if (!isPassing(error)) throw error;
    }
    await pause(POLL_MS);
  }
}

byId("create").addEventListener("click", () => attempt(byId("status"), create, byId("create")));
attempt(byId("status"), showUntilIdle);
