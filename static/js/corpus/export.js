// Choosing a format to export in, with what it cannot hold of this corpus.
import { api, query } from "../api.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h, icon } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { storage } from "../ui/storage.js";
import { count } from "../ui/wording.js";

const FORMAT_NOTES = {
  penman: ["PENMAN", "The usual AMR file"],
  jamr: ["JAMR", "With concept spans"],
  isi: ["ISI", "With word alignments"],
  ibm: ["IBM", "With alignments inline"],
  "ibm-no-isi": ["IBM, no ISI", "With an alignments line"],
  "ibm-jamr": ["IBM, as JAMR", "With node and edge lines"],
  leamr: ["LEAMR", "AMR and JSON files, zipped"],
  mrp: ["MRP", "The shared task’s JSON"],
  jsonl: ["JSON lines", "For scripts, with confidences"],
  sdp: ["SDP 2015", "Arcs between words"],
  sdp2014: ["SDP 2014", "The same, without frames"],
  conllu: ["CoNLL-U", "Enhanced dependencies"],
  umr: ["UMR", "Whole documents, with links"],
  docamr: ["DocAMR", "A graph for each document"],
  msamr: ["Multi-sentence AMR", "Links as XML, with the graphs"],
};
const SHOWN_EXAMPLES = 3;

const notesOn = (format) => FORMAT_NOTES[format] ?? [format.toUpperCase()];

/** For a manager. One who annotates blind may not have it, since it holds everyone's work. */
export function archiveLink({ id, blind }) {
  if (blind) return "ask a manager who is not annotating blind for the corpus archive.";
  return [h("a", { href: `/api/corpora/${id}/archive/`, download: "" }, "save the corpus archive"), "."];
}

function lossItem({ message, count: number, examples }) {
  const links = examples
    .slice(0, SHOWN_EXAMPLES)
    .map(({ id, position, identifier }, index) => [
      index > 0 && ", ",
      h("a", { href: `/sentences/${id}/` }, identifier || `no. ${position}`),
    ]);
  const more = number > links.length && " and others";
  // The message speaks of one record.
  const text = message.replaceAll(/\bits\b/g, "the");
  return h(
    "li",
    {},
    `${text[0].toUpperCase()}${text.slice(1)}. `,
    h("span", { class: "soft" }, `${count(number, "record")}: `, links, more),
  );
}

function report(format, { records, unparsed, next }, checked, losses) {
  const [name] = notesOn(format);
  const list = h("ul", { class: "problems" }, losses.map(lossItem));
  return [
    losses.length > 0 && h("div", { class: "card" }, notice("warn", `${name} cannot hold everything here.`), list),
    !losses.length &&
      !next &&
      notice("good", `${name} holds the graph, alignments and metadata of ${count(records, "sentence")}.`),
    next && notice("info", `Checked ${checked.toLocaleString("en")} of ${count(records, "record")} so far.`),
    unparsed > 0 && notice("info", `Left out: ${count(unparsed, "sentence")} with no graph.`),
  ];
}

/** Show the losses as each part of the corpus is checked, for as long as `wanted()`. */
async function check(slot, address, format, wanted) {
  const losses = new Map();
  let [after, checked] = [0, 0];
  fill(slot, notice("info", "Checking what this format can hold…"));
  do {
    const part = await api.get(address({ after }));
    if (!wanted()) return;
    for (const { message, count: number, examples } of part.losses) {
      const earlier = losses.get(message) ?? { count: 0, examples: [] };
      losses.set(message, { message, count: earlier.count + number, examples: [...earlier.examples, ...examples] });
    }
    [after, checked] = [part.next, checked + part.checked];
    fill(slot, report(format, part, checked, [...losses.values()]));
  } while (after);
}

/** `filters` are those of the sentence list. `title` says what they leave, if that is a document. */
export async function showExport(corpus, filters = {}, title = null) {
  const { count: documents } = await api.get(`corpora/${corpus.id}/documents/?page_size=1`);
  const formats = await api.get(`formats/${query({ documents: documents > 0 })}`);
  const losses = h("div", { class: "stack tight export-report", "aria-live": "polite" });
  const download = h("a", { class: "button primary", download: "" }, icon("download"), "Download");
  const chooseAgain = () => choose(sheet.querySelector("[name=format]:checked").value);
  const named = h("input", { type: "checkbox", checked: storage.get("export.models") === true, onchange: chooseAgain });
  const outlined = h("input", { type: "checkbox", checked: storage.get("export.documents") === true, onchange: chooseAgain });
  let latest = 0;

  function choose(format) {
    const request = ++latest;
    const options = { format, ...filters, model_versions: named.checked, documents: documents > 0 && outlined.checked };
    const address = (path, more) => `corpora/${corpus.id}/export/${path}${query({ ...options, ...more })}`;
    storage.set("export.format", format);
    storage.set("export.models", named.checked);
    storage.set("export.documents", outlined.checked);
    download.href = `/api/${address("")}`;
    const wanted = () => request === latest && losses.isConnected;
    attempt(losses, () => check(losses, (more) => address("losses/", more), format, wanted));
  }

  const usual = corpus.scheme === "umr" && documents ? "umr" : storage.get("export.format");
  const first = formats.find((format) => format === usual) ?? formats[0];
  const choice = (format) => {
    const [name, note] = notesOn(format);
    const attributes = { type: "radio", name: "format", value: format, checked: format === first };
    const input = h("input", { ...attributes, onchange: () => choose(format) });
    return h("label", {}, input, h("span", {}, name, h("small", {}, note)));
  };
  const sheet = showSheet(`Export ${title ?? `${query(filters) ? "the listed sentences of " : ""}${corpus.name}`}`, [
    h("div", { class: "export-formats", role: "radiogroup", "aria-label": "Format" }, formats.map(choice)),
    losses,
    h(
      "p",
      { class: "soft small" },
      "No format here holds states, earlier revisions, authors or comments. For those, ",
      corpus.role === "manager" ? archiveLink(corpus) : "ask a manager for the corpus archive.",
    ),
    h(
      "div",
      { class: "row" },
      h(
        "div",
        { class: "stack tight" },
        h("label", { class: "inline-field" }, named, "Name the model version of each suggestion"),
        documents > 0 && h("label", { class: "inline-field" }, outlined, "Add documents, their metadata and paragraphs"),
      ),
      button("Done", () => sheet.close(), "push"),
      download,
    ),
  ]);
  sheet.querySelector(":checked").focus();
  choose(first);
}
