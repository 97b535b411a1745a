// What the server has of the user's work on one sentence: saving to it, lost answers, and conflicts. No DOM.
import { api } from "../api.js";
import { fetchSentence, FILTERS, USER } from "./frame.js";
import { fingerprint, isFinished, viewOf } from "./work.js";

/** Whether saving the same graph again would change nothing about a sentence. */
function fulfils({ revision, standing, counting }, { state, reopen, ifChanged }) {
  if (ifChanged) return true;
  if (!standing) return false;
  if (state === "draft" && !reopen) return revision.state !== "skipped";
  return revision.state === state && standing === state && (state !== "reviewed" || counting.own);
}

export class SavedWork {
  #notify;
  #saving = Promise.resolve();
  /** The save that is on its way: `{view, request}`. */
  #sending = null;
  /** Fingerprints of saves that have had no answer, and so may have arrived. */
  #unanswered = new Set();
  /** The sentence, as the API last gave it. */
  sentence;
  /** The id of the revision that the work builds on, and its view. */
  base;
  view;
  /** The sentence as the server has it, if a revision was saved there that the work does not build on. */
  conflict = null;
  /** The save that met the conflict: `{view, request}`. */
  refused = null;
  /** Whether the sentence has been deleted, or closed to the user. */
  isGone = false;

  /** `notify(type)` fires the session's events. */
  constructor(sentence, notify) {
    this.#notify = notify;
    this.#rebase(sentence);
  }

  /** Whether a view is the server's, whatever became of the saves that had no answer. */
  isSurely(view) {
    const wanted = fingerprint(view);
    return [fingerprint(this.view), ...this.#unanswered].every((each) => each === wanted);
  }

  /**
   * Save `getView()`, after any save that is under way. Tells whether the server has it: if not, there is a `conflict`.
   * The request has the API's `state`, `reopen` and `replaces`. With `ifChanged`, the state matters only if there is
   * something new to save. With `keeps`, it is the state that the work is thought to have already.
   */
  save(getView, request) {
    const saved = this.#saving.then(async () => {
      const view = getView();
      if (request.ifChanged && this.isSurely(view)) return true;
      try {
        const isSaved = (await this.#isThere(view, request)) || (await this.#send(view, request));
        if (isSaved) this.#notify("saved");
        return isSaved;
      } catch (error) {
        if (error.status === 404) this.isGone = true;
        throw error;
      } finally {
        this.#notify("change");
      }
    });
    this.#saving = saved.catch(() => {});
    return saved;
  }

