import { api } from "../api.js";
import { Destination } from "../parse/destination.js";
import { ParseResult } from "../parse/result.js";
import { button, byId, fill, h, submitOnControlEnter } from "../ui/dom.js";
import { offerEngines } from "../ui/engines.js";
import { showJob } from "../ui/job.js";
import { attempt, notice, onSubmit } from "../ui/notice.js";
import { tabStorage } from "../ui/storage.js";
import { count } from "../ui/wording.js";
import { legend } from "../view/linked_view.js";

const [form, text, status, results] = ["parse-form", "text", "status", "results"].map(byId);
const destination = new Destination();

function showResults(jobId, { version, traceable, sentences }) {
  const tracer = traceable ? version.engine : null;
  const cards = sentences.map(
    (sentence, index) => new ParseResult(sentence, { job: jobId, index }, destination, tracer),
  );
  const parsed = cards.filter((card) => card.view);
  const addAll = async () => {
    for (const card of parsed) if (!(await card.add())) break;
  };
  const head = h(
    "div",
    { class: "row" },
    h("h2", {}, count(sentences.length, "sentence")),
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
}

onSubmit(form, status, async () => {
  if (!text.value.trim()) return fill(status, notice("info", "Type or paste some English first."));
  const request = { text: text.value, engine: byId("engine").value || undefined, split: !byId("by-line").checked };
  const job = await api.post("parse/?wait=2", request);
  const result = await showJob(status, job, "Parsing");
  if (!result) return;
  showResults(job.id, result);
  tabStorage.set("parse", { user: document.body.dataset.user, job: job.id, text: request.text });
});
submitOnControlEnter(form);

for (const example of document.querySelectorAll(".example")) {
  example.addEventListener("click", () => {
    text.value = example.textContent;
    form.requestSubmit();
  });
}

/** Show this tab's last parse again after a visit to another page, while the server still has it. */
async function resume() {
  const last = tabStorage.get("parse");
  if (last?.user !== document.body.dataset.user || (text.value && text.value !== last.text)) return;
  text.value = last.text;
  const job = await api.get(`jobs/${last.job}/`).catch(() => tabStorage.remove("parse"));
  if (job && !results.hasChildNodes()) showResults(job.id, job.result);
}

attempt(status, () => Promise.all([offerEngines(byId("engine"), "parse"), destination.load(), resume()]));
