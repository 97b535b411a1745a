// A parser's transitions one at a time, with its stack, its buffer and the graph so far.
import { fill, h, iconButton, scrollWithin } from "../ui/dom.js";
import { percent } from "../ui/wording.js";
import { GraphPane } from "../view/graph.js";
import { edgeKey } from "../view/links.js";
import { withoutDoubts } from "../view/comparison.js";

export class Stepper {
  #view;
  #steps;
  #at = 0;
  #graph = new GraphPane({ editing: false });
  #stack = h("ol", { class: "tape", "aria-label": "Stack, with its top last" });
  #buffer = h("ol", { class: "tape", "aria-label": "Buffer" });
  #summary = h("p", { class: "step-summary", role: "status" });
  #position = h("span", { class: "soft small number" });
  #slider;
  #list;

  /** `trace` is the result of a trace job. */
  constructor({ view, steps }) {
    [this.#view, this.#steps] = [withoutDoubts(view), steps];
    const oninput = () => this.#go(this.#slider.valueAsNumber);
    this.#slider = h("input", { type: "range", min: 0, max: steps.length - 1, "aria-label": "Step", oninput });
    const entry = ({ action, summary }, index) =>
      h(
        "li",
        {},
        h(
          "button",
          { type: "button", tabindex: -1, onclick: () => this.#go(index) },
          h("span", { class: "soft number" }, index),
          h("strong", {}, action),
          h("span", {}, summary),
        ),
      );
    this.#list = h("ol", { class: "step-list", tabindex: 0, "aria-label": "Transitions" }, steps.map(entry));
    const controls = h(
      "div",
      { class: "row step-controls" },
      iconButton("left", "Previous step", () => this.#go(this.#at - 1)),
      iconButton("right", "Next step", () => this.#go(this.#at + 1)),
      this.#slider,
      this.#position,
      this.#summary,
      h("span", { class: "push optional" }, ["←", "→", "Home", "End"].map((key) => [h("kbd", {}, key), " "])),
    );
    const labelled = (name, tape) => h("div", {}, h("span", { class: "tape-name" }, name), tape);
    const pane = (name, tools, content) =>
      h("div", { class: "pane" }, h("div", { class: "pane-head" }, h("span", {}, name), tools), content);
    this.element = h(
      "div",
      { class: "stepper", role: "group", "aria-label": "Steps of the parse", onkeydown: (event) => this.#key(event) },
      controls,
      h("div", { class: "tapes" }, labelled("Stack", this.#stack), labelled("Buffer", this.#buffer)),
      h(
        "div",
        { class: "panes" },
        // Not the download, which would be of the whole graph.
        pane("Graph so far", this.#graph.controls.slice(0, 3), this.#graph.element),
        pane("Transitions", null, this.#list),
      ),
    );
  }

  /** Put `element` in the document first: the graph is measured. */
  open() {
    this.#graph.show(this.#view);
    for (const node of this.#graph.element.querySelectorAll(".node")) {
      for (const name of ["tabindex", "role"]) node.removeAttribute(name);
    }
    this.#go(this.#at);
    this.#slider.focus({ preventScroll: true });
    this.element.scrollIntoView({ block: "nearest" });
  }

  #key(event) {
    const [at, last] = [this.#at, this.#steps.length - 1];
    const targets = { ArrowLeft: at - 1, ArrowUp: at - 1, ArrowRight: at + 1, ArrowDown: at + 1, Home: 0, End: last };
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(targets, event.key)) return;
    event.preventDefault();
    this.#go(targets[event.key]);
  }

  #go(index) {
    const last = this.#steps.length - 1;
    this.#at = this.#slider.value = Math.min(Math.max(index, 0), last);
    const { action, summary, probability, stack, buffer } = this.#steps[this.#at];
    this.#position.textContent = `${this.#at} of ${last}`;
    const chance = probability !== null && h("span", { class: "soft small" }, `${percent(probability)} sure`);
    fill(this.#summary, h("strong", {}, action), " ", summary, " ", chance);
    const cells = (texts) => texts.map((text) => h("li", {}, text));
    fill(this.#stack, cells(stack));
    fill(this.#buffer, cells(this.#view.tokens.slice(buffer).map((token) => token.text)));
    [...this.#list.children].forEach((entry, number) => {
      entry.ariaCurrent = number === this.#at ? "step" : null;
    });
    scrollWithin(this.#list, this.#list.children[this.#at]);
    this.#showGraph();
  }

  /** The finished graph keeps its layout, so that nothing jumps; what is still to come is hidden. */
  #showGraph() {
    const madeAt = new Map(
      this.#steps.flatMap(({ nodes, edges }, index) => [...nodes, ...edges.map(edgeKey)].map((part) => [part, index])),
    );
    const parts = [...this.#graph.element.querySelectorAll(".node, .edge")];
    for (const part of parts) {
      const step = madeAt.get(part.dataset.node ?? part.dataset.edge);
      part.classList.toggle("to-come", step > this.#at);
      part.classList.toggle("lit", step === this.#at);
    }
    const newest = parts.find((part) => part.classList.contains("lit"));
    if (newest) this.#graph.viewport.reveal(newest.querySelector("text"));
  }
}
