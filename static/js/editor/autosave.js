// Sends unsaved work to the server as a draft: after a pause, and seldom enough to keep the history short.
// Between those saves, the browser's own copy (drafts.js) has every edit. No DOM.
import { ApiError, awaitsConnection } from "../api.js";

const PAUSE_MS = 5_000;
const LONGEST_WAIT_MS = 60_000;
const LEAST_GAP_MS = 60_000;
const RETRY_MS = 5_000;

export class Autosave {
  #session;
  #onRefusal;
  #timer;
  #changedAt = null;
  #notBefore = 0;

  /** `onRefusal(error)` hears of a failure that trying again will not mend. */
  constructor(session, onRefusal) {
    [this.#session, this.#onRefusal] = [session, onRefusal];
    session.addEventListener("change", () => this.#plan());
    session.addEventListener("saved", () => {
      [this.#changedAt, this.#notBefore] = [null, Date.now() + LEAST_GAP_MS];
    });
    this.#plan();
  }

  /** Whether there is work to save that can be sent as it is. */
  get canSend() {
    const { isUnsaved, isTextPending, saved, view } = this.#session;
    return isUnsaved && !isTextPending && !saved.conflict && !saved.isGone && view.penman !== "";
  }

  /** Save now what waited for the connection. */
  hurry() {
    if (this.#isDue) this.#save();
  }

  /** Text that was typed without a connection is checked first. */
  get #isDue() {
    return this.canSend || this.#session.typing?.checked === false;
  }

  #plan() {
    clearTimeout(this.#timer);
    if (!this.#session.isUnsaved) this.#changedAt = null;
    if (!this.#isDue) return;
    this.#changedAt ??= Date.now();
    const time = Math.max(Math.min(Date.now() + PAUSE_MS, this.#changedAt + LONGEST_WAIT_MS), this.#notBefore);
    this.#timer = setTimeout(() => this.#save(), time - Date.now());
  }

  async #save() {
    try {
      await this.#session.checkTyping();
      if (this.canSend) await this.#session.save({ state: "draft", ifChanged: true });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const passing = awaitsConnection(error);
      if (!passing && !this.#session.saved.isGone) this.#onRefusal(error);
      this.#notBefore = Date.now() + (passing ? RETRY_MS : LEAST_GAP_MS);
      this.#plan();
    }
  }
}
