// The dialog that starts an evaluation.
import { api } from "../api.js";
import { atLeast } from "../team/roles.js";
import { ask } from "../ui/dialog.js";
import { field, fill, h } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { leavingNote } from "../ui/remote.js";
import { count } from "../ui/wording.js";

const MODELS = { parse: "Parsers", generate: "Generators", align: "Aligners" };
const FILES = {
  parse: ["A file of parses", "AMR in any format. Graphs are paired with sentences by ::id, ::snt or order."],
  generate: ["A file of generated sentences", "One on each line, in the order of the corpus."],
  align: ["A file of alignments", "The gold graphs with other alignments, in any format."],
};

// A choice of either menu is the fields that it stands for.
const option = (fields, label, selected) => h("option", { value: JSON.stringify(fields), selected }, label);
const group = (label, options) => options.length > 0 && h("optgroup", { label }, options);

/** With a `task`, only what does that task. */
function sourceOptions(versions, annotators, wanted, task) {
  const fitting = (kinds) => Object.entries(kinds).filter(([each]) => !task || each === task);
  const model = ({ id, name }) => option({ version: id }, name, wanted === JSON.stringify({ version: id }));
  const person = ({ username }) =>
    option({ annotator: username }, username, wanted === JSON.stringify({ annotator: username }));
  const file = ([kind, [label]]) => option({ task: kind }, `${label}…`, wanted === JSON.stringify({ task: kind }));
  return [
    fitting(MODELS).map(([kind, label]) => group(label, versions.filter((each) => each.task === kind).map(model))),
    (!task || task === "parse") && group("Annotators", annotators.map(person)),
    group("Upload", fitting(FILES).map(file)),
  ];
}

/** The gold of the evaluation that it will stand `beside` is chosen, since only the same revisions are compared. */
function goldOptions({ corrected, reviewed, annotators }, beside) {
  const counted = (label, number) => `${label} (${count(number, "sentence")})`;
  const person = ({ username, sentences }) =>
    option({ gold_annotator: username }, counted(`${username}'s`, sentences), username === beside?.gold_annotator);
  return [
    option({}, counted("Done or reviewed", corrected)),
    reviewed > 0 && option({ reviewed_only: true }, counted("Reviewed only", reviewed), beside?.reviewed_only),
    annotators.length > 1 && annotators.map(person),
  ];
}

/** The source to begin with. Beside an evaluation, that is another model of its task, and of its engine if there is one. */
function firstSource({ version, file, beside }, versions) {
  if (file) return { task: file };
  if (!beside) return { version: Number(version) };
  const rivals = versions.filter(({ id, task }) => task === beside.task && id !== beside.version?.id);
  return { version: (rivals.find(({ engine }) => engine === beside.version?.engine) ?? rivals[0])?.id };
}

/** Gives the new evaluation, or null. `wish` may have a `corpus`, a `version`, a `file`'s task, and one to stand `beside`. */
export async function askToEvaluate(corpora, wish) {
  const [versions, engines] = await Promise.all([api.get("evaluations/versions/"), api.get("engines/")]);
  const open = corpora.filter(({ role }) => atLeast(role, "annotator"));
  const likely =
    open.find(({ id }) => id === Number(wish.corpus)) ?? open.find(({ counts }) => counts.done + counts.reviewed);
  const corpus = h(
    "select",
    { name: "corpus", required: true },
    open.map((each) => h("option", { value: each.id, selected: each === likely }, each.name)),
  );
  const [source, gold] = [h("select", { required: true, autofocus: true }), h("select")];
  const [file, fileHelp] = [h("input", { type: "file" }), h("span")];
  const [fileField, trouble] = [field("File", file, fileHelp), h("div", { class: "slot" })];

  const leaving = h("div", { class: "slot", role: "status" });

  function showFile() {
    const { task, version } = JSON.parse(source.value || "{}");
    fill(leaving, leavingNote([engines.find((engine) => engine.version.id === version)], { withExamples: true }));
    [fileField.hidden, file.required, fileHelp.textContent] = [!task, Boolean(task), FILES[task]?.[1] ?? ""];
  }

  async function showCorpus() {
    const asked = corpus.value;
    if (!asked) return fill(trouble, notice("warn", "This needs a corpus in which you are at least an annotator."));
    const found = await api.get(`corpora/${asked}/gold/`);
    if (asked !== corpus.value) return;
    const wanted = source.value || JSON.stringify(firstSource(wish, versions));
    fill(source, sourceOptions(versions, found.annotators, wanted, wish.beside?.task));
    fill(gold, goldOptions(found, wish.beside));
    const advice = "This corpus has no gold yet. Mark some sentences as done, or import an AMR file as done.";
    fill(trouble, !found.corrected && notice("warn", advice));
    showFile();
  }

  function submit() {
    const body = new FormData();
    const fields = { corpus: corpus.value, ...JSON.parse(source.value), ...JSON.parse(gold.value) };
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    if (!fileField.hidden) body.set("file", file.files[0]);
    return api.post("evaluations/", body);
  }

  source.addEventListener("change", showFile);
  corpus.addEventListener("change", () => attempt(trouble, showCorpus));
  showFile();
  await attempt(trouble, showCorpus);
  const fields = [field("Evaluate", source), leaving, fileField, field("On the corpus", corpus), field("Gold", gold), trouble];
  return ask({ title: "New evaluation", fields, action: "Evaluate", submit });
}
