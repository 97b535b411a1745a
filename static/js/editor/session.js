// One sentence under edit: its graph view, undo and redo, text being typed, saving and conflicts.
// It talks to the server through the `api` that it is given, and has no DOM.
import { edgeKey } from "../view/links.js";

const FINISHED = ["done", "reviewed"];

function viewOf({ revision, text, tokens }) {
  return (
    revision?.view ?? {
      text,
      tokens,
      penman: "",
      top: null,
      nodes: [],
      edges: [],
      mentions: [],
      alignments: [],
      svg: "",
    }
  );
}

function fingerprint({ penman, alignments }) {
  const key = (each) => JSON.stringify([each.tokens, each.nodes, each.edges.map(edgeKey), each.kind, each.by_person]);
  return [penman, ...alignments.map(key).sort()].join("\n");
}

/** A preview has no confidences, but the model's doubts still hold for whatever has not changed. */
function withConfidences(view, earlier) {
  const carry = (items, earlierItems, key) => {
    const known = new Map(earlierItems.map((item) => [key(item), item.confidence]));
    return items.map((item) => ({ ...item, confidence: known.get(key(item)) ?? null }));
  };
  const nodes = carry(view.nodes, earlier.nodes, ({ id, label }) => `${id} ${label}`);
  return { ...view, nodes, edges: carry(view.edges, earlier.edges, edgeKey) };
}

/** Fires "change" after every change. */
export class Session extends EventTarget {
  #api;
  #filters;
  #saved;
  #past = [];
  #future = [];
  /**
   * `{view, typing}`, never changed in place. While the PENMAN is being typed, `typing` is `{text, base, checked, error}`
   * and `view` shows the last text that was valid. Alignments are always carried over from `base`, the view before
   * the typing began, so a branch that is cut and then pasted keeps them.
   */
  #state;
  /** The sentence as the server has it, if a revision was saved there that this work does not build on. */
  conflict = null;
  /** The id of the revision that this work builds on. */
  base;

  constructor(api, sentence, filters = "") {
    super();
    [this.#api, this.#filters] = [api, filters];
    this.#rebase(sentence);
    this.#state = { view: this.#saved, typing: null };
  }

  get view() {
    return this.#state.view;
  }

  get typing() {
    return this.#state.typing;
  }

  get text() {
    return this.typing?.text ?? this.view.penman;
  }

  get isChanged() {
    return (
      Boolean(this.typing && (this.typing.error || !this.typing.checked)) ||
      fingerprint(this.view) !== fingerprint(this.#saved)
    );
  }

  get isFinished() {
    return FINISHED.includes(this.sentence.revision?.state);
  }

  /** The state that a plain save gives. An annotator cannot save as reviewed. */
  get keptState() {
    if (!this.isFinished) return "draft";
    return this.sentence.role === "annotator" ? "done" : this.sentence.revision.state;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Make a view the present one, as one step of undo. */
  commit(view) {
    this.#step({ view, typing: null });
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /** Change the graph by the preview route's operations. Gives the id of the node that was made or changed. */
  async operate(operations) {
    const view = await this.#preview(this.view, { operations });
    this.commit(view);
    return view.focus;
  }

  /** Replace the graph and its alignments. */
  async replace({ penman, alignments }) {
    this.commit(await this.#preview(this.view, { penman, alignments }));
  }

  /** Take the text as it now stands. All typing until `endTyping` is one step of undo. */
  type(text) {
    const state = { view: this.view, typing: { base: this.view, ...this.typing, text, checked: false } };
    this.#future = [];
    if (this.typing) this.#set(state);
    else this.#step(state);
  }

  /** Ask the server about the typed text. It either becomes the view, or gets an `error`. */
  async checkTyping() {
    const typing = this.typing;
    if (!typing || typing.checked) return;
    const { base, text } = typing;
    let [view, error] = [this.view, null];
    try {
      view =
        text === base.penman
          ? base
          : await this.#preview(base, { penman: text, previous_penman: base.penman || undefined });
    } catch (failure) {
      if (failure.status !== 400) throw failure;
      error = { ...failure.body, message: text.trim() ? failure.message : "A graph needs at least one node" };
    }
    if (this.typing === typing) this.#set({ view, typing: { ...typing, checked: true, error } });
  }

  /** Accept the typed text, indented afresh, if it is valid. Tells whether none is left waiting. */
  async endTyping() {
    await this.checkTyping();
    if (!this.typing) return true;
    if (this.typing.error || !this.typing.checked) return false;
    if (fingerprint(this.view) === fingerprint(this.typing.base)) this.#past.pop();
    this.#set({ view: this.view, typing: null });
    return true;
  }

  /** Add a revision. Tells whether it was saved: if not, there is a `conflict`. */
  async save(state) {
    const { view } = this;
    const body = { base: this.base, penman: view.penman, alignments: view.alignments, state };
    try {
      this.#rebase(await this.#api.post(`sentences/${this.sentence.id}/revisions/${this.#filters}`, body));
      this.#saved = view;
    } catch (error) {
      if (error.body?.code !== "stale") throw error;
      this.conflict = error.body.current;
    }
    this.#set(this.#state);
    return this.conflict === null;
  }

  /** End a conflict by building on the newer revision. If the user takes that one, their own is one undo away. */
  resolveConflict({ takeSaved }) {
    const { previous, next } = this.sentence;
    this.#rebase({ ...this.conflict, previous, next });
    if (takeSaved) this.commit(this.#saved);
    else this.#set(this.#state);
  }

  /** Go back to what is saved, as one step of undo. */
  discard() {
    this.commit(this.#saved);
  }

  /** All that `resume` needs to bring unsaved work back. */
  toDraft() {
    const { penman, alignments } = this.typing?.base ?? this.view;
    return { text: this.sentence.text, base: this.base, penman, alignments, typed: this.typing?.text ?? null };
  }

  async resume(draft) {
    if (draft.penman && fingerprint(draft) !== fingerprint(this.view)) await this.replace(draft);
    if (draft.typed !== null) this.type(draft.typed);
    await this.endTyping();
    if (this.isChanged && draft.base !== this.base && this.sentence.revision)
      [this.base, this.conflict] = [draft.base, this.sentence];
    this.#set(this.#state);
  }

  async #preview(earlier, changes) {
    const { text, tokens, penman, alignments } = earlier;
    return withConfidences(await this.#api.post("preview/", { text, tokens, penman, alignments, ...changes }), earlier);
  }

  #rebase(sentence) {
    this.sentence = sentence;
    this.base = sentence.revision?.id ?? null;
    this.#saved = viewOf(sentence);
    this.conflict = null;
  }

  #step(state) {
    this.#past.push(this.#state);
    this.#future = [];
    this.#set(state);
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.#state);
    this.#set(from.pop());
  }

  #set(state) {
    this.#state = state;
    this.dispatchEvent(new Event("change"));
  }
}
