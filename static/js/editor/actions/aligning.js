// Actions on alignments: of words to nodes, and of words to edges. No DOM.
import { edgeByKey, edgeKey, edgeName, fragmentName, phrase } from "../../view/links.js";
import * as spans from "../spans.js";
import { Refusal } from "../spans.js";
import { ends, freedNodes, selectedSpans, selectedTokens } from "./subjects.js";

/** An action that edits spans. It reports what it did, and any node that lost its words on the way. */
function spanEdit(verb, edit) {
  return (editor) => {
    const before = editor.view;
    const { alignments, span } = edit(editor);
    editor.selection.selectSpan(span);
    editor.session.realign(alignments);
    const nodes = span.nodes.length ? ` → ${fragmentName(before, span.nodes)}` : "";
    return `${verb} ${phrase(before, span.tokens)}${nodes}.${freedNodes(before, editor.view)}`;
  };
}

const alignNodes = spanEdit("Aligned", ({ selection: { tokens, nodes }, view }) => {
  if (nodes.length) return spans.align(view, tokens, nodes);
  const found = spans.spansWithTokens(view, tokens);
  if (!found.length)
    throw new Refusal(`Pick the nodes or the edge that ${phrase(view, tokens)} stands for, then align.`);
  return spans.confirm(view, found);
});

export async function align(editor) {
  const { session, selection, view } = editor;
  const tokens = selectedTokens(editor, "Select the words to align first.");
  const edge = edgeByKey(view, selection.edge);
  if (!edge) return alignNodes(editor);
  const kind = edge.declares ? "relation" : "reentrancy";
  await session.operate([{ op: "align_edge", ...ends(edge), tokens, kind }]);
  selection.selectSpan({ tokens });
  return `Aligned ${phrase(view, tokens)} → ${edgeName(view, edge)}.`;
}

const removeSpans = spanEdit("Removed the span", (editor) => spans.remove(editor.view, selectedSpans(editor)));

export async function unalign(editor) {
  const { session, selection, view } = editor;
  const edge = (selection.kind === "edge" || !selection.spans(view).length) && selection.subjectEdge(view);
  if (!edge || selection.isAboutNodes) return removeSpans(editor);
  if (!view.alignments.some((each) => each.edges.map(edgeKey).includes(edgeKey(edge))))
    throw new Refusal("This edge is aligned to no words.");
  await session.operate([{ op: "align_edge", ...ends(edge), tokens: [] }]);
  return `Unaligned ${edgeName(view, edge)}.`;
}

export const split = spanEdit("Split off", (editor) => {
  const { selection, view } = editor;
  const [span] = [...spans.spansWithTokens(view, selection.tokens), ...selectedSpans(editor)];
  return spans.split(view, span, selection.tokens, selection.nodes);
});

export const merge = spanEdit("Merged", (editor) => spans.merge(editor.view, selectedSpans(editor)));

export const extend = (side) =>
  spanEdit("Extended to", (editor) => spans.extend(editor.view, selectedSpans(editor)[0], side));

export const shrink = (side) =>
  spanEdit("Shrunk to", (editor) => spans.shrink(editor.view, selectedSpans(editor)[0], side));
