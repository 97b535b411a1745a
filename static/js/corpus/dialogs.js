// Making, renaming and deleting a corpus, and adding sentences to one.
import { ApiError, api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { offerEngines } from "../ui/engines.js";
import { count } from "../ui/wording.js";

const nameField = (value = "") => field("Name", h("input", { name: "name", value, required: true }));

export function askForNewCorpus() {
  return ask({
    title: "New corpus",
    fields: nameField(),
    action: "Create",
    submit: (values) => api.post("corpora/", values),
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
    submit: (values) => api.patch(`corpora/${corpus.id}/`, values),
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
  const help = "The most useful sentences are those that the parser is least sure of: it learns most from them.";
  return ask({
    title: "Queue order",
    fields: [
      h(
        "div",
        { class: "stack tight" },
        choice("position", "In the corpus's order"),
        choice("usefulness", "Most useful first"),
      ),
      h("p", { class: "soft small" }, help),
    ],
    action: "Save",
    submit: (values) => api.patch(`corpora/${corpus.id}/`, values),
  });
}

export function askToDelete(corpus) {
  return ask({
    title: `Delete ${corpus.name}?`,
    fields: h(
      "p",
      {},
      `This deletes its ${count(corpus.counts.total, "sentence")} with every revision, and cannot be undone. Export it first to keep a copy.`,
    ),
    action: "Delete the corpus",
    danger: true,
    submit: () => api.delete(`corpora/${corpus.id}/`),
  });
}

export function askToDeleteSentence({ id, position, text }) {
  return ask({
    title: `Delete sentence ${position}?`,
    fields: h("p", {}, `“${text}” is deleted with every revision. This cannot be undone.`),
    action: "Delete the sentence",
    danger: true,
    submit: () => api.delete(`sentences/${id}/`),
  });
}

function importRequest({ file, text, engine, byLine, done, gold, listedOnly }, alignments) {
  const hasFile = Boolean(file.name);
  if (hasFile === Boolean(text.trim()))
    throw new ApiError(400, { message: `Choose a file or paste some text${hasFile ? ", not both" : ""}.` });
  const options = {
    split: !byLine,
    state: done ? "done" : "suggested",
    gold: Boolean(gold),
    listed_only: Boolean(listedOnly),
    ...(engine && { engine }),
  };
  if (!hasFile && !alignments.length) return { text, ...options };
  const data = new FormData();
  for (const [name, value] of Object.entries({ file: hasFile ? file : new File([text], "text"), ...options }))
    data.set(name, value);
  for (const each of alignments) data.append("alignments", each);
  return data;
}

/** Ask for a file or text to import into a corpus, or into a new one. Gives `{corpus, job}`. */
export async function askToImport(corpus = null) {
  const name = h("input", { name: "name", required: true });
  const suggestName = ({ target }) => (name.value ||= target.files[0]?.name.replace(/\.[^.]*$/, "") ?? "");
  const engine = h("select", { name: "engine" });
  const alignments = h("input", { type: "file", multiple: true, accept: ".json,application/json" });
  const option = (key, text) =>
    h("label", { class: "inline-field" }, h("input", { type: "checkbox", name: key }), text);
  await offerEngines(engine, "parse");
  return ask({
    title: corpus ? `Add sentences to ${corpus.name}` : "New corpus",
    fields: [
      !corpus && field("Name", name),
      field(
        "Upload a file",
        h("input", { type: "file", name: "file", onchange: suggestName }),
        "Plain text is parsed. PENMAN, JAMR, ISI, IBM, MRP and zipped LEAMR files are aligned where they need it.",
      ),
      field("Or paste text or AMR", h("textarea", { name: "text", rows: 5 })),
      h(
        "div",
        { class: "stack tight" },
        option("byLine", "The text has one sentence a line"),
        option("done", "The graphs are already right: mark them done"),
        h("label", { class: "inline-field" }, "Parse with", engine),
      ),
      h(
        "details",
        { class: "leamr-files" },
        h("summary", {}, "LEAMR alignments"),
        h(
          "div",
          { class: "stack tight" },
          field("JSON files for the AMR file above", alignments),
          option("gold", "People made these alignments: never change them"),
          option("listedOnly", "Import only the graphs that they list"),
        ),
      ),
    ],
    action: corpus ? "Import" : "Create",
    async submit(values) {
      const staysEmpty = !corpus && !values.file.name && !values.text.trim() && !alignments.files.length;
      const request = staysEmpty ? null : importRequest(values, alignments.files);
      // If the import is refused, trying again must not make a second corpus.
      corpus ??= await api.post("corpora/", { name: values.name });
      return { corpus, job: request && (await api.post(`corpora/${corpus.id}/imports/`, request)) };
    },
  });
}
