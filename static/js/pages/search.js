import { api, query } from "../api.js";
import { SearchForm } from "../search/form.js";
import { introduction, showHelp } from "../search/help.js";
import { renameReport, showPastRenames } from "../search/past_renames.js";
import { askToRename } from "../search/rename.js";
import { Results } from "../search/results.js";
import { button, byId, fill, h, iconButton } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, emptyState, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const PAGE_SIZE = 25;

const form = new SearchForm();
const { corpus } = form;
const renaming = byId("status").appendChild(h("div", { class: "slot" }));
let shown = null;
let latest = 0;

const addressed = () => Object.fromEntries(new URLSearchParams(location.search));

/** Every search has an address, so that Back, bookmarks and links to colleagues work. */
function go(values, options) {
  const address = query({ corpus, ...values });
  if (address !== location.search) history.pushState(null, "", `${location.pathname}${address}`);
  return load(options);
}

async function load({ focus = false } = {}) {
  const request = ++latest;
  const { page, start, ...rest } = addressed();
  form.values = rest;
  const { values } = form;
  form.showProblem(null);
  byId("clear").hidden = !query(values);
  if (!query(values)) return show(null, introduction(go));
  byId("results").ariaBusy = "true";
  try {
    const answer = await api.get(`search/${query({ corpus, ...values, start, page, page_size: PAGE_SIZE })}`);
    if (request === latest) showAnswer(values, answer, { start, focus });
  } catch (error) {
    if (request !== latest) return;
    // After a rename, a later page may be gone.
    if (error.status === 404 && page) {
      history.replaceState(null, "", query({ corpus, ...values, start }));
      return load();
    }
    show(null, emptyState("alert", "This search could not be run", "The reason is above."));
    form.showProblem(error);
  }
}

function show(values, content, title = "Results") {
  shown = values;
  byId("results").ariaBusy = null;
  byId("total").textContent = title;
  byId("rename")?.toggleAttribute("disabled", !values);
  fill(byId("unfinished"));
  fill(byId("found"), content);
}

function showAnswer(values, answer, { start, focus }) {
  const title = `${count(answer.count, "sentence")}${start || answer.resume ? " in this part" : ""}`;
  if (answer.count) {
    const results = new Results(answer, (page) => go({ ...values, start, page }, { focus: true }));
    show(values, results.element, title);
    results.choose(0, { focus });
    // On a laptop the graph would lie below the window.
    if (results.element.getBoundingClientRect().bottom > innerHeight) form.element.scrollIntoView();
  } else {
    show(null, nothingFound(values), title);
  }
  if (!answer.resume) return;
  const text = "This pattern has too many graphs to read at once. Name a concept in it, or go on with the next part.";
  const onward = button("Search the next part", () => go({ ...values, start: answer.resume }), "compact");
  fill(byId("unfinished"), notice("warn", text, onward));
}

function nothingFound(values) {
  const senses = /^[^*|"]*\D$/.test(values.concept) && `${values.concept}-*`;
  const everywhere = corpus && h("a", { class: "button", href: `/search/${query(values)}` }, "Search all my corpora");
  const actions = [senses && button(`Try ${senses}`, () => go({ ...values, concept: senses })), everywhere];
  const advice = "A result must fit every field. A concept must fit whole: want-* finds every sense of want.";
  return emptyState("search", "Nothing fits", advice, ...actions.filter(Boolean));
}

/** Follow the job that `begin` makes, and say what came of it. */
function followRename(title, begin) {
  return attempt(renaming, async () => {
    const job = await begin();
    if (!job) return;
    fill(renaming);
    const result = await showJob(renaming, job, title);
    const rename = result && (await api.get(`search/renames/${result.rename}/`));
    const dismiss = iconButton("close", "Dismiss", () => fill(renaming));
    const cancelled = () => notice("info", "Cancelled. What was changed by then is under Past renames.", dismiss);
    fill(renaming, rename ? renameReport(rename, undo, dismiss) : cancelled());
    dismiss.focus();
    await (rename ? searchAgain(rename) : load());
  });
}

/** A search for the very name that has gone would now find nothing, so it follows the change. */
function searchAgain({ kind, undo_tried: wasUndo, counts, ...names }) {
  if (!(wasUndo ? counts.undone : counts.renamed)) return load();
  const [from, to] = wasUndo ? [names.new, names.old] : [names.old, names.new];
  const plain = (name = "") => name.replace(/^:/, "").toLowerCase();
  const values = { ...addressed(), page: "" };
  return plain(values[kind]) === plain(from) ? go({ ...values, [kind]: to }) : load();
}

const undo = ({ id }) => followRename("Undoing", () => api.post(`search/renames/${id}/undo/`));

const reopen = ({ id }) =>
  attempt(renaming, async () => {
    const dismiss = iconButton("close", "Dismiss", () => fill(renaming));
    fill(renaming, renameReport(await api.get(`search/renames/${id}/`), undo, dismiss));
    dismiss.focus();
  });

/** A new release, or a new list of frames, may find other warnings. */
async function refreshIndex(slot) {
  if (!(await api.get(`search/index/${query({ corpus })}`)).outdated) return;
  const job = await api.post("search/index/", { corpus });
  if (!(await showJob(slot, job, "Bringing the search up to date", { cancellable: false }))) return;
  // Not over what is being typed.
  const unchanged = Object.entries(form.values).every(([name, value]) => value === (addressed()[name] ?? ""));
  await Promise.all([form.loadChoices(), unchanged && load()]);
}

form.element.addEventListener("submit", (event) => {
  event.preventDefault();
  go(form.values);
});
byId("help").addEventListener("click", () => showHelp(go));
byId("clear").addEventListener("click", () => go({}).then(() => form.element.elements.q.focus()));
byId("past-renames")?.addEventListener("click", () => showPastRenames(corpus, undo, reopen));
byId("rename")?.addEventListener("click", () => followRename("Renaming", () => askToRename({ corpus, ...shown })));
window.addEventListener("popstate", () => load());
window.addEventListener("pageshow", (event) => event.persisted && load());

const upkeep = byId("status").appendChild(h("div", { class: "slot" }));
load().then(() => attempt(upkeep, () => form.loadChoices().then(() => refreshIndex(upkeep))));
