// Facts about a graph view, as the API gives it: what belongs with what, and how to name it. No DOM.
import { scanPenman } from "./penman_syntax.js";
import { touchesPrevious } from "./scripts.js";

/** A node or edge with less confidence than this is marked as doubtful. */
export const DOUBT_BELOW = 0.5;

export const isSpan = (alignment) => alignment.kind === "concept";

export const edgeKey = ({ source, role, target }) => `${source} ${role} ${target}`;

export const nodeById = (view, id) => view.nodes.find((node) => node.id === id);

export const isDoubtful = (item) => item.confidence != null && item.confidence < DOUBT_BELOW;

/** The nodes that the model was unsure of, and that no person has vouched for since. */
export function doubtfulNodes(view) {
  const vouched = new Set(view.alignments.filter((span) => span.by_person).flatMap((span) => span.nodes));
  return new Set(view.nodes.filter((node) => isDoubtful(node) && !vouched.has(node.id)).map((node) => node.id));
}

/** Whether the graph is arcs between words, and no AMR. */
export const isWordGraph = (view) => nodeById(view, view.top)?.label === "word-graph";

/** Node ids in the order in which the PENMAN text declares them. Of a word graph, only the words are drawn. */
export function nodeOrder(view) {
  const declared = view.mentions.filter((mention) => mention.declares).map((mention) => mention.node);
  if (!isWordGraph(view)) return declared;
  const words = new Set(view.nodes.filter((node) => !node.constant && node.id !== view.top).map((node) => node.id));
  return declared.filter((id) => words.has(id));
}

export const edgeByKey = (view, key) => view.edges.find((edge) => edgeKey(edge) === key);

const OWN_OF_ROLES = [":consist-of", ":prep-on-behalf-of", ":prep-out-of"];

/** The same relation, seen from its other end. */
export const inverseRole = (role) =>
  role.endsWith("-of") && !OWN_OF_ROLES.includes(role) ? role.slice(0, -3) : `${role}-of`;

/** An edge as PENMAN and the drawing have it: from the upper node, with `-of` if that is its target. */
export function writtenEdge({ source, role, target, inverted }) {
  return inverted
    ? { parent: target, role: inverseRole(role), child: source }
    : { parent: source, role, child: target };
}

/** The edge that a node is declared under. The top has none. For a word, it is the first arc that comes to it. */
export function edgeInto(view, id) {
  const into = view.edges.filter((edge) => writtenEdge(edge).child === id);
  return (isWordGraph(view) && into.find((edge) => !edge.declares)) || into.find((edge) => edge.declares);
}

/** Whether the concepts would fall in two groups without an edge. */
export function isBridge(view, edge) {
  const others = view.edges.filter((each) => each !== edge);
  const reached = new Set([edge.source]);
  for (const id of reached) {
    for (const { source, target } of others) if (source === id || target === id) reached.add(source).add(target);
  }
  return !reached.has(edge.target) && !nodeById(view, edge.target).constant;
}

/** Edge keys in the order of the PENMAN text. */
export function edgeOrder(view) {
  if (isWordGraph(view)) return view.edges.filter((edge) => !edge.declares).map(edgeKey);
  const keys = edgeKeysByBranch(view);
  return scanPenman(view.penman)
    .flat()
    .map((piece) => keys.get(piece.branch))
    .filter(Boolean);
}

/** Edge keys by the `branch` that `scanPenman` gives a role. */
export function edgeKeysByBranch(view) {
  return new Map(view.edges.map((edge) => [Object.values(writtenEdge(edge)).join(" "), edgeKey(edge)]));
}

export function edgeName(view, edge) {
  const { parent, role, child } = writtenEdge(edge);
  return `${nodeById(view, parent).label} ${role} ${nodeById(view, child).label}`;
}

/** The node or the word that a check's finding is about. */
export const findingTarget = ({ node, token }) => (node === null ? { tokens: [token] } : { nodes: [node] });

