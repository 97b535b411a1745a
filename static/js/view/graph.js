// Graphviz's drawing of a graph, with pan, zoom, fit and download.
import { fill, h, iconButton } from "../ui/dom.js";
import { emptyState } from "../ui/notice.js";
import { percent } from "../ui/wording.js";
import { doubtfulNodes, edgeKey, isDoubtful, nodeName, unalignedNodes } from "./links.js";
import { Viewport } from "./viewport.js";

const SVG = "http://www.w3.org/2000/svg";
const ZOOM_STEP = 1.25;

function svgElement(tag, attributes, text = "") {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

export class GraphPane {
  #frame = h("div", { class: "graph-frame" });
  #view = null;
  #svg = null;

  /** A pane that `fillsWindow` takes the wheel; in a scrolling page, the wheel needs Ctrl. */
  constructor({ fillsWindow }) {
    this.viewport = new Viewport(this.#frame, () => fillsWindow || document.fullscreenElement !== null);
    this.element = this.#frame;
    this.controls = [
      iconButton("minus", "Zoom out", () => this.zoomOut()),
      iconButton("plus", "Zoom in", () => this.zoomIn()),
      iconButton("fit", "Fit the whole graph", () => this.viewport.fit()),
      iconButton("download", "Download as SVG", () => this.#download()),
    ];
  }

  zoomIn() {
    this.viewport.zoom(ZOOM_STEP);
  }

  zoomOut() {
    this.viewport.zoom(1 / ZOOM_STEP);
  }

  show(view) {
    const previous = this.#view;
    this.#view = view;
    if (!view.svg) return fill(this.#frame, placeholder(view));
    if (view.svg !== previous?.svg) this.#draw(view, { keepPlace: view.text === previous?.text });
    this.#describe(view);
  }

  #draw(view, options) {
    this.#svg = document.importNode(new DOMParser().parseFromString(view.svg, "image/svg+xml").documentElement, true);
    const { width, height } = this.#svg.viewBox.baseVal;
    for (const [name, value] of Object.entries({ width, height, role: "group", "aria-label": "Graph" })) {
      this.#svg.setAttribute(name, value);
    }
    fill(this.#frame, this.#svg);
    const top = this.#nodes().find((node) => node.dataset.node === view.top);
    for (const node of this.#nodes()) node.tabIndex = node === top ? 0 : -1;
    for (const edge of this.#svg.querySelectorAll(".edge")) edge.dataset.edge = edgeKey(edge.dataset);
    this.viewport.show(this.#svg, { width, height }, top, options);
  }

  #nodes() {
    return [...this.#svg.querySelectorAll("[data-node]")];
  }

  #describe(view) {
    const [doubtful, unaligned] = [doubtfulNodes(view), new Set(unalignedNodes(view))];
    const confidences = new Map(view.nodes.map((node) => [node.id, node.confidence]));
    for (const stale of this.#svg.querySelectorAll("title, .doubt-mark")) stale.remove();
    for (const node of this.#nodes()) {
      const id = node.dataset.node;
      const confidence = confidences.get(id) != null && `confidence ${percent(confidences.get(id))}`;
      const facts = [nodeName(view, id), confidence, unaligned.has(id) && "not aligned"];
      node.setAttribute("role", "button");
      node.prepend(svgElement("title", {}, facts.filter(Boolean).join(", ")));
      node.classList.toggle("unaligned", unaligned.has(id));
      node.classList.toggle("doubtful", doubtful.has(id));
      if (doubtful.has(id)) node.append(doubtMark(node));
    }
    const doubtfulEdges = new Set(view.edges.filter(isDoubtful).map(edgeKey));
    for (const edge of this.#svg.querySelectorAll(".edge")) {
      const unsure = edge.classList.toggle("doubtful", doubtfulEdges.has(edge.dataset.edge));
      if (unsure) edge.querySelector("text").append(svgElement("tspan", { class: "doubt-mark", dx: -2 }, "?"));
    }
  }

  #download() {
    if (!this.#view?.svg) return;
    const words = this.#view.text?.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["graph"];
    const href = URL.createObjectURL(new Blob([this.#view.svg], { type: "image/svg+xml" }));
    h("a", { href, download: `${words.slice(0, 6).join("-")}.svg` }).click();
    URL.revokeObjectURL(href);
  }
}

function placeholder(view) {
  if (view.penman) return emptyState("graph", "This graph cannot be drawn", view.svg_error);
  return emptyState("graph", "No graph yet", "Select a word and add its concept, or type the PENMAN.");
}

function doubtMark(node) {
  const box = node.getBBox();
  const mark = svgElement("g", { class: "doubt-mark", transform: `translate(${box.x + box.width - 2} ${box.y + 1})` });
  mark.append(svgElement("circle", { r: 6 }), svgElement("text", { y: 3.2 }, "?"));
  return mark;
}
