// Asking for files or text to import, into a corpus or into a new one.
import { ApiError, api } from "../api.js";
import { LanguageChoices } from "../scheme/import_choices.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { offerEngines } from "../ui/engines.js";
import { requestKey } from "./dialogs.js";
import { TableChoices } from "./table_choices.js";

const ARCHIVE_NAME = /\.amrweb\b|^corpus\b.*\.jsonl$/;

const option = (key, text) => h("label", { class: "inline-field" }, h("input", { type: "checkbox", name: key }), text);

function importRequest({ text, engine, byLine, done, gold, listedOnly, team }, files, alignments, more) {
  if (files.length > 0 === Boolean(text.trim()))
    throw new ApiError(400, { message: `Choose a file or paste some text${files.length ? ", not both" : ""}.` });
  const options = {
    split: !byLine,
    state: done ? "done" : "suggested",
    gold: Boolean(gold),
    listed_only: Boolean(listedOnly),
    team: Boolean(team),
    ask: true,
    ...(engine && { engine }),
    ...more,
  };
  if (!files.length && !alignments.length) return { text, ...options };
  const data = new FormData();
  for (const [name, value] of Object.entries(options)) data.set(name, value);
  for (const each of files.length ? files : [new File([text], "text")]) data.append("file", each);
  for (const each of alignments) data.append("alignments", each);
  return data;
}

/** A corpus goes on with the parser that it began with. */
async function engineMenu(corpus, note) {
  const menu = h("select", { name: "engine" });
  const [used, engines] = await Promise.all([
    corpus ? api.get(`corpora/${corpus.id}/suggestions/`) : [],
    api.get(corpus ? `engines/?corpus=${corpus.id}` : "engines/"),
  ]);
  const choose = (wanted) => offerEngines(menu, "parse", { corpus: corpus?.id, engines, wanted, note });
  await choose(used[0]?.engine);
  return { menu, engines, choose };
}

/** Gives `{corpus, job}`: the corpus's id, and null for the job if a new corpus stays empty. */
export async function askToImport(corpus = null) {
  const key = requestKey();
  const name = h("input", { name: "name", required: true, maxlength: 200 });
  const team = h("div", { hidden: true }, option("team", "Give the archive’s members their roles here too"));
  const table = new TableChoices();
  let suggested = "";
  const onchange = ({ target }) => {
    const isOwnName = name.value !== suggested;
    suggested = target.files[0]?.name.replace(/(\.amrweb)?\.[^.]*$/, "") ?? "";
    if (!isOwnName || !name.value) name.value = suggested;
    team.hidden = ![...target.files].some((file) => ARCHIVE_NAME.test(file.name));
    table.offerFor(target.files);
  };
  const files = h("input", { type: "file", name: "file", multiple: true, onchange });
  const alignments = h("input", { type: "file", multiple: true, accept: ".json,application/json" });
  const leaving = h("div", { class: "slot", role: "status" });
  const parsers = await engineMenu(corpus, leaving);
  const languages = new LanguageChoices(corpus, parsers);
  const help =
    "One or several, or a ZIP. Plain text and tables (CSV, Excel, JSONL) are parsed, files of graphs are aligned where they need it, and a corpus archive comes back whole.";
  return ask({
    title: corpus ? `Add sentences to ${corpus.name}` : "New corpus",
    fields: [
      !corpus && field("Name", name),
      field("Upload a file", files, help),
      field("Or paste text or AMR", h("textarea", { name: "text", rows: 5 })),
      h(
        "div",
        { class: "stack tight" },
        team,
        option("byLine", "The text has one sentence a line"),
        languages.unparsed,
        option("done", "The graphs are already right: mark them done"),
        h("label", { class: "inline-field" }, "Parse with", parsers.menu),
        leaving,
      ),
      table.details,
      languages.details,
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
      corpus?.counts.total > 0 && h("p", { class: "soft small" }, "You are asked before any graph is replaced."),
    ],
    action: corpus ? "Import" : "Create",
    async submit(values) {
      const fresh = corpus ? {} : { name: values.name, key };
      if (!corpus && !files.files.length && !values.text.trim() && !alignments.files.length)
        return { corpus: (await api.post("corpora/", { ...fresh, ...languages.settings })).id, job: null };
      const more = { ...fresh, ...languages.options, ...table.options };
      const request = importRequest(values, files.files, alignments.files, more);
      const job = await api.post(corpus ? `corpora/${corpus.id}/imports/` : "imports/", request);
      return { corpus: job.corpus, job };
    },
  });
}