export function inOrder(view, ids) {
  return nodeOrder(view).filter((id) => ids.includes(id));
}

const wikiNodes = (view) => new Set(view.edges.filter((edge) => edge.role === ":wiki").map((edge) => edge.target));

/** A `:wiki` value stands for no words of its own, so it does not count. */
export function unalignedNodes(view) {
  const aligned = new Set(view.alignments.flatMap((span) => span.nodes));
  const wiki = wikiNodes(view);
  return nodeOrder(view).filter((id) => !aligned.has(id) && !wiki.has(id) && !view.wordless?.includes(id));
}

/** Some tokens as they stand in the text, in quotation marks. Offsets count code points. */
export function phrase(view, tokens) {
  const characters = Array.from(view.text);
  const text = characters.slice(view.tokens[tokens[0]].start, view.tokens[tokens.at(-1)].end).join("");
  return `“${text || tokens.map((index) => view.tokens[index].text).join(" ")}”`;
}

/** A token's words. A joined one has several, since its own text lacks the sentence's spaces. */
export function writtenWords(view, index) {
  const { text, start, end } = view.tokens[index];
  const words = Array.from(view.text).slice(start, end).join("").trim().split(/\s+/);
  return words.join("") === text ? words : [text];
}

/** The words of some tokens. In a script without spaces, characters that touch are one word. */
export function wordsOf(view, tokens) {
  const words = [];
  for (const index of tokens) {
    if (tokens.includes(index - 1) && touchesPrevious(view, index)) words.push(words.pop() + view.tokens[index].text);
    else words.push(...writtenWords(view, index));
  }
  return words;
}

/** A concept, or a constant with its role: `:quant 2` says more than `2`. */
export function nodeName(view, id) {
  const node = nodeById(view, id);
  return node.constant ? `${view.edges.find((edge) => edge.target === id).role} ${node.label}` : node.label;
}

/** Some nodes in one short line, with a name's parts joined and no `:wiki`: `city "New York"`. */
export function fragmentName(view, ids) {
  const partsOf = (id) =>
    view.edges
      .filter((edge) => edge.source === id && /^:op\d+$/.test(edge.role) && ids.includes(edge.target))
      .map((edge) => nodeById(view, edge.target))
      .filter((node) => node.constant);
  const folded = ids.length > 1 ? wikiNodes(view) : new Set();
  const names = [];
  for (const id of inOrder(view, ids)) {
    if (folded.has(id)) continue;
    const parts = nodeById(view, id).label === "name" ? partsOf(id) : [];
    for (const part of parts) folded.add(part.id);
    const name = parts.map((part) => part.label.replace(/^"|"$/g, "")).join(" ");
    names.push(parts.length ? `"${name}"` : nodeName(view, id));
  }
  return names.join(" ");
}

export function alignmentName(view, alignment) {
  if (isSpan(alignment)) return fragmentName(view, alignment.nodes);
  return [...new Set(alignment.edges.map((edge) => edge.role))].join(" ");
}

/**
 * All that lights up with a target: `{tokens}`, `{nodes}`, `{edge}` (its key) or `{alignment}` (its index).
 * Gives sets of token indexes, node ids, edge keys and alignment indexes.
 */
export function linkedWith(view, { tokens = [], nodes = [], edge = null, alignment = null }) {
  const lit = {
    tokens: new Set(tokens),
    nodes: new Set(nodes),
    edges: new Set(edge ? [edge] : []),
    alignments: new Set(),
  };
  view.alignments.forEach((each, index) => {
    const whole = index === alignment || each.tokens.some((token) => tokens.includes(token));
    const edges = each.edges.map(edgeKey);
    if (!whole && !each.nodes.some((id) => nodes.includes(id)) && !edges.includes(edge)) return;
    lit.alignments.add(index);
    for (const token of each.tokens) lit.tokens.add(token);
    if (!whole) return;
    for (const id of each.nodes) lit.nodes.add(id);
    for (const key of edges) lit.edges.add(key);
  });
  return lit;
}
