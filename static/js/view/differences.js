// The differences of a comparison, as the API gives it, in words. No DOM.
import { alignmentName, edgeKey, nodeById, nodeName, phrase } from "./links.js";

export const SIDES = ["first", "second"];

const labelOf = (view, id) => nodeById(view, id).label;
const isConstant = (view, id) => nodeById(view, id).constant;

function node(view, id) {
  const parent = isConstant(view, id) && view.edges.find((edge) => edge.target === id).source;
  return {
    text: parent ? `${labelOf(view, parent)} ${nodeName(view, id)}` : labelOf(view, id),
    target: { nodes: [id] },
  };
}

function edge(view, each) {
  const text = `${labelOf(view, each.source)} ${each.role} ${labelOf(view, each.target)}`;
  return { text, target: { edge: edgeKey(each), nodes: [each.source, each.target] } };
}

function alignment(view, index) {
  const each = view.alignments[index];
  return { text: `${phrase(view, each.tokens)} → ${alignmentName(view, each)}`, target: { alignment: index } };
}

/** A row for each difference: `{kind, status, first, second}`, where a side is `{text, target}` or null. */
export function listDifferences(comparison) {
  const { difference } = comparison;
  const viewOf = (side) => comparison[side].view;
  const row = (kind, pair, describe) => ({
    kind,
    status: pair.status,
    ...Object.fromEntries(SIDES.map((side) => [side, pair[side] === null ? null : describe(viewOf(side), pair[side])])),
  });
  const differing = (pairs) => pairs.filter(({ status }) => status !== "same");
  const ofConstant = (pair, id = (part) => part) =>
    SIDES.some((side) => pair[side] !== null && isConstant(viewOf(side), id(pair[side])));
  // A constant's row names its role, so its edge needs no row unless the role is what differs.
  const edges = differing(difference.edges).filter(
    (pair) => pair.status !== "only" || !ofConstant(pair, (each) => each.target),
  );
  const tops = { first: viewOf("first").top, second: viewOf("second").top, status: "changed" };
  return [
    ...(difference.same_top ? [] : [row("Top", tops, node)]),
    ...differing(difference.nodes).map((pair) => row(ofConstant(pair) ? "Value" : "Concept", pair, node)),
    ...edges.map((pair) => row("Edge", pair, edge)),
    ...differing(difference.alignments).map((pair) => row("Words", pair, alignment)),
  ];
}
