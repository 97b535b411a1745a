// The sentences at hand. Neighbours are fetched ahead, and one that was open keeps its undo history.
import { api } from "../api.js";
import { Autosave } from "./autosave.js";
import { DraftStore } from "./drafts.js";
import { fetchSentence, FILTERS } from "./frame.js";
import { Session } from "./session.js";

const KEPT_SENTENCES = 30;

const keepNewest = (map) => [...map.keys()].slice(0, -KEPT_SENTENCES).forEach((id) => map.delete(id));

export class Desk {
  #fetched = new Map();
  #opened = new Map();
  #listeners;

  /** `onChange(session)` follows every session, and `onRefusal(error)` hears of an autosave that was refused. */
  constructor(listeners) {
    this.#listeners = listeners;
    window.addEventListener("pagehide", () => {
      for (const { session, autosave, drafts } of this.#opened.values()) {
        if (autosave.isDue) session.saveOnLeaving();
        drafts.keep();
      }
    });
    window.addEventListener("beforeunload", (event) => {
      if ([...this.#opened.values()].some(({ drafts }) => !drafts.isSafe)) event.preventDefault();
    });
  }

  /** Gives `{session, resumed, early}`. If it is `early`, it was fetched before now: see `hasNews`. */
  async take(id) {
    const known = this.#opened.get(id);
    if (known) return { session: known.session, resumed: false, early: true };
    const early = this.#fetched.get(id);
    const session = new Session(api, early ?? (await fetchSentence(id)), FILTERS);
    const drafts = new DraftStore(document.body.dataset.user, session);
    const resumed = await drafts.resume();
    session.addEventListener("change", () => this.#listeners.onChange(session));
    this.#fetched.delete(id);
    this.#opened.set(id, { session, drafts, autosave: new Autosave(session, this.#listeners.onRefusal) });
    keepNewest(this.#opened);
    return { session, resumed, early: Boolean(early) };
  }

  /** Bring a session's sentence up to date. Tells whether it has a newer revision, and should be taken afresh. */
  async hasNews(session) {
    const known = session.sentence;
    const sentence = await fetchSentence(known.id);
    if (session.sentence !== known || session.isChanged) return false;
    if (sentence.revision?.id === known.revision?.id) {
      session.sentence = sentence;
      return false;
    }
    this.#opened.delete(known.id);
    this.#fetched.set(known.id, sentence);
    return true;
  }

  async prefetch(id) {
    if (!id || this.#opened.has(id) || this.#fetched.has(id)) return;
    this.#fetched.set(id, await fetchSentence(id));
    keepNewest(this.#fetched);
  }
}
