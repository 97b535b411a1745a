// What an action is about, or else a refusal that says what to select. No DOM.
import { fragmentName, nodeById, unalignedNodes } from "../../view/links.js";
import { Refusal } from "../spans.js";

export function selectedTokens({ selection }, advice) {
  if (!selection.tokens.length) throw new Refusal(advice);
  return selection.tokens;
}

export function selectedSpans({ selection, view }) {
  const found = selection.spans(view);
  if (!found.length) throw new Refusal("Select a span first: a word with a concept under it.");
  return found;
}

export function subjectNodes({ selection, view }) {
  const nodes = selection.subjectNodes(view);
  if (!nodes.length) throw new Refusal("Select a span or pick a node first.");
  return nodes;
}

export function subjectConcept(editor) {
  const concept = subjectNodes(editor).find((id) => !nodeById(editor.view, id).constant);
  if (!concept) throw new Refusal("Pick a concept: a constant will not do for this.");
  return concept;
}

export function subjectEdge({ selection, view }) {
  const edge = selection.subjectEdge(view);
  if (!edge) throw new Refusal("Pick an edge first, or a node below the top.");
  return edge;
}

/** An edge as an operation names it. */
export const ends = ({ source, role, target }) => ({ source, role, target });

/** A sentence, to go after a message, about nodes that an edit has left without words. */
export function freedNodes(before, after) {
  const aligned = new Set(before.alignments.flatMap((span) => span.nodes));
  const freed = unalignedNodes(after).filter((id) => aligned.has(id));
  return freed.length ? ` Now unaligned: ${fragmentName(after, freed)}.` : "";
}
