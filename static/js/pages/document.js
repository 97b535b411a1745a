import { api } from "../api.js";
import { showExport } from "../corpus/export.js";
import { corpusProgress } from "../corpus/progress.js";
import {
  askForDocumentDetails,
  askForSentenceDetails,
  askToDeleteDocument,
  askToDivide,
} from "../documents/dialogs.js";
import { Linker } from "../documents/linker.js";
import { askToJoin, askToReword, askToSplit } from "../documents/mend_dialogs.js";
import { DocumentText, editorAddress } from "../documents/text.js";
import { quietly } from "../editor/background.js";
import { askToAssign, mayBeAssigned, planText } from "../team/assigning.js";
import { pagedList } from "../team/paged_list.js";
import { ask } from "../ui/dialog.js";
import { byId, fill, h } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, notice } from "../ui/notice.js";
import { startUp } from "../ui/start.js";

const PAGE_SIZE = 200;

const { document: id, corpus, role } = byId("reading").dataset;
const parameters = new URLSearchParams(location.search);
const status = byId("status");
const text = new DocumentText(byId("text"), sentenceMenu);
const more = [
  { id: "suggest", run: suggestAgain, edits: true },
  { id: "lift", run: lift, edits: true },
];
const linker = new Linker({ documentId: id, role, text, turnTo, more });
let about = null;
let shown = "";

const loadPage = pagedList(`documents/${id}/sentences/`, {
  filters: () => ({ page_size: PAGE_SIZE }),
  show({ results }) {
    // Drawing the same text afresh would take the focus away.
    if (JSON.stringify(results) !== shown) text.show(results);
    shown = JSON.stringify(results);
    linker.render();
  },
});

/** A document's positions may have gaps, so a sentence is on the page that they suggest or on an earlier one. */
async function turnTo(position) {
  const last = Math.ceil(about.counts.total / PAGE_SIZE);
  let page = Math.min(Math.floor(Math.max(position - about.first, 0) / PAGE_SIZE) + 1, last);
  do await loadPage(page--);
  while (page > 0 && text.sentences[0].position > position);
}

async function loadDocument() {
  about = await api.get(`documents/${id}/`);
  byId("name").textContent = about.name;
  fill(byId("progress"), corpusProgress(about.counts));
  const pair = ([key, value]) => h("div", {}, h("dt", {}, key), h("dd", { dir: "auto" }, value));
  fill(byId("metadata"), Object.entries(about.metadata).map(pair));
  for (const side of ["previous", "next"]) {
    const link = byId(`${side}-document`);
    link.ariaDisabled = !about[side];
    if (about[side]) link.href = `/documents/${about[side]}/`;
  }
}

const refresh = () => Promise.all([loadDocument(), loadPage(), linker.work.load()]);

async function follow(job, title) {
  await showJob(byId("job"), job, title, { cancellable: false });
  await refresh();
}

const suggest = async () => follow(await api.post(`documents/${id}/links/suggestions/`), "Suggesting chains");

async function suggestAgain() {
  await linker.work.flush();
  await suggest();
  const { revision } = linker.work.status;
  if (revision?.annotator) linker.say("The links here stay. Compare them with the model's to take any of those.");
  else if (revision?.origin === "import") linker.say("The imported links stay.");
}

async function lift() {
  const fields = h(
    "p",
    {},
    "Nobody will be waited for, and drafts stay. Sentences that are blind still hide the links.",
  );
  const submit = () => api.delete(`documents/${id}/links/assignments/`);
  if (await ask({ title: "Take back the links' assignments?", fields, action: "Take them back", submit }))
    await refresh();
}

function sentenceMenu(sentence) {
  const item = (label, dialog) => {
    const act = async () => {
      await linker.work.flush();
      const answer = await dialog(sentence);
      if (answer) await refresh();
      if (answer?.job) await follow(answer.job, "Parsing");
    };
    return h("button", { type: "button", onclick: () => attempt(status, act) }, label);
  };
  return [
    h("a", { href: editorAddress(sentence) }, "Open in the editor"),
    linker.mayEdit && [
      item("Mend the text…", askToReword),
      item("Split…", () => askToSplit(sentence, sentence.tokens)),
      item("Join with the next…", askToJoin),
      item("Speaker, paragraph, metadata…", askForSentenceDetails),
    ],
    role === "manager" && sentence.position !== about.first && item("Begin a document here…", askToDivide),
  ];
}

const ACTIONS = {
  details: async () => (await askForDocumentDetails(about)) && loadDocument(),
  async export() {
    await linker.work.flush();
    await showExport(await api.get(`corpora/${corpus}/`), { document: id }, about.name);
  },
  async assign() {
    const { people } = await api.get(`corpora/${corpus}/progress/`);
    const plan = await askToAssign(corpus, people.filter(mayBeAssigned), about);
    if (!plan) return;
    fill(status, notice("info", planText(plan)));
    await refresh();
  },
  delete: async () => (await askToDeleteDocument(about)) && location.assign(`/corpora/${corpus}/documents/`),
};

async function start() {
  await Promise.all([loadDocument().then(() => turnTo(Number(parameters.get("at")))), linker.work.load()]);
  byId(location.hash.slice(1))?.scrollIntoView({ block: "center" });
  if (parameters.has("compare")) await linker.compare();
  const { can_suggest: canSuggest, versions } = linker.work.status;
  // A long one is more often a collection of sentences than a text.
  const isShort = about.counts.total > 1 && about.counts.total <= PAGE_SIZE;
  const isParsed = text.sentences.every(({ state, error }) => state !== "unparsed" || error);
  if (linker.mayEdit && canSuggest && !versions.length && isParsed && isShort)
    attempt(status, suggest);
}

const started = startUp(status, start);
for (const [name, action] of Object.entries(ACTIONS)) {
  byId(name)?.addEventListener("click", () => attempt(status, action, byId(name)));
}
// Leaving by a link waits for the save, which the page's end would cut off.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]:not([download])");
  if (!link || !linker.work.isUnsaved || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  attempt(status, () => linker.work.flush().then(() => location.assign(link.href)));
});
// The graphs may have been edited in another tab, or before the user came back.
const catchUp = () => quietly(started.then(() => (document.hidden ? linker.work.flush() : refresh())));
document.addEventListener("visibilitychange", catchUp);
