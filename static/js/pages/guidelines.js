import { api } from "../api.js";
import { rendered } from "../scheme/guidelines.js";
import { showRevisions } from "../scheme/history.js";
import { byId, fill, h, submitOnControlEnter } from "../ui/dom.js";
import { attempt, emptyState, notice, onSubmit } from "../ui/notice.js";
import { startUp } from "../ui/start.js";
import { storage } from "../ui/storage.js";
import { when } from "../ui/wording.js";

const { corpus, role } = byId("corpus").dataset;
const route = `corpora/${corpus}/guidelines/`;
const draftKey = `guidelines.${document.body.dataset.user}.${corpus}`;
const [status, form, text] = [byId("status"), byId("writing"), byId("text")];
let [saved, base] = [null, null];

function show(guidelines) {
  saved = guidelines;
  const advice =
    role === "manager"
      ? "Write down your project's decisions. Annotators open them beside the graph with F1."
      : "A manager of this corpus can write them.";
  const { revision, html } = guidelines;
  const changed = revision && `Changed ${when(revision.created_at)}${revision.author ? ` by ${revision.author}` : ""}`;
  fill(
    byId("reading"),
    html
      ? [h("div", { class: "guidelines" }, rendered(html)), h("p", { class: "soft small" }, changed)]
      : emptyState("corpus", "No guidelines yet", advice),
  );
}

function setWriting(isWriting) {
  [form.hidden, byId("reading").hidden, byId("edit").hidden] = [!isWriting, isWriting, isWriting];
  byId("theirs-field").hidden = true;
}

const keepDraft = () => storage.set(draftKey, { base, text: text.value });

function write(draft) {
  [base, text.value] = [draft.base, draft.text];
  setWriting(true);
  text.focus();
}

function stopWriting() {
  storage.remove(draftKey);
  setWriting(false);
  byId("edit").focus();
}

async function save() {
  try {
    show(await api.put(route, { text: text.value, base }));
  } catch (error) {
    if (error.status !== 409) throw error;
    show(await api.get(route));
    [base, byId("theirs").value, byId("theirs-field").hidden] = [saved.revision.id, saved.text, false];
    throw error;
  }
  stopWriting();
  fill(status, notice("good", saved.merged ? "Saved, together with what someone else changed meanwhile." : "Saved."));
}

async function edit() {
  fill(status);
  show(await api.get(route));
  write({ base: saved.revision?.id ?? null, text: saved.text });
}

async function writeFrom(revision, latest) {
  if (!form.hidden && text.value !== saved.text && !confirm("Replace the text that you have not saved?")) return;
  write({ base: latest.id, text: (await api.get(`${route}?revision=${revision.id}`)).text });
  fill(status, notice("info", `This is the text of ${when(revision.created_at)}. Save it to bring it back.`));
}

if (role === "manager") {
  byId("edit").addEventListener("click", () => attempt(status, edit, byId("edit")));
  byId("history").addEventListener("click", () =>
    showRevisions(`${route}revisions/`, { action: "Open", choose: writeFrom }),
  );
  byId("discard").addEventListener("click", () => {
    if (text.value !== saved.text && !confirm("Discard your changes?")) return;
    fill(status);
    stopWriting();
  });
  text.addEventListener("input", keepDraft);
  submitOnControlEnter(form);
  onSubmit(form, status, save);
}

startUp(status, async () => {
  show(await api.get(route));
  const draft = role === "manager" && storage.get(draftKey);
  if (!draft || draft.text === saved.text) return;
  write(draft);
  fill(status, notice("info", "Here is what you had written and not saved."));
});
