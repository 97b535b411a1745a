import { api } from "../api.js";
import { corpusProgress } from "../corpus/progress.js";
import { askToRegroup } from "../documents/dialogs.js";
import { pagedList } from "../team/paged_list.js";
import { teamBadges } from "../team/status.js";
import { table } from "../team/table.js";
import { byId, fill, h } from "../ui/dom.js";
import { attempt, emptyState, stateBadge } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const SEARCH_PAUSE_MS = 200;

const { corpus: id } = byId("corpus").dataset;
const status = byId("status");
const filters = () => ({ q: byId("search").value.trim(), assigned: byId("assigned").checked });

function name({ id: document, name: text, metadata }) {
  const pairs = Object.entries(metadata).map((pair) => pair.join(": "));
  return [
    h("a", { href: `/documents/${document}/`, dir: "auto" }, text),
    pairs.length > 0 && h("p", { class: "soft small" }, pairs.join(" · ")),
  ];
}

function people({ assignees, assigned, links_assigned: links }) {
  return h("div", { class: "row" }, assignees.join(", "), teamBadges({ assigned: assigned > 0 || links }));
}

function nothing() {
  if (Object.values(filters()).some(Boolean)) return emptyState("search", "No document fits", "Try other words.");
  const advice = "Each file that is uploaded becomes one. A manager can also group the sentences that are here.";
  return emptyState("corpus", "No documents yet", advice);
}

function show({ results, count: total }) {
  const columns = [
    { title: "Document", look: "main", cell: name },
    results.some(({ assignees }) => assignees.length) && { title: "Assigned to", look: "brief optional", cell: people },
    { title: "Sentences", cell: ({ counts }) => corpusProgress(counts) },
    results.some(({ links }) => links) && { title: "Links", cell: ({ links }) => links && stateBadge(links) },
  ];
  byId("matches").textContent = count(total, "document");
  fill(byId("documents"), total ? table(columns, results) : nothing());
}

const load = pagedList(`corpora/${id}/documents/`, { filters, show });
const reload = () => attempt(status, () => load(1));
let timer;
byId("search").addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(reload, SEARCH_PAUSE_MS);
});
byId("assigned").addEventListener("change", reload);
byId("regroup")?.addEventListener("click", () => attempt(status, async () => (await askToRegroup(id)) && load()));
byId("hold-out")?.addEventListener("change", ({ target }) => {
  const { checked } = target;
  const undo = (error) => {
    target.checked = !checked;
    throw error;
  };
  attempt(status, () => api.patch(`corpora/${id}/`, { hold_out_by: checked ? "document" : "sentence" }).catch(undo));
});
window.addEventListener("pageshow", () => attempt(status, load));
