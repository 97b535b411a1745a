// The senses of a word in PropBank and in the corpus's scheme, with their roles and this corpus's examples. It follows the selection.
import { api, query } from "../api.js";
import { proposalBadge, proposalStory } from "../scheme/proposals.js";
import { button, fill, h } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { nodeById, wordsOf } from "../view/links.js";
import { addConcept } from "./actions/adding.js";
import { proposeRoleset } from "./actions/scheme.js";
import { stem } from "./forms.js";

const PAUSE_MS = 150;

function highlighted({ text, highlights }) {
  const characters = Array.from(text);
  let place = 0;
  const upTo = (end) => characters.slice(place, (place = Math.max(place, end))).join("");
  return [highlights.map(({ start, end }) => [upTo(start), h("mark", {}, upTo(end))]), upTo(characters.length)];
}

function example(each) {
  const link = h("a", { href: `/sentences/${each.sentence}/`, target: "_blank", dir: "auto" }, highlighted(each));
  return h("li", {}, link, h("code", {}, each.penman));
}

/** Make a sense the selected node's concept, or add it for the selected words. */
function useSense(label) {
  return async (editor) => {
    const node = selectedConcept(editor);
    if (!node) return addConcept(editor, label);
    await editor.session.operate([{ op: "set_label", node: node.id, label }]);
    return `Changed to ${label}.`;
  };
}

function selectedConcept({ selection, view }) {
  if (selection.kind === "edge") return nodeById(view, selection.subjectEdge(view).source);
  if (selection.kind === "words" && !selection.spans(view).length) return null;
  const concepts = selection
    .subjectNodes(view)
    .map((id) => nodeById(view, id))
    .filter((node) => !node.constant);
  return concepts.find(({ label }) => stem(label) !== label) ?? concepts[0];
}

export class PropBankPanel {
  #input = h("input", {
    type: "search",
    "aria-label": "Word to look up",
    placeholder: "Look up a word",
    spellcheck: "false",
  });
  #results = h("div", { class: "senses" });
  #proposing = h("button", { type: "button", class: "button compact", "data-command": "propose" }, "Propose a roleset…");
  element = h("div", { class: "propbank stack tight" }, this.#input, this.#results, this.#proposing);
  #editor;
  #followed = null;
  #timer;

  constructor(editor) {
    this.#editor = editor;
    this.#input.addEventListener("input", () => this.#lookUpSoon());
    this.element.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      event.stopPropagation();
      const stops = [this.#input, ...this.#results.querySelectorAll(".sense button")];
      stops[stops.indexOf(event.target) + step]?.focus();
    });
    this.#showAdvice();
  }

  show() {
    const { selection, view } = this.#editor;
    const concept = selectedConcept(this.#editor);
    const words = wordsOf(view, selection.tokens);
    const word = concept ? stem(concept.label) : words.join("-");
    this.#markPresent();
    if (!word || word === this.#followed) return;
    this.#input.value = this.#followed = word;
    this.#lookUpSoon();
  }

  focus() {
    this.#input.focus();
    this.#input.select();
  }

  /** Propose a roleset for the word that is being looked up, or else for the selection. */
  propose() {
    const { selection, view } = this.#editor;
    const typed = this.#input.value.trim().toLowerCase().replaceAll(" ", "-");
    if (!this.element.hidden && typed && this.#input.value !== this.#followed)
      return proposeRoleset(this.#editor, null, typed);
    return proposeRoleset(this.#editor, selectedConcept(this.#editor), wordsOf(view, selection.tokens).join("-").toLowerCase());
  }

  lookUpAgain() {
    this.#lookUpSoon();
  }

  #showAdvice() {
    fill(this.#results, h("p", { class: "soft" }, "Select a word or a node, or type a word, to see its senses."));
  }

  #lookUpSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => attempt(this.#results, () => this.#lookUp()), PAUSE_MS);
  }

  async #lookUp() {
    const word = this.#input.value.trim();
    if (!word) return this.#showAdvice();
    const answer = await api.get(`frames/${query({ word, corpus: this.#editor.session.sentence.corpus })}`);
    if (word !== this.#input.value.trim()) return;
    const none = `There is no frame for “${word}”.`;
    const present = selectedConcept(this.#editor)?.label;
    const frames = answer.frames.toSorted((one, other) => (other.label === present) - (one.label === present));
    const proposed = answer.proposals.map((proposal) => {
      const roles = Object.entries(proposal.roles).map(([role, description]) => ({ role, description }));
      return { ...proposal, label: proposal.name, roles, examples: [], proposal };
    });
    const senses = [...frames, ...proposed].map((frame) => this.#sense(frame));
    fill(this.#results, senses.length ? senses : h("p", { class: "soft" }, none));
    this.#markPresent();
  }

  #sense({ label, description, roles, count: uses, examples, proposal }) {
    const use = button(
      "Use",
      () => this.#editor.perform({ edits: true, moves: true, run: useSense(label) }),
      "compact push",
    );
    use.ariaLabel = `Use ${label}`;
    const usage = uses > 0 && h("span", { class: "soft small" }, `in ${count(uses, "sentence")}`);
    return h(
      "section",
      { class: "sense", "data-label": label },
      h("div", { class: "row" }, h("h2", { class: "symbol" }, label), usage, proposal && proposalBadge(proposal), proposal?.state !== "declined" && use),
      description && h("p", { dir: "auto" }, description),
      proposal && h("p", { class: "soft" }, proposalStory(proposal)),
      roles.length > 0 &&
        h(
          "dl",
          {},
          roles.map(({ role, description }) => [h("dt", { class: "symbol" }, role), h("dd", {}, description)]),
        ),
      examples.length > 0 && h("ul", { class: "examples", "aria-label": "In this corpus" }, examples.map(example)),
    );
  }

  #markPresent() {
    const label = selectedConcept(this.#editor)?.label;
    for (const sense of this.#results.querySelectorAll(".sense"))
      sense.ariaCurrent = sense.dataset.label === label || null;
  }
}
