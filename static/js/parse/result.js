// One parsed sentence on the Parse page.
import { api, query } from "../api.js";
import { reviewedNotice } from "../editor/reviewed.js";
import { button, fill, h, icon } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, notice } from "../ui/notice.js";
import { storage, tabStorage } from "../ui/storage.js";
import { LinkedView } from "../view/linked_view.js";
import { isWordGraph } from "../view/links.js";
import { addedWords } from "./destination.js";
import { Stepper } from "./stepper.js";

export class ParseResult {
  #source;
  #destination;
  #corpus;
  #stepsButton;
  #english = h("div", { class: "slot english", role: "status" });
  #linked = new LinkedView({ belowWords: this.#english });
  #outcome = h("div", { class: "row push", role: "status" });
  #steps = h("div", { class: "slot" });
  #stepper = null;

  /**
   * `source` names the result to the server: `{job, index}`. `tracer` is the engine, if it can show its steps, and
   * `corpus` the id of the one whose model it was.
   */
  constructor({ text, view, error, reviewed }, source, destination, { tracer, corpus }) {
    [this.view, this.#source, this.#destination] = [view, source, destination];
    const add = button([icon("plus"), "Add to corpus"], () => attempt(this.#outcome, () => this.add(), add), "compact");
    const back = button(
      [icon("speech"), "Back to English"],
      () => attempt(this.#english, () => this.#generate(), back),
      "compact",
    );
    const toggle = () => attempt(this.#steps, () => this.#toggleSteps(steps, tracer), steps);
    const steps = button([icon("right"), "Step through"], toggle, "compact");
    steps.ariaExpanded = "false";
    [this.#corpus, this.#stepsButton] = [corpus, steps];
    const send = () => tabStorage.set("compare", { user: document.body.dataset.user, text, corpus });
    const compare = h("a", { href: "/compare/", class: "button compact", onclick: send }, icon("compare"), "Compare parsers");
    const head = h(
      "div",
      { class: "card-head" },
      h("h3", {}, `Sentence ${source.index + 1}`),
      this.#outcome,
      tracer && steps,
      compare,
      add,
      view && !isWordGraph(view) && back,
    );
    const content = view
      ? [head, reviewed && h("div", { class: "card-body" }, reviewedNotice(reviewed)), this.#steps, this.#linked.element]
      : h("div", { class: "card-body" }, notice("warn", `“${text}” could not be parsed: ${error}`));
    this.element = h("article", { class: "card result", "aria-label": text }, content);
  }

  /** A long text has many graphs, so each is drawn only as it comes near the window. */
  drawWhenNear() {
    this.#linked.words.show(this.view);
    const draw = (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      this.#linked.show(this.view);
    };
    const observer = new IntersectionObserver(draw, { rootMargin: "200%" });
    observer.observe(this.element);
  }

  stepThrough() {
    this.#stepsButton.click();
  }

  /** Add the parse to the chosen corpus. False if the user cancelled. */
  async add() {
    const corpus = await this.#destination.corpus();
    if (!corpus) return false;
    const sentence = await api.post(`corpora/${corpus.id}/sentences/`, this.#source);
    const link = h("a", { href: `/sentences/${sentence.id}/`, class: "small" }, "Correct it in the editor");
    fill(
      this.#outcome,
      h("span", { class: "soft small" }, addedWords(corpus, sentence)),
      link,
    );
    return true;
  }

  async #toggleSteps(control, engine) {
    const opening = control.ariaExpanded === "false";
    fill(this.#steps);
    if (opening && !this.#stepper) {
      const job = await api.post("trace/?wait=2", { text: this.view.text, engine, corpus: this.#corpus });
      const trace = await showJob(this.#steps, job, "Tracing");
      if (!trace) return;
      this.#stepper = new Stepper(trace);
    }
    control.ariaExpanded = String(opening);
    control.lastChild.textContent = opening ? "Hide the steps" : "Step through";
    this.#linked.element.hidden = opening;
    if (!opening) return;
    fill(this.#steps, this.#stepper.element);
    this.#stepper.open();
  }

  async #generate() {
    fill(this.#english);
    const { penman } = this.view;
    const job = await api.post("generate/?wait=2", {
      penman,
      n_best: 1,
      corpus: this.#corpus,
      // This button does not say that the graph would leave the server.
      engine: storage.get("engine.generate.remote") ? undefined : (storage.get("engine.generate") ?? undefined),
    });
    const generated = await showJob(this.#english, job, "Generating");
    const [graph] = generated?.graphs ?? [];
    if (graph?.error) fill(this.#english, notice("warn", graph.error));
    if (!graph || graph.error) return;
    const href = `/generate/${query({ corpus: this.#corpus })}`;
    const more = h(
      "a",
      { href, class: "small push", onclick: () => tabStorage.set("generate", penman) },
      "Open in Generate",
    );
    fill(
      this.#english,
      h(
        "div",
        { class: "row" },
        h("span", { class: "soft small" }, `Generated from the graph by ${generated.version.label}`),
        h("p", { class: "best" }, graph.text),
        more,
      ),
    );
  }
}
