// Edits of concept spans. Each takes a graph view and gives `{alignments, span}`: the new list, and the span
// to select afterwards. The span that the user acts on becomes `by_person`. Relation and re-entrancy alignments
// pass through untouched. No DOM.
import { isSpan, nodeById, phrase } from "../view/links.js";
import { isRightToLeft } from "../view/scripts.js";

/** An edit that cannot be made as asked. Its message says what to do instead. */
export class Refusal extends Error {}

const without = (items, removed) => items.filter((item) => !removed.includes(item));
const overlaps = (items, others) => items.some((item) => others.includes(item));

export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, offset) => first + offset);

export const spansOf = (view) => view.alignments.filter(isSpan).sort((one, other) => one.tokens[0] - other.tokens[0]);

export const spansWithTokens = (view, tokens) => spansOf(view).filter((span) => overlaps(span.tokens, tokens));

export const spansWithNodes = (view, nodes) => spansOf(view).filter((span) => overlaps(span.nodes, nodes));

function personsSpan(tokens, nodes) {
  const sorted = [...new Set(tokens)].sort((one, other) => one - other);
  return {
    tokens: sorted,
    nodes: [...new Set(nodes)].sort(),
    edges: [],
    kind: "concept",
    subtype: "",
    by_person: true,
  };
}

/** Take tokens and nodes out of every span, dropping those that are left without either. */
function release(alignments, { tokens = [], nodes = [] }) {
  return alignments
    .map((each) =>
      isSpan(each) ? { ...each, tokens: without(each.tokens, tokens), nodes: without(each.nodes, nodes) } : each,
    )
    .filter((each) => !isSpan(each) || (each.tokens.length > 0 && each.nodes.length > 0));
}

/** Make the tokens evoke exactly these nodes. Both leave the spans that they were in. */
export function align(view, tokens, nodes) {
  const span = personsSpan(tokens, nodes);
  return { alignments: [...release(view.alignments, span), span], span };
}

export function confirm(view, spans) {
  const confirmed = spans.map((span) => ({ ...span, by_person: true }));
  return { alignments: [...without(view.alignments, spans), ...confirmed], span: confirmed[0] };
}

/** Take in the next word on the "left" or "right", from another span if need be. */
const isStart = (view, side) => side === (isRightToLeft(view) ? "right" : "left");

export function extend(view, old, side) {
  const token = isStart(view, side) ? old.tokens[0] - 1 : old.tokens.at(-1) + 1;
  if (!view.tokens[token]) throw new Refusal(`There is no word to the ${side} of ${phrase(view, old.tokens)}.`);
  const span = personsSpan([...old.tokens, token], old.nodes);
  return { alignments: [...release(without(view.alignments, [old]), { tokens: [token] }), span], span };
}

export function shrink(view, old, side) {
  if (old.tokens.length === 1) throw new Refusal("A span needs at least one word. Remove the span instead.");
  const span = personsSpan(isStart(view, side) ? old.tokens.slice(1) : old.tokens.slice(0, -1), old.nodes);
  return { alignments: [...without(view.alignments, [old]), span], span };
}

function spellsLike(word, label) {
  const stem = label.replace(/^"|"$|-\d{2,3}$/g, "").toLowerCase();
  return stem.length < 4 ? word.toLowerCase() === stem : word.toLowerCase().startsWith(stem.slice(0, 4));
}

/**
 * Split the selected tokens off a span, with the picked nodes, or else with the nodes that are spelt like them.
 * A span of one node keeps it, and the tokens are left free for a concept of their own.
 */
export function split(view, old, selectedTokens, pickedNodes) {
  const tokens = old.tokens.filter((token) => selectedTokens.includes(token));
  const rest = without(old.tokens, tokens);
  if (old.tokens.length === 1) throw new Refusal("A span of one word cannot be split.");
  if (!tokens.length || !rest.length) throw new Refusal("Select only the words to split off, then split.");
  const others = without(view.alignments, [old]);
  if (old.nodes.length === 1)
    return { alignments: [...others, personsSpan(rest, old.nodes)], span: { tokens, nodes: [] } };

  const speltLike = (part) =>
    old.nodes.filter((id) => part.some((token) => spellsLike(view.tokens[token].text, nodeById(view, id).label)));
  const choices = [
    old.nodes.filter((id) => pickedNodes.includes(id)),
    speltLike(tokens),
    without(old.nodes, speltLike(rest)),
  ];
  const nodes = choices.find((choice) => choice.length > 0 && choice.length < old.nodes.length);
  if (!nodes) throw new Refusal(`Pick the nodes that go with ${phrase(view, tokens)}, then split.`);
  const span = personsSpan(tokens, nodes);
  return { alignments: [...others, personsSpan(rest, without(old.nodes, nodes)), span], span };
}

/** Join spans, with all that lies between them. One span is joined to the next. */
export function merge(view, spans) {
  if (spans.length === 1) {
    const next = spansOf(view).find((span) => span.tokens[0] > spans[0].tokens.at(-1));
    if (!next) throw new Refusal("No span follows this one. Select the words of the spans to merge.");
    spans = [...spans, next];
  }
  const ends = spans.flatMap((span) => span.tokens);
  const tokens = range(Math.min(...ends), Math.max(...ends));
  return align(
    view,
    tokens,
    spansWithTokens(view, tokens).flatMap((span) => span.nodes),
  );
}

/** Remove spans. Their nodes stay in the graph, unaligned. */
export function remove(view, spans) {
  return { alignments: without(view.alignments, spans), span: { tokens: spans[0].tokens, nodes: [] } };
}
