import { api } from "../api.js";
import { copyButton } from "../ui/copy.js";
import { button, byId, fill, h, submitOnControlEnter } from "../ui/dom.js";
import { offerEngines } from "../ui/engines.js";
import { showJob } from "../ui/job.js";
import { attempt, explain, notice, onSubmit } from "../ui/notice.js";
import { tabStorage } from "../ui/storage.js";
import { PenmanInput } from "../view/penman.js";

const N_BEST = 8;

const [form, status, results, syntaxError] = ["generate-form", "status", "results", "syntax-error"].map(byId);
const penman = new PenmanInput({ placeholder: "(w / want-01 :ARG0 (b / boy))" });
form.prepend(penman.element);

function candidateTable(candidates) {
  const row = ({ text, score }, index) =>
    h(
      "tr",
      {},
      h("td", { class: "number" }, index + 1),
      h("td", { class: "main" }, text),
      h("td", { class: "brief number" }, score.toFixed(2)),
    );
  const head = h(
    "tr",
    {},
    h("th", {}, "Rank"),
    h("th", {}, "Candidate"),
    h("th", { class: "number", title: "Higher is better" }, "Score"),
  );
  return h("table", { class: "candidates" }, h("thead", {}, head), h("tbody", {}, candidates.map(row)));
}

function resultCard({ text, error, candidates }, index, graphs) {
  const best = h(
    "div",
    { class: "best-row" },
    h("p", { class: "best" }, text),
    copyButton("Copy the sentence", () => text),
  );
  const heading = h("h2", { class: "soft small" }, graphs.length > 1 ? `Graph ${index + 1}` : "English");
  const body = h("div", { class: "card-body stack tight" }, heading, error ? notice("warn", error) : best);
  return h("article", { class: "card" }, body, !error && candidateTable(candidates));
}

function showSyntaxError(error) {
  penman.show(penman.text, error.body);
  fill(
    syntaxError,
    notice("bad", explain(error), error.body.line && button("Show", () => penman.goToFault(), "compact")),
  );
  penman.goToFault();
  fill(results);
  byId("welcome").hidden = false;
}

async function generate() {
  fill(syntaxError);
  if (!penman.text.trim()) return fill(syntaxError, notice("info", "Paste a graph first, or try an example."));
  const request = { penman: penman.text, engine: byId("engine").value || undefined, n_best: N_BEST };
  try {
    const result = await showJob(status, await api.post("generate/?wait=2", request), "Generating");
    if (!result) return;
    byId("welcome").hidden = true;
    fill(results, result.graphs.map(resultCard));
  } catch (error) {
    if (error.body?.code !== "bad_input") throw error;
    showSyntaxError(error);
  }
}

onSubmit(form, status, generate);
submitOnControlEnter(form);
penman.input.addEventListener("input", () => {
  fill(syntaxError);
  tabStorage.set("generate", penman.text);
});

for (const example of document.querySelectorAll(".example")) {
  example.addEventListener("click", () => {
    penman.show(example.dataset.penman);
    form.requestSubmit();
  });
}

penman.show(tabStorage.get("generate") ?? "");
penman.input.focus();
attempt(status, () => offerEngines(byId("engine"), "generate"));
