import { api } from "../api.js";
import { showExplanation } from "../generate/explanation.js";
import { resultCard } from "../generate/result.js";
import { button, byId, fill, h, submitOnControlEnter } from "../ui/dom.js";
import { offerEngines } from "../ui/engines.js";
import { showJob } from "../ui/job.js";
import { attempt, explain, notice, onSubmit } from "../ui/notice.js";
import { tabStorage } from "../ui/storage.js";
import { PenmanInput } from "../view/penman.js";

const N_BEST = 8;

const [form, status, results, syntaxError] = ["generate-form", "status", "results", "syntax-error"].map(byId);
const [menu, sideBySide, explanation] = ["engine", "side-by-side", "explanation"].map(byId);
const penman = new PenmanInput({ placeholder: "(w / want-01 :ARG0 (b / boy))" });
form.prepend(penman.element);

/** Show each graph's result from each generator, and explain the first. */
function show(runs) {
  const buttons = [];
  const card = ({ version, graphs }, index) => {
    const names = [graphs.length > 1 && `Graph ${index + 1}`, runs.length > 1 && version.label].filter(Boolean);
    const explainThis = () => {
      for (const other of buttons) other.ariaPressed = other === own;
      showExplanation(explanation, graphs[index], ["Words and nodes", ...names].join(" · "));
    };
    const own = button("Explain", explainThis, "compact push explain");
    own.addEventListener("click", ({ isTrusted }) => isTrusted && explanation.scrollIntoView({ block: "nearest" }));
    if (!graphs[index].error) buttons.push(own);
    return resultCard(graphs[index], names.join(" · ") || "English", own);
  };
  const row = (_, index) => h("div", { class: "generators" }, runs.map((run) => card(run, index)));
  byId("columns").classList.toggle("side-by-side", runs.length > 1);
  fill(results, runs[0].graphs.map(row));
  fill(explanation);
  buttons[0]?.click();
}

function showSyntaxError(error) {
  penman.show(penman.text, error.body);
  fill(
    syntaxError,
    notice("bad", explain(error), error.body.line && button("Show", () => penman.goToFault(), "compact")),
  );
  penman.goToFault();
  fill(results);
  fill(explanation);
  byId("welcome").hidden = false;
}

async function generate() {
  fill(syntaxError);
  if (!penman.text.trim()) return fill(syntaxError, notice("info", "Paste a graph first, or try an example."));
  const request = {
    penman: penman.text,
    n_best: N_BEST,
    tense: byId("tense").value || undefined,
    round_trip: byId("round-trip").checked,
    explain: true,
  };
  const engines = sideBySide.checked ? [...menu.options].map(({ value }) => value) : [];
  try {
    const runs = [];
    for (const engine of engines.length ? engines : [menu.value || undefined]) {
      const run = await showJob(status, await api.post("generate/?wait=2", { ...request, engine }), "Generating");
      if (!run) return;
      runs.push(run);
    }
    byId("welcome").hidden = true;
    show(runs);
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

for (const control of [menu, sideBySide, byId("tense"), byId("round-trip")]) {
  control.addEventListener("change", () => {
    menu.disabled = sideBySide.checked;
    if (results.hasChildNodes()) form.requestSubmit();
  });
}

for (const example of document.querySelectorAll(".example")) {
  example.addEventListener("click", () => {
    penman.show(example.dataset.penman);
    form.requestSubmit();
  });
}

penman.show(tabStorage.get("generate") ?? "");
penman.input.focus();
attempt(status, () => offerEngines(menu, "generate"));
