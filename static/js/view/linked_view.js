// Words, graph and PENMAN as one view: pointing at or focusing a part lights up what belongs with it in all three.
import { copyButton } from "../ui/copy.js";
import { fill, h, icon, iconButton, scrollWithin } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { GraphPane } from "./graph.js";
import { isWordGraph, linkedWith, nodeOrder } from "./links.js";
import { PenmanText } from "./penman.js";
import { WordsPane } from "./words.js";

const PARTS = "[data-token], [data-alignment], [data-node], [data-edge]";
const REVEAL_DELAY_MS = 350;
const NOTHING = {};

/** What an element of any pane stands for, in the form that `linkedWith` takes. */
export function targetOf(element) {
  const data = element?.closest(PARTS)?.dataset;
  if (!data) return null;
  if (data.token) return { tokens: [Number(data.token)] };
  if (data.alignment) return { alignment: Number(data.alignment) };
  return data.node ? { nodes: [data.node] } : { edge: data.edge };
}

function includes(sets, { token, alignment, node, edge }) {
  if (token) return sets.tokens?.has(Number(token));
  if (alignment) return sets.alignments?.has(Number(alignment));
  return node ? sets.nodes?.has(node) : sets.edges?.has(edge);
}

export function legend({ editing = false } = {}) {
  const entry = (sample, text) => h("span", { class: "legend-entry" }, sample, text);
  return h(
    "div",
    { class: "legend" },
    entry(h("span", { class: "span" }, "concept"), "by a program"),
    entry(h("span", { class: "span by-person" }, icon("check"), "concept"), "by a person"),
    entry(h("span", { class: "span doubtful" }, "concept"), "the model is unsure"),
    entry(h("span", { class: "unaligned-sample" }), "not aligned"),
    editing && entry(h("span", { class: "warning-sample" }, icon("alert")), "a check warns of it"),
  );
}

export class LinkedView {
  #view = null;
  #pointed = null;
  #focused = null;
  #resting = NOTHING;
  #revealTimer;
  #mended = h("p", { class: "slot mended small" });

