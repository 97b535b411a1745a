// The selected words, the picked nodes and the picked edge. No DOM.
import { edgeByKey, edgeInto, edgeKey, edgeOrder, inOrder, nodeOrder, writtenEdge } from "../view/links.js";
import { range, spansWithNodes, spansWithTokens } from "./spans.js";

export class Selection {
  /** The words run from `anchor` to `head`, which the keys move. */
  anchor = null;
  head = null;
  /** The picked nodes are those that are `kept`, and the one at the `cursor`. */
  kept = new Set();
  cursor = null;
  /** The key of the picked edge. Nodes and an edge are never picked together. */
  edge = null;
  /** "words" or "graph": which the user touched last, and so which a command is about. */
  subject = "words";

  get tokens() {
    return this.head === null ? [] : range(Math.min(this.anchor, this.head), Math.max(this.anchor, this.head));
  }

  get nodes() {
    return [...new Set(this.cursor === null ? this.kept : [...this.kept, this.cursor])];
  }

  /** What a command is about: "words", "nodes", "edge" or "nothing". */
  get kind() {
    const picked = this.edge ? "edge" : this.nodes.length > 0 && "nodes";
    if (this.subject === "graph" && picked) return picked;
    return this.head === null ? picked || "nothing" : "words";
  }

  get isAboutNodes() {
    return this.kind === "nodes";
  }

  /** The part that has the keyboard's focus, as the linked view names it. */
  get target() {
    if (this.kind === "edge") return { edge: this.edge };
    if (this.isAboutNodes) return { nodes: this.cursor === null ? this.nodes : [this.cursor] };
    return { tokens: this.head === null ? [] : [this.head] };
  }

  /** The spans that a command acts on, from left to right. */
  spans(view) {
    const ofNodes = this.isAboutNodes ? spansWithNodes(view, this.nodes) : [];
    return ofNodes.length ? ofNodes : spansWithTokens(view, this.tokens);
  }

  /** The nodes that a command acts on: those picked, or else those of the first selected span. */
  subjectNodes(view) {
    if (this.kind === "edge") return [writtenEdge(edgeByKey(view, this.edge)).child];
    return inOrder(view, this.isAboutNodes ? this.nodes : (this.spans(view)[0]?.nodes ?? this.nodes));
  }

  /** The edge that a command acts on: the picked one, one aligned to the words, or the one that the node hangs by. */
  subjectEdge(view) {
    if (this.kind === "edge") return edgeByKey(view, this.edge);
    const [node] = this.subjectNodes(view);
    if (node) return edgeInto(view, node);
    const [aligned] = view.alignments.flatMap((each) => (each.tokens.includes(this.head) ? each.edges : []));
    return edgeByKey(view, aligned ? edgeKey(aligned) : this.edge);
  }

  /** The selected words, if no span has any of them. */
  freeTokens(view) {
    return spansWithTokens(view, this.tokens).length ? [] : this.tokens;
  }

  selectWord(index, { extend = false } = {}) {
    this.head = index;
    if (!extend || this.anchor === null) this.anchor = index;
    this.subject = "words";
  }

  moveWord(view, step, options) {
    const from = this.head ?? (step > 0 ? -1 : view.tokens.length);
    if (view.tokens.length) this.selectWord(Math.min(Math.max(from + step, 0), view.tokens.length - 1), options);
  }

  /** Select a span's words, and pick its nodes too if asked. */
  selectSpan(span, { withNodes = false } = {}) {
    this.clear();
    [this.anchor, this.head] = [span.tokens[0], span.tokens.at(-1)];
    if (!withNodes) return;
    this.kept = new Set(span.nodes);
    this.subject = "graph";
  }

  pickNode(id, { add = false } = {}) {
    const picked = this.nodes;
    this.kept = new Set(add ? picked.filter((each) => each !== id) : []);
    this.cursor = add && picked.includes(id) ? null : id;
    [this.edge, this.subject] = [null, "graph"];
  }

  pickEdge(key) {
    Object.assign(this, { kept: new Set(), cursor: null, edge: key, subject: "graph" });
  }

  /** Select only this: `{tokens}`, `{nodes}` or `{edge}`. */
  selectOnly({ tokens, nodes, edge }) {
    this.clear();
    if (edge) this.pickEdge(edge);
    else if (nodes) this.pickNode(nodes[0]);
    else this.selectSpan({ tokens });
  }

  /**
   * Move through the nodes in PENMAN order, or through the edges if one is picked.
   * It starts at the selected span, or at the top.
   */
  moveInGraph(view, step, { add = false } = {}) {
    const after = (order, item) => order.at((order.indexOf(item) + step) % order.length);
    if (this.kind === "edge") return this.pickEdge(after(edgeOrder(view), this.edge));
    const order = nodeOrder(view);
    if (!order.length) return;
    if (add && this.cursor !== null) this.kept.add(this.cursor);
    const start = this.subjectNodes(view)[0] ?? order[0];
    this.cursor = this.cursor === null ? start : after(order, this.cursor);
    [this.edge, this.subject] = [null, "graph"];
  }

  /** Keep the cursor's node picked when the cursor moves on, or stop keeping it. */
  toggleKept() {
    if (this.cursor !== null && !this.kept.delete(this.cursor)) this.kept.add(this.cursor);
  }

  /** Forget whatever an edit has removed. */
  keepTo(view) {
    const exists = (id) => view.nodes.some((node) => node.id === id);
    this.kept = new Set([...this.kept].filter(exists));
    if (!exists(this.cursor)) this.cursor = null;
    if (!edgeByKey(view, this.edge)) this.edge = null;
    if (this.tokens.at(-1) >= view.tokens.length) this.selectWord(view.tokens.length - 1);
  }

  clear() {
    Object.assign(this, new Selection());
  }
}
