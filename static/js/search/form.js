// The search's fields, which the address mirrors.
import { api, query } from "../api.js";
import { byId, fill, h } from "../ui/dom.js";
import { explain, notice, STATES } from "../ui/notice.js";
import { indexAt } from "../view/penman_syntax.js";

const FIELDS = ["q", "concept", "role", "state", "annotator", "warning", "metadata", "pattern"];
const COMPLETION_PAUSE_MS = 150;

const warningName = (code) => code[0].toUpperCase() + code.slice(1).replaceAll("-", " ");

export class SearchForm {
  element = byId("query");
  #fields = this.element.elements;
  corpus = new URLSearchParams(location.search).get("corpus");

  constructor() {
    this.#offer("state", [["", "Any state"], ...Object.entries(STATES).map(([state, { label }]) => [state, label])]);
    this.#offerFound([], []);
    for (const kind of ["concept", "role"]) this.#complete(kind);
    this.element.addEventListener("change", ({ target }) => {
      if (target.name === "corpus")
        location.assign(`${location.pathname}${query({ corpus: target.value, ...this.values })}`);
      else if (target.matches("select")) this.element.requestSubmit();
    });
    this.#fields.pattern.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.element.requestSubmit();
    });
  }

  get values() {
    const value = (name) => (name === "pattern" ? this.#fields[name].value.trimEnd() : this.#fields[name].value.trim());
    return Object.fromEntries(FIELDS.map((name) => [name, value(name)]));
  }

  set values(values) {
    for (const name of FIELDS) this.#choose(name, values[name] ?? "");
  }

  /** Fill the menus with the annotators and warnings that there are. */
  async loadChoices() {
    this.#offerFound(...(await Promise.all([this.terms("annotator"), this.terms("warning")])));
  }

  terms(kind, start = "") {
    return api.get(`search/terms/${query({ kind, corpus: this.corpus, q: start })}`);
  }

  /** Say why a search was refused, with the caret at the fault of a pattern. Null clears it. */
  showProblem(error) {
    fill(byId("query-problem"), error && notice("bad", explain(error)));
    const { pattern } = this.#fields;
    pattern.ariaInvalid = error?.body.code === "bad_input" ? "true" : null;
    if (!error?.body.line) return;
    const at = indexAt(pattern.value, error.body.line, error.body.column);
    pattern.focus();
    pattern.setSelectionRange(at, at + 1);
  }

  #offerFound(annotators, warnings) {
    this.#offer("annotator", [["", "Anyone"], ...annotators.map((name) => [name, name])]);
    this.#offer("warning", [
      ["", "With or without"],
      ["any", "Any warning"],
      ...warnings.map((code) => [code, warningName(code)]),
    ]);
  }

  #offer(name, choices) {
    const chosen = this.#fields[name].value;
    fill(
      this.#fields[name],
      choices.map(([value, label]) => h("option", { value }, label)),
    );
    this.#choose(name, chosen);
  }

  /** An address may ask for what no menu offers, such as two states. */
  #choose(name, value) {
    const control = this.#fields[name];
    if (control.options && ![...control.options].some((option) => option.value === value))
      control.append(h("option", { value }, value));
    control.value = value;
  }

  #complete(kind) {
    const input = this.#fields[kind];
    let timer;
    const suggest = async () => {
      const typed = input.value.trim();
      // Completion is a nicety: if it fails, the search itself will say why.
      const terms = await this.terms(kind, typed).catch(() => []);
      if (typed !== input.value.trim()) return;
      fill(
        input.list,
        terms.map((value) => h("option", { value })),
      );
    };
    input.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(suggest, COMPLETION_PAUSE_MS);
    });
  }
}
