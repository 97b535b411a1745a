import { api, followJob, isPassing, query } from "../api.js";
import { askWhatToAdd } from "../scheme/derivation.js";
import { askForEntry, ENTRY_COLUMNS, entriesOf, SECTIONS, writtenName } from "../scheme/entries.js";
import { askForText, askToUpload, restoreScheme } from "../scheme/files.js";
import { showRevisions } from "../scheme/history.js";
import { languageInput, languageLabel, schemeSelect, tagOf } from "../scheme/languages.js";
import { askToAccept, askToDecline, proposalBadge, proposalStory } from "../scheme/proposals.js";
import { roleList } from "../scheme/roleset_form.js";
import { table } from "../team/table.js";
import { ask } from "../ui/dialog.js";
import { button, byId, field, fill, h, iconButton } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, emptyState, notice } from "../ui/notice.js";
import { pager } from "../ui/pager.js";
import { startUp } from "../ui/start.js";
import { count, placed } from "../ui/wording.js";

const MOST_ROWS = 300;
const MOST_PROBLEMS = 10;
const UNKNOWN = "unknown-role,unknown-value,unknown-frame,unknown-argument";
const LEXICONS = {
  english: "PropBank for English; in another language, any sense passes",
  propbank: "PropBank, whatever the language",
  own: "Only this corpus's own, and the abstract ones",
};

const { corpus, role, username } = byId("corpus").dataset;
const route = `corpora/${corpus}/scheme/`;
const isManager = role === "manager";
const status = byId("status");
let scheme = null;

const lexiconOf = ({ additions }) => additions.lexicon ?? "english";

/** Run a control's action, and show the scheme as it then is, also if someone else was quicker. */
const acting =
  (action) =>
  ({ currentTarget }) => {
    const run = async () => {
      fill(status);
      try {
        report(await action());
      } finally {
        await refresh();
      }
    };
    return attempt(status, run, currentTarget);
  };

const send = (changes) => api.patch(route, { changes });

/** Say what an answer of the API has changed. */
function report(answer) {
  if (answer?.summary === undefined) return;
  const { summary, problems } = answer;
  const listed = problems.slice(0, MOST_PROBLEMS).map((each) => h("li", {}, `${each.file}: ${placed(each)}`));
  if (problems.length > MOST_PROBLEMS) listed.push(h("li", {}, "and more"));
  const leftOut = listed.length > 0 && [" These were left out:", h("ul", {}, listed)];
  const text = summary ? `${summary}.` : "The scheme had all this already.";
  fill(status, notice(leftOut ? "warn" : "good", [text, leftOut]));
}

function askForSettings() {
  const seen = { language: scheme.language, scheme: scheme.extends };
  const [language, list] = languageInput({ value: languageLabel(scheme.language), required: true });
  const option = ([value, text]) => h("option", { value, selected: value === lexiconOf(scheme) }, text);
  return ask({
    title: "Language and scheme",
    fields: [
      field("Language", language, "A name, or a tag such as nv. English models and checks run only on English."),
      list,
      field("Built on", schemeSelect(scheme.extends), "Graphs that are there stay as they are."),
      field("Rolesets", h("select", { name: "lexicon" }, Object.entries(LEXICONS).map(option))),
    ],
    action: "Save",
    async submit(typed) {
      const wanted = Object.entries({ language: tagOf(typed.language), scheme: typed.scheme });
      await api.patch(`corpora/${corpus}/`, Object.fromEntries(wanted.filter(([name, value]) => value !== seen[name])));
      if (typed.lexicon !== lexiconOf(scheme)) await api.patch(route, { lexicon: typed.lexicon });
    },
  });
}

async function derive() {
  const found = await showJob(status, await api.post(`${route}derivations/`), "Reading the graphs");
  if (found?.changes.length) return askWhatToAdd(found, send);
  const none = "No graph that people made or imported uses anything that the scheme lacks.";
  if (found) fill(status, notice("info", none));
}

function ownControls(entry) {
  const name = writtenName(entry);
  const edit = acting(() => askForEntry(entry, send));
  const drop = acting(() => send([{ ...entry, value: null, was: entry.value }]));
  return h(
    "div",
    { class: "entry-controls" },
    SECTIONS[entry.section].form && iconButton("pencil", `Change ${name}`, edit),
    iconButton("bin", `Delete ${name}`, drop),
  );
}

function inheritedControls(entry) {
  const { section, name } = entry;
  if (!SECTIONS[section].form || section === "reifications") return null;
  const own = scheme.additions.attributes?.[name];
  const addValues = acting(() => askForEntry({ section, name, value: own }, send));
  const withdraw = acting(() => send([{ section: "remove", name: writtenName(entry), value: true }]));
  return h(
    "div",
    { class: "entry-controls" },
    section === "attributes" && iconButton("plus", `Add values to ${writtenName(entry)}`, addValues),
    iconButton("minus", `Withdraw ${writtenName(entry)}`, withdraw),
  );
}

