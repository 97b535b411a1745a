// One sentence under edit: its graph view, undo and redo, and text being typed. No DOM.
import { api } from "../api.js";
import { SavedWork } from "./saved_work.js";
import { Refusal } from "./spans.js";
import { fingerprint, isFinished, workOf } from "./work.js";

const isPending = ({ typing }) => Boolean(typing && (typing.error || !typing.checked));

function isSameWork(one, other) {
  const [first, second] = [one, other].map((state) =>
    isPending(state) ? [fingerprint(state.typing.base), state.typing.text] : [fingerprint(state.view)],
  );
  return first[0] === second[0] && first[1] === second[1];
}

const preview = (corpus, earlier, changes = {}) => api.post("preview/", { ...workOf(earlier), ...changes, corpus });

export const realigned = (view, alignments) => ({ ...view, alignments, unchecked: true });

/** The state that typed text gives. If the text is wrong, the view stays and the typing gets an `error`. */
async function checked({ view, typing }, corpus) {
  const { base, text } = typing;
  try {
    const changes = { penman: text, previous_penman: base.penman || undefined };
    const typed = text === base.penman ? base : await preview(corpus, base, changes);
    return { view: typed, typing: { ...typing, checked: true, error: null } };
  } catch (failure) {
    if (failure.status !== 400) throw failure;
    const error = { ...failure.body, message: text.trim() ? failure.message : "A graph needs at least one node" };
    return { view, typing: { ...typing, checked: true, error } };
  }
}

/** Fires "change" after every change, "sending" as an edit or a save goes to the server, and "saved" after a save. */
export class Session extends EventTarget {
  #past = [];
  #future = [];
  /**
   * `{view, typing}`, never changed in place. While the PENMAN is being typed, `typing` is `{text, base, checked, error}`
   * and `view` shows the last text that was valid. Alignments are always carried over from `base`, the view before
   * the typing began, so a branch that is cut and then pasted keeps them.
   */
  #state;
  /** The operations that the server is being asked about. */
  #operations = null;
  #rechecking = null;

  constructor(sentence) {
    super();
    this.saved = new SavedWork(sentence, (type) => this.dispatchEvent(new Event(type)));
    this.#state = { view: this.saved.view, typing: null };
  }

  get sentence() {
    return this.saved.sentence;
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
    return isPending(this.#state);
  }

  get isChanged() {
    return this.isTextPending || fingerprint(this.view) !== fingerprint(this.saved.view);
  }

  /** Whether the server may lack this work, as it may after undoing an edit whose save got no answer. */
  get isUnsaved() {
    return this.isTextPending || !this.saved.isSurely(this.view);
  }

  get isOperating() {
    return this.#operations !== null;
  }

  /** Whether the user has finished this sentence. Later drafts leave that standing. */
  get isFinished() {
    return isFinished(this.sentence);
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
  realign(alignments) {
    this.commit(realigned(this.view, alignments));
  }

  /** The scheme has changed, so the findings are out of date until `recheck`. */
  doubtFindings() {
    if (this.view.penman) this.#set({ ...this.#state, view: { ...this.view, unchecked: true } });
  }

  async recheck() {
    const state = this.#state;
    if (!state.view.unchecked || state === this.#rechecking) return;
    this.#rechecking = state;
    const { findings } = await preview(this.sentence.corpus, state.view).finally(() => (this.#rechecking = null));
    if (this.#state === state) this.#set({ ...state, view: { ...state.view, findings, unchecked: false } });
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /**
   * Change the graph by the preview route's operations, and then by `adjust(view)`. Gives the new view, whose `focus`
   * is the node that was made or changed.
   */
  async operate(operations, adjust = (view) => view) {
    const { text } = this;
    this.#operations = operations;
    this.dispatchEvent(new Event("sending"));
    try {
      const view = adjust(await preview(this.sentence.corpus, this.view, { operations }));
      if (this.text !== text) throw new Refusal("The text changed meanwhile, so that edit was not made.");
      this.#operations = null;
      this.commit(view);
      return view;
    } catch (error) {
      this.#operations = null;
      this.#set(this.#state);
      throw error;
    }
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
    const { typing } = this;
    if (!typing || typing.checked) return;
    const state = await checked(this.#state, this.sentence.corpus);
    if (this.typing === typing) this.#set(state);
  }

  /** Accept the typed text, indented afresh, if it is valid. Tells whether none is left waiting. */
  async endTyping() {
    while (this.typing && !this.typing.checked) await this.checkTyping();
    if (!this.typing) return true;
    if (this.isTextPending) return false;
    if (fingerprint(this.view) === fingerprint(this.typing.base)) this.#past.pop();
    this.#set({ view: this.view, typing: null });
    return true;
  }

  /** As `SavedWork.save`, of the view as it is when its turn comes. */
  save(request) {
    return this.saved.save(() => this.view, request);
  }

  /** Go back to what is saved, as one step of undo. */
  discard() {
    this.commit(this.saved.view);
  }

  /** Take in what `SavedWork.fetchNews` gave. A newer revision is shown only if there is nothing here to lose. */
  catchUp(news) {
    const mayReplace = !this.isUnsaved && !this.typing;
    if (!this.saved.catchUp(news, { mayReplace })) return this.#set(this.#state);
    [this.#past, this.#future] = [[], []];
    this.#set({ view: this.saved.view, typing: null });
  }

  /** All that `read` needs to bring unsaved work back. */
  toDraft() {
    const work = workOf(this.typing?.base ?? this.view);
    return { ...work, typed: this.typing?.text ?? null, operations: this.#operations, ...this.saved.toDraft() };
  }

  /** The work in a draft, as a state. It throws if the server cannot read the draft's graph. */
  async read(draft) {
    let view = draft.penman ? await preview(this.sentence.corpus, draft) : { ...this.saved.view, tokens: draft.tokens };
    if (draft.operations) {
      // They were never seen to succeed, and may simply be wrong.
      view = await preview(this.sentence.corpus, draft, { operations: draft.operations }).catch((error) => {
        if (error.status !== 400) throw error;
        return view;
      });
    }
    if (draft.typed === null) return { view, typing: null };
    const state = await checked({ view, typing: { base: view, text: draft.typed } }, this.sentence.corpus);
    return isPending(state) ? state : { view: state.view, typing: null };
  }

  /** The present state, as `read` gives one. */
  get work() {
    return this.#state;
  }

  /** Make such a state the present one. Text that is wrong is a step of its own, so that it can be reverted. */
  adopt({ view, typing }) {
    const base = typing?.base ?? view;
    if (this.typing || fingerprint(base) !== fingerprint(this.view)) this.commit(base);
    if (typing) this.#step({ view, typing });
  }

  /** Whether such a state is the present one in all that a person has made. */
  shows(work) {
    return isSameWork(work, this.#state);
  }

  /** Whether the present state is such a state, or was made from it. */
  buildsOn(work) {
    return [...this.#past, this.#state].some((state) => isSameWork(state, work));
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