  /**
   * The editor passes its own `penman` pane, and handles the keys itself. The other options are elements to put
   * there. Put `element` in the document before calling `show`, which measures the graph.
   */
  constructor({ penman = null, belowWords = null, belowPenman = null, graphTools = null, beside = null } = {}) {
    const editing = penman !== null;
    this.words = new WordsPane({ editing, onRedraw: () => this.select(this.#resting) });
    this.graph = new GraphPane({ editing });
    this.penman = penman ?? new PenmanText();
    const pane = (name, controls, ...content) =>
      h("div", { class: "pane" }, h("div", { class: "pane-head" }, h("span", {}, name), controls), content);
    const enlarge = document.fullscreenEnabled && iconButton("enlarge", "Full screen", () => this.#toggleFullScreen());
    const panes = [
      pane("Graph", [graphTools, this.graph.controls, enlarge], this.graph.element),
      pane(
        "PENMAN",
        copyButton("Copy PENMAN", () => this.penman.text),
        this.penman.element,
        belowPenman,
      ),
    ];
    this.element = h(
      "div",
      { class: "linked" },
      this.words.element,
      this.words.tiers.element,
      belowWords,
      this.#mended,
      h("div", { class: "panes" }, panes, beside),
    );
    this.#listen();
    if (!editing) this.element.addEventListener("keydown", (event) => this.#moveFocus(event));
  }

  show(view) {
    if (view === this.#view) return;
    const focused = this.element.contains(document.activeElement) && targetOf(document.activeElement);
    this.#view = view;
    this.#pointed = this.#focused = null;
    this.element.classList.toggle("of-word-graph", isWordGraph(view));
    fill(this.#mended, view.mended && [badge({ label: "Mended", icon: "pencil", tone: "warn" }), `amrweb ${view.mended}.`]);
    this.words.show(view);
    this.graph.show(view);
    if (this.penman instanceof PenmanText) this.penman.show(view.penman, view);
    if (focused && !this.element.contains(document.activeElement)) this.focus(focused);
    this.#light();
  }

  /** Mark tokens, nodes and an edge as selected. What belongs with them stays lit while nothing is pointed at. */
  select({ tokens, nodes, edge = null }) {
    this.#resting = { tokens, nodes, edge };
    this.#focused = null;
    this.#mark("selected", { tokens: new Set(tokens), nodes: new Set(nodes), edges: new Set([edge]) });
    for (const part of this.element.querySelectorAll("[role=button]"))
      part.ariaPressed = part.classList.contains("selected");
    this.#light();
  }

  /** Move the keyboard's focus to a target's first word, or to its first node or its edge in the graph. */
  focus({ tokens = [], nodes = [], edge = null }) {
    const wanted = { tokens: new Set(tokens.slice(0, 1)), nodes: new Set(nodes.slice(0, 1)), edges: new Set([edge]) };
    const part = [...this.element.querySelectorAll(".word, .node, .edge")].find(({ dataset }) =>
      includes(wanted, dataset),
    );
    part?.focus({ preventScroll: true });
  }

  /** Light up a target as if it had the focus: the editor's caret stands in one. */
  attend(target) {
    this.#focused = target;
    this.#light();
    this.reveal(target, this.penman.element);
  }

  /** Bring what belongs with a target into sight, in every pane but the one that holds `source`. */
  reveal(target, source = null) {
    if (!target || !this.#view) return;
    const lit = linkedWith(this.#view, target);
    for (const pane of [this.words, this.graph, this.penman]) {
      if (pane.element.contains(source)) continue;
      const parts = [...pane.element.querySelectorAll("[data-token], [data-node], [data-edge]")].filter(({ dataset }) =>
        includes(lit, dataset),
      );
      const part = parts.find((each) => each === document.activeElement) ?? parts[0];
      if (part && pane === this.graph) pane.viewport.reveal(part.querySelector("text"));
      else if (part) scrollWithin(pane.element, part);
    }
  }

  #listen() {
    let pointedPart = null;
    const point = (part) => {
      if (part === pointedPart) return;
      pointedPart = part;
      this.#pointed = targetOf(part);
      this.#light();
      clearTimeout(this.#revealTimer);
      if (part) this.#revealTimer = setTimeout(() => this.reveal(this.#pointed, part), REVEAL_DELAY_MS);
    };
    this.element.addEventListener("pointermove", ({ target, clientX, clientY }) => {
      // The editor's text area lies over the coloured text.
      const under = target.matches("textarea") ? document.elementsFromPoint(clientX, clientY) : [target];
      point(under.map((element) => element.closest(PARTS)).find(Boolean) ?? null);
    });
    this.element.addEventListener("pointerleave", () => point(null));
    this.element.addEventListener("keydown", () => point(null));
    this.element.addEventListener("focusin", ({ target }) => {
      if (!target.matches(PARTS)) return;
      // Each pane is one stop of the Tab key, at the part that last had the focus.
      for (const stop of target.closest("[role=group]").querySelectorAll("[tabindex='0']")) stop.tabIndex = -1;
      target.tabIndex = 0;
      this.#focused = targetOf(target);
      this.#light();
      if (target.matches(":focus-visible")) this.reveal(this.#focused);
    });
    this.element.addEventListener("focusout", () => {
      this.#focused = null;
      this.#light();
    });
  }

  #light() {
    if (this.#view) this.#mark("lit", linkedWith(this.#view, this.#pointed ?? this.#focused ?? this.#resting));
  }

  #mark(name, sets) {
    for (const part of this.element.querySelectorAll(PARTS))
      part.classList.toggle(name, Boolean(includes(sets, part.dataset)));
  }

  #moveFocus(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || !event.target.matches(PARTS)) return;
    const { graph } = this;
    const zoom = {
      "+": () => graph.zoomIn(),
      "=": () => graph.zoomIn(),
      "-": () => graph.zoomOut(),
      0: () => graph.viewport.fit(),
    };
    const right = event.target.closest(".words")?.dir === "rtl" ? -1 : 1;
    const step = { ArrowRight: right, ArrowDown: 1, ArrowLeft: -right, ArrowUp: -1 }[event.key];
    if (!step && !Object.hasOwn(zoom, event.key)) return;
    event.preventDefault();
    if (!step) return zoom[event.key]();
    const parts = [...event.target.closest("[role=group]").querySelectorAll("[tabindex]")];
    if (graph.element.contains(event.target)) {
      const order = nodeOrder(this.#view);
      parts.sort((one, other) => order.indexOf(one.dataset.node) - order.indexOf(other.dataset.node));
    }
    parts[parts.indexOf(event.target) + step]?.focus({ preventScroll: true });
  }

  async #toggleFullScreen() {
    const whole = this.element.closest(".workbench") ?? this.element;
    await (document.fullscreenElement ? document.exitFullscreen() : whole.requestFullscreen());
    this.graph.viewport.reset();
  }
}
