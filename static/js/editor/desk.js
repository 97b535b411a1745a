// The sentences at hand. Neighbours are fetched ahead, and one that was open keeps its undo history.
import { api, connection } from "../api.js";
import { Autosave } from "./autosave.js";
import { quietly } from "./background.js";
import { DraftStore, storedDrafts } from "./drafts.js";
import { fetchSentence } from "./frame.js";
import { Session } from "./session.js";

const KEPT_SENTENCES = 30;

const keepNewest = (map) => [...map.keys()].slice(0, -KEPT_SENTENCES).forEach((id) => map.delete(id));

export class Desk {
  #fetched = new Map();
  #opened = new Map();
  #listeners;

  /**
   * `onChange(session)` follows every session and its offers, and `onRefusal(session, error)` hears of an autosave
   * that was refused.
   */
  constructor(listeners) {
    this.#listeners = listeners;
    const forEach = (action) => () => this.#opened.forEach(action);
    const close = ({ session, autosave, drafts }) => {
      if (autosave.canSend) session.saved.saveOnLeaving(session.view);
      drafts.isClosed = true;
      drafts.keep();
    };
    window.addEventListener("pagehide", forEach(close));
    window.addEventListener(
      "pageshow",
      forEach(({ drafts }) => (drafts.isClosed = false)),
    );
    window.addEventListener("beforeunload", (event) => {
      if ([...this.#opened.values()].some(({ drafts }) => !drafts.isSafe)) event.preventDefault();
    });
    window.addEventListener("storage", ({ key }) => {
      const drafts = key?.startsWith("amrweb.draft.") && this.#opened.get(Number(key.split(".")[3]))?.drafts;
      if (drafts) quietly(drafts.review());
    });
    window.addEventListener("online", () => quietly(api.get("me/")));
    connection.addEventListener(
      "back",
      forEach(({ autosave }) => autosave.hurry()),
    );
  }

  /** Gives `{session, drafts, resumed, early}`. If it is `early`, it was fetched before now, and may be out of date. */
  async take(id) {
    const known = this.#opened.get(id);
    if (known) return { ...known, resumed: false, early: true };
    const fetched = this.#fetched.get(id);
    // Only the latest revision tells whether a draft has been saved.
    const early = fetched && !storedDrafts(fetched).length;
    const session = new Session(early ? fetched : await fetchSentence(id));
    const onChange = () => this.#listeners.onChange(session);
    const drafts = new DraftStore(session, onChange);
    const resumed = await drafts.resume();
    session.addEventListener("change", onChange);
    const autosave = new Autosave(session, (error) => this.#listeners.onRefusal(session, error));
    this.#fetched.delete(id);
    this.#opened.set(id, { session, drafts, autosave });
    keepNewest(this.#opened);
    return { session, drafts, resumed, early: Boolean(early) };
  }

  async prefetch(id) {
    if (!id || this.#opened.has(id) || this.#fetched.has(id)) return;
    this.#fetched.set(id, await fetchSentence(id));
    keepNewest(this.#fetched);
  }
}
