// The server's drawing of a graph, with pan, zoom, fit and download.
import { fill, h, iconButton } from "../ui/dom.js";
import { emptyState } from "../ui/notice.js";
import { percent } from "../ui/wording.js";
import { doubtfulNodes, edgeKey, edgeName, isDoubtful, isWordGraph, nodeName, unalignedNodes } from "./links.js";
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
  #editing;

  /** For `editing`, it marks warnings, lets edges be picked, and takes the wheel, which elsewhere needs Ctrl. */
  constructor({ editing }) {
    this.#editing = editing;
    this.viewport = new Viewport(this.#frame, () => editing || document.fullscreenElement !== null);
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
    if (view.svg === previous?.svg) this.#describe(view);
    else this.#draw(view, { keepPlace: view.text === previous?.text });
  }

  #describe(view) {
    for (const stale of this.#svg.querySelectorAll("title, .doubt-mark, .warning-mark, .kept-mark")) stale.remove();
    this.#describeNodes(view);
    this.#describeEdges(view);
  }

  #draw(view, { keepPlace }) {
    const landmarks = keepPlace ? this.#landmarks() : [];
    const transform = this.#svg?.style.transform ?? "";
    this.#svg = document.importNode(new DOMParser().parseFromString(view.svg, "image/svg+xml").documentElement, true);
    const { width, height } = this.#svg.viewBox.baseVal;
    for (const [name, value] of Object.entries({ width, height, role: "group", "aria-label": "Graph" })) {
      this.#svg.setAttribute(name, value);
    }
    // Its text is laid out again for each new scale, and the last one is likely to hold.
    this.#svg.style.transform = transform;
    const top = this.#nodes().find((node) => node.dataset.node === view.top) ?? this.#nodes()[0];
    for (const node of this.#nodes()) node.tabIndex = node === top ? 0 : -1;
    for (const edge of this.#svg.querySelectorAll(".edge")) {
      edge.dataset.edge = edgeKey(edge.dataset);
      if (this.#editing) makePickable(edge);
    }
    this.#describe(view);
    fill(this.#frame, this.#svg);
    this.viewport.show(this.#svg, { width, height }, top, { keepPlace });
    const nodes = new Map(this.#nodes().map((node) => [node.dataset.node, node]));
    const landmark = landmarks.find(({ id }) => nodes.has(id));
    if (landmark) this.viewport.hold(nodes.get(landmark.id).querySelector(".shape"), landmark.box);
  }

  /** Where the nodes stand, the selected first and then those nearest the middle. An edit may move them all. */
  #landmarks() {
    if (!this.#svg?.isConnected) return [];
    const frame = this.#frame.getBoundingClientRect();
    const landmark = (node) => {
      const box = node.querySelector(".shape").getBoundingClientRect();
      const distance = Math.hypot(box.x - frame.x - frame.width / 2, box.y - frame.y - frame.height / 2);
      return { id: node.dataset.node, box, distance: node.matches(".selected") ? 0 : distance };
    };
    return this.#nodes()
      .map(landmark)
      .sort((one, other) => one.distance - other.distance);
  }

  #nodes() {
    return [...this.#svg.querySelectorAll("[data-node]")];
  }

  #describeNodes(view) {
    const [doubtful, unaligned] = [doubtfulNodes(view), new Set(unalignedNodes(view))];
    const facts = new Map(view.nodes.map((node) => [node.id, node]));
    // An unaligned node has a look of its own.
    const findings = this.#editing ? view.findings.filter(({ code }) => code !== "unaligned-node") : [];
    const warnings = Map.groupBy(findings, (finding) => finding.node);
    for (const node of this.#nodes()) {
      const id = node.dataset.node;
      const messages = (warnings.get(id) ?? []).map((finding) => finding.message);
      node.setAttribute("role", "button");
      node.prepend(
        title(nodeName(view, id), confidenceOf(facts.get(id)), unaligned.has(id) && "not aligned", ...messages),
      );
      node.classList.toggle("unaligned", unaligned.has(id));
      node.classList.toggle("doubtful", doubtful.has(id));
      if (doubtful.has(id)) node.append(doubtMark(boxOf(node)));
      if (messages.length) node.append(warningMark(boxOf(node)));
    }
  }

  #describeEdges(view) {
    const edges = new Map(view.edges.map((edge) => [edgeKey(edge), edge]));
    for (const element of this.#svg.querySelectorAll(".edge")) {
      const edge = edges.get(element.dataset.edge);
      if (!edge) continue;
      const mark = (name, sign) =>
        element.querySelector("text").append(svgElement("tspan", { class: name, dx: isWordGraph(view) ? 2 : -2 }, sign));
      if (element.classList.toggle("doubtful", isDoubtful(edge))) mark("doubt-mark", "?");
      if (!this.#editing) continue;
      if (edge.by_person) mark("kept-mark", "✓");
      element.prepend(title(edgeName(view, edge), confidenceOf(edge), edge.by_person && "set by a person"));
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

const title = (...facts) => svgElement("title", {}, facts.filter(Boolean).join(", "));

const confidenceOf = (item) => item?.confidence != null && `confidence ${percent(item.confidence)}`;

/** A thin line is hard to hit, so a wide, unseen one lies along it. */
function makePickable(edge) {
  edge.setAttribute("role", "button");
  edge.tabIndex = -1;
  const line = edge.querySelector(".line");
  if (line) edge.prepend(svgElement("path", { class: "reach", d: line.getAttribute("d") }));
}

/** A node's top edge, from the points of its outline. Measuring it would cost a layout. */
function boxOf(node) {
  const shape = node.querySelector(".shape");
  const numbers = (shape.getAttribute("d") ?? shape.getAttribute("points")).match(/-?[\d.]+/g).map(Number);
  const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, index) => index % 2 === axis));
  return { x: Math.min(...xs), y: Math.min(...ys), width: Math.max(...xs) - Math.min(...xs) };
}

function doubtMark(box) {
  const mark = svgElement("g", { class: "doubt-mark", transform: `translate(${box.x + box.width - 2} ${box.y + 1})` });
  mark.append(svgElement("circle", { r: 6 }), svgElement("text", { y: 3.2 }, "?"));
  return mark;
}

function warningMark(box) {
  const mark = svgElement("g", { class: "warning-mark", transform: `translate(${box.x + 1} ${box.y + 1})` });
  mark.append(svgElement("path", { d: "M0 -7 7 5H-7Z" }), svgElement("text", { y: 3.8 }, "!"));
  return mark;
}
