// Making, renaming, parsing and deleting a corpus.
import { api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { offerEngines } from "../ui/engines.js";
import { count } from "../ui/wording.js";
import { archiveLink } from "./export.js";

const nameField = (value = "") => field("Name", h("input", { name: "name", value, required: true }));

/** Sent with each try of one form, so that a try whose answer was lost makes nothing twice. */
export const requestKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** What another tab, or a try whose answer was lost, has deleted is deleted. */
const remove = (path) => api.delete(path).catch((error) => error.status === 404 || Promise.reject(error));

export function askForNewCorpus() {
  const key = requestKey();
  return ask({
    title: "New corpus",
    fields: nameField(),
    action: "Create",
    submit: (values) => api.post("corpora/", { ...values, key }),
  });
}

export function askToRename(corpus) {
  return ask({
    title: "Name and description",
    fields: [
      nameField(corpus.name),
      field("Description", h("textarea", { name: "description", rows: 3 }, corpus.description)),
    ],
    action: "Save",
    submit(values) {
      // Someone else may have changed the other field since this page was loaded.
      const changed = Object.entries(values).filter(([name, value]) => value !== corpus[name]);
      return api.patch(`corpora/${corpus.id}/`, Object.fromEntries(changed));
    },
  });
}

export function askForQueueOrder(corpus) {
  const choice = (value, text) =>
    h(
      "label",
      { class: "inline-field" },
      h("input", { type: "radio", name: "queue_order", value, checked: value === corpus.queue_order }),
      text,
    );
  const help =
    "Most useful: those that the parser is least sure of, which take longest to correct. " +
    "Most varied: those that cover most of the corpus's wording for the fewest corrections. Choose this to train a parser.";
  return ask({
    title: "Queue order",
    fields: [
      h(
        "div",
        { class: "stack tight" },
        choice("position", "In the corpus's order"),
        choice("usefulness", "Most useful first"),
        choice("variety", "Most varied first"),
      ),
      h("p", { class: "soft small" }, help),
    ],
    action: "Save",
    submit: (values) => api.patch(`corpora/${corpus.id}/`, values),
  });
}

/** Gives the job. */
export async function askToParseWith(corpus) {
  const engine = h("select", { name: "engine" });
  const note = h("div", { class: "slot", role: "status" });
  await offerEngines(engine, "parse", { corpus: corpus.id, note });
  const help = "It replaces every suggestion that another model made. Edits, renames and imported graphs stay.";
  return ask({
    title: "Parse with another engine",
    fields: [field("Engine", engine, help), note],
    action: "Parse",
    submit: (values) => api.post(`corpora/${corpus.id}/suggestions/`, { ...values, refresh: true }),
  });
}

export function askToDelete(corpus) {
  return ask({
    title: `Delete ${corpus.name}?`,
    fields: [
      h(
        "p",
        {},
        `This deletes its ${count(corpus.counts.total, "sentence")} with every revision, and cannot be undone.`,
      ),
      corpus.counts.total > 0 && h("p", {}, "To keep a copy that imports back whole: ", archiveLink(corpus)),
    ],
    action: "Delete the corpus",
    danger: true,
    submit: () => remove(`corpora/${corpus.id}/`),
  });
}

export function askToDeleteSentence({ id, position, text }) {
  return ask({
    title: `Delete sentence ${position}?`,
    fields: h("p", {}, `“${text}” is deleted with every revision. This cannot be undone.`),
    action: "Delete the sentence",
    danger: true,
    submit: () => remove(`sentences/${id}/`),
  });
}