  /** Save from a page that is closing, and so cannot wait for the answer. Closing may cut off a save on its way. */
  saveOnLeaving(view) {
    const isOnItsWay = this.#sending && fingerprint(this.#sending.view) === fingerprint(view);
    this.#unanswered.add(fingerprint(view));
    api.postAndLeave(this.#path, this.#body(view, isOnItsWay ? this.#sending.request : { state: "draft" }));
  }

  /** End a conflict by building on the newer revision. */
  acceptConflict() {
    this.#rebaseOnRefusal(this.conflict);
    this.#notify("change");
  }

  /** The server moves a save onto the sentence's present text, so its view may differ from the one that was sent. */
  takeServersView() {
    this.view = viewOf(this.sentence);
  }

  /** Ask how the sentence stands now, for `catchUp`. */
  async fetchNews() {
    const known = this.sentence;
    const current = await fetchSentence(known.id).catch((error) => {
      if (error.status !== 404) throw error;
      return null;
    });
    return { known, current };
  }

  /** Tells whether the work now builds on a newer revision. */
  catchUp({ known, current }, { mayReplace }) {
    if (known !== this.sentence) return false;
    this.isGone = current === null;
    if (this.isGone) return false;
    const isNewer = current.revision?.id !== known.revision?.id;
    if (isNewer && mayReplace) this.#rebase(current);
    else this.sentence = isNewer ? { ...current, revision: known.revision, standing: known.standing } : current;
    return isNewer && mayReplace;
  }

  toDraft() {
    return { base: this.base, unanswered: [...this.#unanswered] };
  }

  /** Whether nothing but its own saves has come since a draft was made. */
  precedes(draft) {
    return draft.base === this.base || !this.sentence.revision || draft.unanswered.includes(fingerprint(this.view));
  }

  /** Go on from where a draft left off. */
  resume(draft) {
    if (draft.base === this.base) this.#unanswered = new Set(draft.unanswered);
    else if (!this.precedes(draft)) [this.base, this.conflict] = [draft.base, this.sentence];
  }

  /** Whether a draft's view has reached a revision, though the page that sent it never heard so. */
  async hasReceived(draft, view) {
    const wanted = fingerprint(view);
    if (wanted === fingerprint(this.view)) return true;
    if (this.precedes(draft) || !this.sentence.standing) return false;
    const { annotator } = this.sentence.revision;
    const revisions = await api.get(`sentences/${this.sentence.id}/revisions/`);
    for (const { id } of revisions.filter((each) => each.annotator === annotator && each.id > draft.base).reverse())
      if (fingerprint((await api.get(`revisions/${id}/`)).view) === wanted) return true;
    return false;
  }

  get #path() {
    return `sentences/${this.sentence.id}/revisions/${FILTERS}`;
  }

  #body({ text, tokens, penman, alignments, marks }, { state, reopen, replaces = null }) {
    const work = { tokens, tokens_text: text, penman, alignments, marks };
    return { base: this.base, user: USER, ...work, state, reopen, replaces };
  }

  /** A save that seems to be made already is not made twice, but only the server can say that it still holds. */
  async #isThere(view, request) {
    if (fingerprint(view) !== fingerprint(this.view) || !fulfils(this.sentence, request)) return false;
    const current = await fetchSentence(this.sentence.id);
    if (current.revision?.id !== this.base || !fulfils(current, request)) return false;
    this.#rebase(current);
    return true;
  }

  async #send(view, request) {
    const [sent, earlier] = [fingerprint(view), new Set(this.#unanswered)];
    this.#unanswered.add(sent);
    this.#sending = { view, request };
    this.#notify("sending");
    try {
      this.#rebase(await api.post(this.#path, this.#body(view, request)));
      this.view = view;
      return true;
    } catch (error) {
      if (error.status >= 400 && error.status < 500) this.#unanswered = earlier;
      const { code, current } = error.body ?? {};
      if (code === "reviewed") this.sentence = { ...this.sentence, counting: current.counting };
      if (code !== "stale") throw error;
      return await this.#sendAfter(current, view, request);
    } finally {
      this.#sending = null;
    }
  }

  /** A newer revision is no conflict if it is this work's own save, or the same graph. */
  async #sendAfter(current, view, request) {
    const newer = fingerprint(viewOf(current));
    const isSame = newer === fingerprint(view);
    const skipsUnawares = request.state === "skipped" && isFinished(current) && !isFinished(this.sentence);
    if (!(isSame || this.#unanswered.has(newer)) || skipsUnawares || current.revision.id === this.base) {
      [this.conflict, this.refused] = [current, { view, request }];
      this.#unanswered.clear();
      return false;
    }
    this.#rebaseOnRefusal(current);
    const again = request.keeps && !isFinished(current) ? { state: "draft" } : request;
    return (isSame && fulfils(current, again)) || this.#send(view, again);
  }

  /** A refusal's sentence knows nothing of the filters. */
  #rebaseOnRefusal(current) {
    const { previous, next } = this.sentence;
    this.#rebase({ ...current, previous, next });
  }

  #rebase(sentence) {
    this.sentence = sentence;
    this.base = sentence.revision?.id ?? null;
    this.view = viewOf(sentence);
    [this.conflict, this.refused, this.isGone] = [null, null, false];
    this.#unanswered.clear();
  }
}
