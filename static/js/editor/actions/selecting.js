// Actions that move the selection. No DOM.
import { percent } from "../../ui/wording.js";
import {
  doubtfulNodes,
  edgeKey,
  edgeName,
  edgeOrder,
  findingTarget,
  isDoubtful,
  isSpan,
  nodeById,
  nodeName,
  nodeOrder,
  unalignedNodes,
} from "../../view/links.js";
import { isRightToLeft } from "../../view/scripts.js";
import { Refusal } from "../spans.js";
import { selectedSpans } from "./subjects.js";

/** A step is to the right, but an endless one is to the sentence's end. */
export const moveWord =
  (step, extend) =>
  ({ selection, view }) =>
    selection.moveWord(view, Number.isFinite(step) && isRightToLeft(view) ? -step : step, { extend });

export const moveInGraph =
  (step, add) =>
  ({ selection, view }) =>
    selection.moveInGraph(view, step, { add });

export function selectWholeSpan(editor) {
  editor.selection.selectSpan(selectedSpans(editor)[0], { withNodes: true });
}

export function selectAlignment({ selection, view }, index) {
  const alignment = view.alignments[index];
  selection.selectSpan(alignment, { withNodes: isSpan(alignment) });
  if (alignment.edges.length && !isSpan(alignment)) selection.pickEdge(edgeKey(alignment.edges[0]));
}

/** From a node to the edge that it hangs by, and back. */
export function switchNodesAndEdges({ selection, view }) {
  if (selection.kind === "edge") return selection.pickNode(selection.subjectNodes(view)[0]);
  if (!view.edges.length) throw new Refusal("This graph has no edges.");
  const edge = selection.subjectEdge(view);
  selection.pickEdge(edge ? edgeKey(edge) : edgeOrder(view)[0]);
}

export function pickNextUnaligned({ selection, view }) {
  const [order, unaligned] = [nodeOrder(view), unalignedNodes(view)];
  if (!unaligned.length) return "Every node is aligned.";
  selection.pickNode(unaligned.find((id) => order.indexOf(id) > order.indexOf(selection.cursor)) ?? unaligned[0]);
}

/** Select the first of some `{target}` stops that comes after the selected one. */
function nextStop(selection, stops) {
  const here = JSON.stringify(selection.target);
  const stop = stops[(stops.findLastIndex(({ target }) => JSON.stringify(target) === here) + 1) % stops.length];
  selection.selectOnly(stop.target);
  return stop;
}

export function selectNextWarning({ selection, view }) {
  const byPlace = Map.groupBy(view.findings, (finding) => JSON.stringify(findingTarget(finding)));
  if (!byPlace.size) return "There are no warnings.";
  const stops = [...byPlace.values()].map((findings) => ({ target: findingTarget(findings[0]), findings }));
  return nextStop(selection, stops)
    .findings.map((finding) => `${finding.message}.`)
    .join(" ");
}

/** The least sure first. */
export function selectNextDoubt({ selection, view }) {
  const stops = [
    ...[...doubtfulNodes(view)].map((id) => ({
      ...nodeById(view, id),
      target: { nodes: [id] },
      name: nodeName(view, id),
    })),
    ...view.edges
      .filter(isDoubtful)
      .map((edge) => ({ ...edge, target: { edge: edgeKey(edge) }, name: edgeName(view, edge) })),
  ].sort((one, other) => one.confidence - other.confidence);
  if (!stops.length) return "The model has no doubts here.";
  const { name, confidence } = nextStop(selection, stops);
  return `The model gives ${name} ${percent(confidence)} of being right. V shows its alternatives.`;
}
