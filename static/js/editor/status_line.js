// The line at the foot, which says what the last action did.
import { awaitsConnection, connection } from "../api.js";
import { byId, fill, icon } from "../ui/dom.js";
import { explain } from "../ui/notice.js";
import { Refusal } from "./spans.js";

const PATIENCE_MS = 1500;

export class StatusLine {
  #element = byId("message");
  /** What to say in place of the present message once the connection is back, or null if it is not about that. */
  #whenBack = null;
  #waitTimer = null;

  constructor() {
    connection.addEventListener("back", () => this.#whenBack !== null && this.say(this.#whenBack));
  }

  say(message, { refused = false } = {}) {
    this.#whenBack = null;
    this.#element.classList.toggle("refused", refused);
    fill(this.#element, refused && icon("alert"), message);
  }

  /** Tell of a failure, with words `before` and `after` it. One of the connection gives way to `whenBack` in time. */
  report(error, { before = "", after = "", whenBack = "" } = {}) {
    const cause = error instanceof Refusal ? error.message : explain(error);
    this.say(`${before}${after ? `${cause.replace(/\.?$/, ".")} ${after}` : cause}`, { refused: true });
    if (awaitsConnection(error)) this.#whenBack = whenBack;
  }

  /** Keys that wait for long would seem to be lost. */
  showWaiting(isWaiting) {
    const show = () => (byId("waiting").hidden = false);
    if (isWaiting) this.#waitTimer ??= setTimeout(show, PATIENCE_MS);
    else {
      clearTimeout(this.#waitTimer);
      [this.#waitTimer, byId("waiting").hidden] = [null, true];
    }
  }
}
