import { api } from "../api.js";
import { Destination } from "../parse/destination.js";
import { ParseResult } from "../parse/result.js";
import { button, byId, fill, h, submitOnControlEnter } from "../ui/dom.js";
import { LiveForm } from "../ui/live_form.js";
import { ModelChoice, servedName } from "../ui/model_choice.js";
import { attempt, notice } from "../ui/notice.js";
import { startUp } from "../ui/start.js";
import { tabStorage } from "../ui/storage.js";
import { count } from "../ui/wording.js";
import { legend } from "../view/linked_view.js";

const [form, text, status, results, byLine] = ["parse-form", "text", "status", "results", "by-line"].map(byId);
const { user } = document.body.dataset;
const destination = new Destination();
const choice = new ModelChoice("parse");
// The Compare page sends a sentence whose steps are wanted.
let toStepThrough = new URLSearchParams(location.hash.slice(1)).get("steps");

function showResults(jobId, { version, traceable, sentences }, place) {
  const made = { tracer: traceable ? version.engine : null, corpus: place?.id };
  const cards = sentences.map((sentence, index) => new ParseResult(sentence, { job: jobId, index }, destination, made));
  const parsed = cards.filter((card) => card.view);
  const addAll = async () => {
    for (const card of parsed) if (!(await card.add())) break;
  };
  const head = h(
    "div",
    { class: "row" },
    h("h2", {}, count(sentences.length, "sentence")),
    h("span", { class: "soft small", id: "made-by" }, `Parsed by ${servedName(version, place)}`),
    parsed.length > 0 && destination.element,
    parsed.length > 1 && button("Add all", (event) => attempt(status, addAll, event.currentTarget)),
  );
  byId("welcome").hidden = true;
  fill(
    results,
    head,
    cards.map((card) => card.element),
    parsed.length > 0 && legend(),
  );
  for (const card of parsed) card.drawWhenNear();
  if (toStepThrough && traceable) parsed[0]?.stepThrough();
  toStepThrough = null;
}

const live = new LiveForm(form, {
  request() {
    if (text.value.trim()) return { text: text.value, engine: choice.engine, corpus: choice.corpus, split: !byLine.checked };
    fill(status, notice("info", "Type or paste some English first."));
  },
  async run(request, work) {
    const { place } = choice;
    const { id, result } = await work("parse/?wait=2", request, "Parsing");
    showResults(id, result, place);
    tabStorage.set("parse", { user, job: id, ...request });
  },
  clear() {
    fill(results);
    byId("welcome").hidden = false;
  },
});
submitOnControlEnter(form);
byLine.addEventListener("change", () => live.update());

function parse(english) {
  text.value = english;
  form.requestSubmit();
}

for (const example of document.querySelectorAll(".example"))
  example.addEventListener("click", () => parse(example.textContent));

/** Show this tab's last parse again while the server still has it, or make it anew if another version serves now. */
async function resume(last) {
  const job = await api.get(`jobs/${last.job}/`).catch(() => tabStorage.remove("parse"));
  if (text.value && text.value !== last.text) return;
  [text.value, byLine.checked] = [last.text, last.split === false];
  if (!job) return;
  if (job.result.version.id === choice.version?.id) showResults(job.id, job.result, choice.place);
  else if (!choice.leaves) form.requestSubmit();
}

startUp(status, async () => {
  const stored = tabStorage.get("parse");
  const last = stored?.user === user ? stored : null;
  await Promise.all([choice.load(() => choice.apply(live), last), destination.load()]);
  if (toStepThrough) {
    byLine.checked = true;
    parse(toStepThrough);
  } else if (last) await resume(last);
});