function entryTable(entries, controls) {
  const wanted = byId("filter").value.trim().toLowerCase();
  const fits = (entry) => `${writtenName(entry)} ${JSON.stringify(entry.value)}`.toLowerCase().includes(wanted);
  const found = entries.filter(fits);
  const columns = [...ENTRY_COLUMNS, isManager && { title: "Actions", unseen: true, cell: controls }];
  const rest = found.length - MOST_ROWS;
  const foot = found.length ? `And ${rest.toLocaleString("en")} more: filter to find them.` : "None fits the filter.";
  return [
    found.length > 0 && table(columns, found.slice(0, MOST_ROWS)),
    (rest > 0 || !found.length) && h("p", { class: "card-foot soft small" }, foot),
  ];
}

function showEntries() {
  const [own, removed] = [entriesOf(scheme.additions), new Set(scheme.additions.remove)];
  const advice = isManager
    ? "Add the rolesets, roles and values that your project needs. Checks, completion and search then know them."
    : "An annotator can propose a roleset from the editor.";
  fill(byId("own"), own.length ? entryTable(own, ownControls) : emptyState("graph", "Nothing added yet", advice));
  const inherited = entriesOf(scheme.inherited).filter((entry) => !removed.has(writtenName(entry)));
  if (byId("built-in").open) fill(byId("inherited"), entryTable(inherited, inheritedControls));
}

function showScheme() {
  const base = scheme.extends.toUpperCase();
  byId("language").textContent = languageLabel(scheme.language);
  byId("extends").textContent = base;
  byId("lexicon").textContent = LEXICONS[lexiconOf(scheme)];
  byId("inherited-title").textContent = `From ${base}`;
  showEntries();
  // The banner tells of a lost connection.
  showUnknown(scheme).catch((error) => isPassing(error) || reportError(error));
}

/** The count comes from the search index, which takes a while to follow a change. */
async function showUnknown(shown) {
  if ((await api.get(`search/index/${query({ corpus })}`)).outdated) {
    fill(byId("unknown"));
    await followJob(await api.post("search/index/", { corpus }), () => {});
  }
  const { unknown } = await api.get(route);
  if (shown !== scheme) return;
  const lacking = `${count(unknown, "graph uses", "graphs use")} something that the scheme lacks.`;
  const find = h("a", { class: "button compact", href: `/search/${query({ corpus, warning: UNKNOWN })}` }, "Find them");
  const offer = isManager && button("Derive from the corpus…", acting(derive), "compact");
  fill(byId("unknown"), unknown > 0 && notice("info", lacking, find, offer));
}

function proposalControls(proposal) {
  if (proposal.state !== "open") return proposalBadge(proposal);
  const control = (label, action, look = "") => {
    const element = button(label, acting(action), `compact ${look}`);
    element.ariaLabel = `${label} ${proposal.name}`;
    return element;
  };
  const controls = isManager
    ? [control("Accept", () => askToAccept(proposal), "primary"), control("Decline", () => askToDecline(proposal))]
    : [
        proposalBadge(proposal),
        proposal.author === username && control("Withdraw", () => api.delete(`proposals/${proposal.id}/`)),
      ];
  return h("div", { class: "entry-controls" }, controls);
}

function proposalText(proposal) {
  const { description, roles, sentence } = proposal;
  const link = sentence && h("a", { href: `/sentences/${sentence.id}/`, dir: "auto" }, sentence.text);
  return [
    h("p", {}, description, description && " — ", roleList(roles)),
    h("p", { class: "soft" }, proposalStory(proposal), " ", link),
  ];
}

async function showProposals(page = 1) {
  const list = (filters) => api.get(`corpora/${corpus}/proposals/${query(filters)}`);
  const [open, all] = await Promise.all([list({ state: "open", page_size: 100 }), list({ page, page_size: 5 })]);
  const rows = [...open.results, ...all.results.filter(({ state }) => state !== "open")];
  const columns = [
    { title: "Name", look: "entry-name", cell: ({ name }) => h("bdi", {}, name) },
    { title: "Meaning", look: "main small", cell: proposalText },
    { title: "Answer", unseen: true, cell: proposalControls },
  ];
  const turnTo = (other) => attempt(status, () => showProposals(other));
  byId("proposed").hidden = !all.count;
  fill(byId("proposals"), table(columns, rows), all.count > open.count && pager(all, turnTo));
  if (isManager) fill(byId("proposals-waiting"), open.count > 0 && String(open.count));
}

async function refresh() {
  [scheme] = await Promise.all([api.get(route), showProposals()]);
  showScheme();
}

async function restore(revision, latest) {
  report(await restoreScheme(corpus, revision.id, latest.id));
  await refresh();
}

const ACTIONS = { settings: askForSettings, upload: () => askToUpload(corpus), derive, text: () => askForText(corpus) };
for (const [name, action] of Object.entries(ACTIONS)) byId(name)?.addEventListener("click", acting(action));
for (const control of document.querySelectorAll("[data-section]"))
  control.addEventListener(
    "click",
    acting(() => askForEntry({ section: control.dataset.section }, send)),
  );
byId("history").addEventListener("click", () =>
  showRevisions(`${route}revisions/`, { action: "Go back to this", choose: isManager && restore }),
);
byId("filter").addEventListener("input", () => {
  byId("built-in").open ||= Boolean(byId("filter").value);
  if (scheme) showEntries();
});
byId("built-in").addEventListener("toggle", () => scheme && showEntries());
startUp(status, refresh);
