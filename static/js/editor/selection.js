// The selected words and the picked nodes. No DOM.
import { inOrder, nodeOrder } from "../view/links.js";
import { range, spansWithNodes, spansWithTokens } from "./spans.js";

export class Selection {
  /** The words run from `anchor` to `head`, which the keys move. */
  anchor = null;
  head = null;
  /** The picked nodes are those that are `kept`, and the one at the `cursor`. */
  kept = new Set();
  cursor = null;
  /** "words" or "nodes": which the user touched last, and so which a command is about. */
  subject = "words";

  get tokens() {
    return this.head === null ? [] : range(Math.min(this.anchor, this.head), Math.max(this.anchor, this.head));
  }

  get nodes() {
    return [...new Set(this.cursor === null ? this.kept : [...this.kept, this.cursor])];
  }

  get isAboutNodes() {
    return this.subject === "nodes" && this.nodes.length > 0;
  }

  /** The spans that a command acts on, from left to right. */
  spans(view) {
    const ofNodes = this.isAboutNodes ? spansWithNodes(view, this.nodes) : [];
    return ofNodes.length ? ofNodes : spansWithTokens(view, this.tokens);
  }

  /** The nodes that a command acts on: those picked, or else those of the first selected span. */
  subjectNodes(view) {
    return inOrder(view, this.isAboutNodes ? this.nodes : (this.spans(view)[0]?.nodes ?? this.nodes));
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
    this.subject = "nodes";
  }

  pickNode(id, { add = false } = {}) {
    const picked = this.nodes;
    this.kept = new Set(add ? picked.filter((each) => each !== id) : []);
    this.cursor = add && picked.includes(id) ? null : id;
    this.subject = "nodes";
  }

  /** Move the cursor through the nodes in PENMAN order. It starts at the selected span, or at the top. */
  moveNode(view, step, { add = false } = {}) {
    const order = nodeOrder(view);
    if (!order.length) return;
    if (add && this.cursor !== null) this.kept.add(this.cursor);
    const start = this.subjectNodes(view)[0] ?? order[0];
    this.cursor = this.cursor === null ? start : order.at((order.indexOf(this.cursor) + step) % order.length);
    this.subject = "nodes";
  }

  /** Keep the cursor's node picked when the cursor moves on, or stop keeping it. */
  toggleKept() {
    if (this.cursor !== null && !this.kept.delete(this.cursor)) this.kept.add(this.cursor);
  }

  /** Forget nodes that an edit has removed. */
  keepTo(view) {
    const exists = (id) => view.nodes.some((node) => node.id === id);
    this.kept = new Set([...this.kept].filter(exists));
    if (!exists(this.cursor)) this.cursor = null;
  }

  clear() {
    Object.assign(this, new Selection());
  }
}
