// One sentence under edit: its graph view, undo and redo, text being typed, saving and conflicts.
// It talks to the server through the `api` that it is given, and has no DOM.
import { edgeKey } from "../view/links.js";

const FINISHED = ["done", "reviewed"];
const NO_GRAPH = { penman: "", top: null, nodes: [], edges: [], mentions: [], alignments: [], findings: [], svg: "" };

const viewOf = ({ revision, text, tokens }) => revision?.view ?? { text, tokens, ...NO_GRAPH };

/** The fields of a view that the server needs to work on it. */
export const workOf = ({ text, tokens, penman, alignments, marks }) => ({ text, tokens, penman, alignments, marks });

/** Equal for two views if a person has made no difference between them. */
function fingerprint({ penman, tokens, alignments, edges }) {
  const key = (each) => JSON.stringify([each.tokens, each.nodes, each.edges.map(edgeKey), each.kind, each.by_person]);
  const kept = edges.filter((edge) => edge.by_person).map(edgeKey);
  return JSON.stringify([penman, tokens.map((token) => token.text), alignments.map(key).sort(), kept.sort()]);
}

/** Fires "change" after every change, and "saved" after a save. */
export class Session extends EventTarget {
  #api;
  #filters;
  #saved;
  #saving = Promise.resolve();
  /** Fingerprints of saves that got no answer, and so may have arrived. */
  #unanswered = new Set();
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

  /** Whether the typed text is ahead of the view: not checked yet, or wrong. */
  get isTextPending() {
    return Boolean(this.typing && (this.typing.error || !this.typing.checked));
  }

  get isChanged() {
    return this.isTextPending || fingerprint(this.view) !== fingerprint(this.#saved);
  }

  /** Whether the user has finished this sentence. Later drafts leave that standing. */
  get isFinished() {
    return FINISHED.includes(this.sentence.standing);
  }

  /** Whether there are changes since the user finished it, which do not count yet. */
  get isAmended() {
    return this.isFinished && (this.isChanged || this.sentence.revision.state === "draft");
  }

  /** The state that Save gives. */
  get keptState() {
    if (!this.isFinished) return "draft";
    return this.sentence.role === "annotator" ? "done" : this.sentence.standing;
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

  /** Change only the alignments. This needs no server, so the findings are out of date until `recheck`. */
  realign(alignments, view = this.view) {
    this.commit({ ...view, alignments, unchecked: true });
  }

  async recheck() {
    const state = this.#state;
    if (!state.view.unchecked) return;
    const { findings } = await this.preview([]);
    if (this.#state === state) this.#set({ ...state, view: { ...state.view, findings, unchecked: false } });
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /** The view that operations would give. Its `focus` is the node that was made or changed. */
  preview(operations) {
    return this.#preview(this.view, { operations });
  }

  /** Change the graph by the preview route's operations. Gives the new view. */
  async operate(operations) {
    this.commit(await this.preview(operations));
    return this.view;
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
    if (this.isTextPending) return false;
    if (fingerprint(this.view) === fingerprint(this.typing.base)) this.#past.pop();
    this.#set({ view: this.view, typing: null });
    return true;
  }

  /**
   * Add a revision, after any save that is under way. Tells whether it was saved: if not, there is a `conflict`.
   * With `ifChanged`, work that is already on the server is not sent again.
   */
  save(state, { ifChanged = false, ...fields } = {}) {
    const saved = this.#saving.then(() => (ifChanged && !this.isChanged) || this.#send({ state, ...fields }));
    this.#saving = saved.catch(() => {});
    return saved;
  }

  /** Send a draft from a page that is closing, and so cannot wait for the answer. */
  saveOnLeaving() {
    this.#unanswered.add(fingerprint(this.view));
    this.#api.postAndLeave(this.#savePath, this.#saveBody(this.view, { state: "draft" }));
  }

  /** End a conflict by building on the newer revision. If the user takes that one, their own is one undo away. */
  resolveConflict({ takeSaved }) {
    this.#rebaseOnStale(this.conflict);
    if (takeSaved) this.commit(this.#saved);
    else this.#set(this.#state);
  }

  /** Go back to what is saved, as one step of undo. */
  discard() {
    this.commit(this.#saved);
  }

  /** All that `resume` needs to bring unsaved work back. */
  toDraft() {
    const work = workOf(this.typing?.base ?? this.view);
    return { ...work, base: this.base, typed: this.typing?.text ?? null, unanswered: [...this.#unanswered] };
  }

  async resume(draft) {
    const view = draft.penman ? await this.#preview(draft) : { ...this.view, tokens: draft.tokens };
    if (fingerprint(view) !== fingerprint(this.view)) this.commit(view);
    if (draft.typed !== null) this.type(draft.typed);
    await this.endTyping();
    this.#unanswered = new Set(draft.unanswered);
    if (this.isChanged && draft.base !== this.base && this.sentence.revision && !this.#isOwn(this.sentence))
      [this.base, this.conflict] = [draft.base, this.sentence];
    this.#set(this.#state);
  }

  get #savePath() {
    return `sentences/${this.sentence.id}/revisions/${this.#filters}`;
  }

  #saveBody({ tokens, penman, alignments, marks }, fields) {
    return { base: this.base, tokens, penman, alignments, marks, ...fields };
  }

  async #send(fields, view = this.view) {
    try {
      this.#rebase(await this.#api.post(this.#savePath, this.#saveBody(view, fields)));
      this.#saved = view;
      this.#unanswered.clear();
      this.dispatchEvent(new Event("saved"));
    } catch (error) {
      if (error.body?.code !== "stale") {
        this.#unanswered.add(fingerprint(view));
        this.#set(this.#state);
        throw error;
      }
      const { current } = error.body;
      if (this.#isOwn(current) && current.revision.id !== this.base) {
        this.#rebaseOnStale(current);
        return this.#send(fields, view);
      }
      this.conflict = current;
    }
    this.#set(this.#state);
    return this.conflict === null;
  }

  /** Whether a sentence's latest revision is a save of this work whose answer was lost. */
  #isOwn(sentence) {
    return this.#unanswered.has(fingerprint(viewOf(sentence)));
  }

  #preview(earlier, changes = {}) {
    return this.#api.post("preview/", { ...workOf(earlier), ...changes });
  }

  /** A refusal's sentence knows nothing of the filters. */
  #rebaseOnStale(current) {
    const { previous, next } = this.sentence;
    this.#rebase({ ...current, previous, next });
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
