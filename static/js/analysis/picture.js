// A prediction over its gold graph, with pan and zoom.
import { h, iconButton } from "../ui/dom.js";
import { emptyState } from "../ui/notice.js";
import { Viewport } from "../view/viewport.js";

const ZOOM_STEP = 1.25;
const SMALLEST_WHOLE = 0.62;
const ROLE_STATUS = { right_role: "right", wrong_role: "changed", missing_role: "missing", extra_role: "extra" };

/** Whether a node or an edge of the picture is an instance of the facts that the list was asked for. */
function isMeant(part, { kinds, gold, predicted, not_predicted }) {
  const { status, cause, gold: ownGold, predicted: ownPredicted } = part.dataset;
  // A constant is named with its role, and drawn without.
  const names = (label, own) => label === own || (label?.startsWith(":") && label.endsWith(` ${own}`));
  return kinds.some((kind) => {
    if (kind.startsWith("lost_")) return kind === cause;
    if (kind in ROLE_STATUS) {
      const fits = (gold ?? ownGold) === ownGold && (predicted ?? ownPredicted) === ownPredicted;
      return part.matches(".edge") && status === ROLE_STATUS[kind] && fits && !not_predicted.includes(ownPredicted);
    }
    const named = (gold && names(gold, ownGold)) || (predicted && names(predicted, ownPredicted));
    return part.matches(".node") && status !== "right" && named;
  });
}

/** Gives the pane's `element`, and `start()` to call once that is on the page. */
export function picturePane({ svg: source, svg_error }, heading, meant) {
  if (!source) return { element: emptyState("graph", "This pair cannot be drawn", svg_error), start() {} };
  const svg = document.importNode(new DOMParser().parseFromString(source, "image/svg+xml").documentElement, true);
  const { width, height } = svg.viewBox.baseVal;
  svg.setAttribute("width", width);
  svg.setAttribute("height", height);
  const lit = [...svg.querySelectorAll("[data-status]")].filter((part) => isMeant(part, meant));
  for (const part of lit) part.classList.add("meant");

  const frame = h("div", { class: "graph-frame errors" }, svg);
  const viewport = new Viewport(frame, () => false);
  const controls = [
    iconButton("minus", "Zoom out", () => viewport.zoom(1 / ZOOM_STEP)),
    iconButton("plus", "Zoom in", () => viewport.zoom(ZOOM_STEP)),
    iconButton("fit", "Fit the whole graph", () => viewport.fit()),
  ];

  function start() {
    viewport.show(svg, { width, height }, lit[0] ?? svg.querySelector(".node"), { keepPlace: false });
    const scale = Math.min(frame.clientWidth / width, frame.clientHeight / height);
    if (scale >= SMALLEST_WHOLE && scale < 1) viewport.fit();
    else if (lit.length) viewport.reveal(lit[0]);
  }

  const head = h("div", { class: "pane-head" }, h("span", {}, heading), controls);
  return { element: h("div", { class: "pane" }, head, frame), start };
}

export function legend(anyMeant) {
  const entry = (status, sample, text) =>
    h("span", { class: "legend-entry" }, h("span", { class: "sample", "data-status": status }, sample), text);
  return h(
    "div",
    { class: "legend" },
    entry("right", "a", "Right"),
    entry("missing", "− a", "Missing: only in gold"),
    entry("extra", "+ b", "Extra: only predicted"),
    entry("changed", "− a + b", "Gold a, predicted b"),
    anyMeant && entry("meant", "a", "What this list is about"),
  );
}
