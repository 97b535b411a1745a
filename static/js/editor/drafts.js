// Unsaved work, kept in the browser so that it outlives its tab. No DOM.
import { storage } from "../ui/storage.js";

export class DraftStore {
  #key;
  #session;
  #own = null;
  /** False if the browser refused to store the latest draft. */
  isSafe = true;

  constructor(user, session) {
    this.#key = `draft.${user}.${session.sentence.id}`;
    this.#session = session;
  }

  /** Bring back an earlier tab's work, then keep every change. Tells whether there was any. */
  async resume() {
    const draft = storage.get(this.#key);
    // Another installation may have been served from this address, with the same sentence id.
    if (draft?.text === this.#session.sentence.text) {
      await this.#session.resume(draft).catch((error) => {
        // A draft that the server refuses must not lock its sentence for good.
        if (error.status !== 400) throw error;
      });
      this.#own = JSON.stringify(draft);
    }
    this.#session.addEventListener("change", () => this.keep());
    this.keep();
    return this.#session.isChanged;
  }

  keep() {
    if (this.#session.isChanged) {
      const draft = this.#session.toDraft();
      this.isSafe = storage.set(this.#key, draft);
      this.#own = JSON.stringify(draft);
      return;
    }
    this.isSafe = true;
    // A draft that another tab has written since is that tab's to clear.
    if (JSON.stringify(storage.get(this.#key)) === this.#own) storage.remove(this.#key);
  }
}
