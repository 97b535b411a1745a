// Asking for the metadata of a document or a sentence, and for regrouping or deleting a document.
import { ApiError, api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { button, field, h, icon, iconButton } from "../ui/dom.js";
import { count } from "../ui/wording.js";

/** Rows of keys and values. `changes()` gives only what differs, so that it undoes nothing that others have set. */
function pairsEditor(metadata) {
  const list = h("div", { class: "stack tight" });
  const add = (key = "", value = "") => {
    const name = h("input", { "aria-label": "Key", placeholder: "Key", value: key, spellcheck: "false" });
    const row = h("div", { class: "pair" }, name, h("input", { "aria-label": "Value", value, dir: "auto" }));
    row.append(iconButton("close", `Remove ${key || "this pair"}`, () => row.remove()));
    list.append(row);
    return name;
  };
  for (const pair of Object.entries(metadata)) add(...pair);
  const changes = () => {
    const typed = [...list.children].map((row) => [...row.querySelectorAll("input")].map(({ value }) => value.trim()));
    const pairs = typed.filter(([key, value]) => key || value);
    const now = new Map(pairs);
    if (now.size < pairs.length) throw new ApiError(400, { message: "Two pairs have the same key." });
    const removed = Object.keys(metadata).filter((key) => !now.has(key));
    const changed = pairs.filter(([key, value]) => metadata[key] !== value);
    return Object.fromEntries([...removed.map((key) => [key, null]), ...changed]);
  };
  const more = h(
    "div",
    {},
    button([icon("plus"), "Add metadata"], () => add().focus(), "compact"),
  );
  return { fields: [list, more], changes };
}

const nameInput = (value = "") => h("input", { name: "name", value, required: true, maxlength: 300, dir: "auto" });

export function askForDocumentDetails({ id, name, metadata }) {
  const pairs = pairsEditor(metadata);
  return ask({
    title: "Name and metadata",
    fields: [field("Name", nameInput(name)), pairs.fields],
    action: "Save",
    submit: (values) =>
      api.patch(`documents/${id}/`, { ...(values.name !== name && values), metadata: pairs.changes() }),
  });
}

export async function askForSentenceDetails({ id, position }) {
  const route = `sentences/${id}/context/`;
  const { metadata, starts_paragraph: starts } = await api.get(`${route}?around=0`);
  const { speaker = "", ...others } = metadata;
  const pairs = pairsEditor(others);
  const paragraph = h("input", { type: "checkbox", checked: starts });
  return ask({
    title: `Sentence ${position}`,
    look: Object.keys(others).length > 2 ? "large" : "",
    fields: [
      field("Speaker", h("input", { name: "speaker", value: speaker, dir: "auto" })),
      h("label", { class: "inline-field" }, paragraph, "It begins a paragraph"),
      pairs.fields,
    ],
    action: "Save",
    submit: (values) =>
      api.patch(route, {
        metadata: { ...pairs.changes(), ...(values.speaker !== speaker && { speaker: values.speaker.trim() || null }) },
        ...(paragraph.checked !== starts && { starts_paragraph: paragraph.checked }),
      }),
  });
}

export function askToRegroup(corpusId) {
  const number = (name, attributes) => h("input", { type: "number", name, min: 1, ...attributes });
  const range = [
    field("From sentence", number("first", { value: 1, required: true })),
    field("To sentence", number("last", { placeholder: "The last" })),
  ];
  return ask({
    title: "Group sentences",
    fields: [
      field("Document", nameInput(), "A new name, or that of a document to add them to."),
      h("div", { class: "field-row" }, range),
    ],
    action: "Group",
    submit: ({ last, ...values }) => api.post(`corpora/${corpusId}/documents/`, { ...values, last: last || undefined }),
  });
}

export function askToDivide({ corpus, document, position }) {
  return ask({
    title: `Begin a document at sentence ${position}`,
    fields: field("Name", nameInput(), "This sentence and the rest of its document move there."),
    action: "Move them",
    submit: ({ name }) => api.post(`corpora/${corpus}/documents/`, { name, document, first: position }),
  });
}

export function askToDeleteDocument({ id, name, counts }) {
  const text = `Its ${count(counts.total, "sentence")} go too, with everyone's graphs, links and comments. This cannot be undone.`;
  return ask({
    title: `Delete ${name}?`,
    fields: h("p", {}, text),
    action: "Delete",
    danger: true,
    submit: () => api.delete(`documents/${id}/`),
  });
}
