import { showExplanation } from "../generate/explanation.js";
import { resultCard } from "../generate/result.js";
import { button, byId, fill, h, submitOnControlEnter } from "../ui/dom.js";
import { LiveForm } from "../ui/live_form.js";
import { ModelChoice, servedName } from "../ui/model_choice.js";
import { explain, notice } from "../ui/notice.js";
import { startUp } from "../ui/start.js";
import { tabStorage } from "../ui/storage.js";
import { PenmanInput } from "../view/penman.js";

const N_BEST = 8;

const [form, status, results, syntaxError] = ["generate-form", "status", "results", "syntax-error"].map(byId);
const [menu, sideBySide, explanation] = ["engine", "side-by-side", "explanation"].map(byId);
const penman = new PenmanInput({ placeholder: "(w / want-01 :ARG0 (b / boy))" });
const choice = new ModelChoice("generate");
form.prepend(penman.element);

/** Show each graph's result from each generator, and explain the first. */
function show(runs, { tense, round_trip: roundTrip }, place) {
  const buttons = [];
  const card = ({ version, graphs }, index) => {
    const names = [graphs.length > 1 && `Graph ${index + 1}`, servedName(version, place)].filter(Boolean);
    const settings = [tense && `${tense} tense`, roundTrip && "ranked by round trip"].filter(Boolean);
    const explainThis = () => {
      for (const other of buttons) other.ariaPressed = other === own;
      showExplanation(explanation, graphs[index], ["Words and nodes", ...names].join(" · "));
    };
    const own = button("Explain", explainThis, "compact push explain");
    own.addEventListener("click", ({ isTrusted }) => isTrusted && explanation.scrollIntoView({ block: "nearest" }));
    if (!graphs[index].error) buttons.push(own);
    return resultCard(graphs[index], [...names, ...settings].join(" · "), own);
  };
  const row = (_, index) => h("div", { class: "generators" }, runs.map((run) => card(run, index)));
  byId("columns").classList.toggle("side-by-side", runs.length > 1);
  fill(results, runs[0].graphs.map(row));
  fill(explanation);
  buttons[0]?.click();
}

function clear() {
  fill(results);
  fill(explanation);
  byId("welcome").hidden = false;
}

function showSyntaxError(error) {
  penman.show(penman.text, error.body);
  fill(
    syntaxError,
    notice("bad", explain(error), error.body.line && button("Show", () => penman.goToFault(), "compact")),
  );
  penman.goToFault();
  clear();
}

function request() {
  fill(syntaxError);
  if (!penman.text.trim()) return fill(syntaxError, notice("info", "Paste a graph first, or try an example."));
  return {
    penman: penman.text,
    n_best: N_BEST,
    tense: byId("tense").value || undefined,
    round_trip: byId("round-trip").checked,
    explain: true,
    corpus: choice.corpus,
    engines: sideBySide.checked && menu.length ? [...menu.options].map(({ value }) => value) : [choice.engine],
  };
}

async function run({ engines, ...asked }, work) {
  const { place } = choice;
  try {
    const runs = [];
    for (const engine of engines) runs.push((await work("generate/?wait=2", { ...asked, engine }, "Generating")).result);
    byId("welcome").hidden = true;
    show(runs, asked, place);
  } catch (error) {
    // The place of a fault means nothing in a text that has changed since.
    if (error.body?.code !== "bad_input" || asked.penman !== penman.text) throw error;
    showSyntaxError(error);
  }
}

const live = new LiveForm(form, { request, run, clear });
submitOnControlEnter(form);
penman.input.addEventListener("input", () => {
  fill(syntaxError);
  tabStorage.set("generate", penman.text);
});

for (const control of [sideBySide, byId("tense"), byId("round-trip")]) {
  control.addEventListener("change", () => {
    menu.disabled = sideBySide.checked;
    if (control === sideBySide) choice.apply(live);
    else live.update();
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
startUp(status, () => choice.load(() => choice.apply(live)));
