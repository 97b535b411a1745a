// Keeps the user's input in order. What a key means depends on the command before it, which may open a field or fail,
// so keys and clicks that come while a command runs wait here. They then do what they would have on a fast network.
import { awaitedOffer } from "../ui/completion.js";
import { insertText, isCharacter, isField, replayKey } from "./replay.js";

/** Keys that follow each other more closely than this are one run of typing. */
const PAUSE_MS = 1000;

const EDITING_KEYS = /^(Enter|Escape|Tab|Backspace|Delete|Home|End|Arrow.+)$/;

const openDialog = () => document.querySelector("dialog[open]");

/** The fields that take their keys at once: nothing that a command does can change their meaning. */
const isIndependent = (element) => isField(element) && Boolean(element.closest(".command-box, #side"));

class TypeAhead {
  /** Each is `{key}`, `{text}` or `{action}`, with what was `seen` when it came. */
  #backlog = [];
  #running = 0;
  #playing = null;
  #awaitsOffer = false;
  /** The time of the last key of a run that is being ignored, or null. */
  #ignoredAt = null;
  #dialogs = new MutationObserver(() => this.#play());
  #editor;

  /** `editor` is `{shown(), isCommand(event), onWait(isWaiting), onDrop()}`. `shown` gives what is on the screen. */
  listen(editor) {
    this.#editor = editor;
    window.addEventListener("keydown", (event) => event.isTrusted && this.#press(event), { capture: true });
    window.addEventListener("paste", (event) => this.#paste(event), { capture: true });
    window.addEventListener("mousedown", (event) => this.#point(event), { capture: true });
  }

  get isWaiting() {
    return this.#backlog.length > 0;
  }

  /** Call `action(seen)` once all earlier input has had its effect. */
  inTurn(action) {
    if (this.#isBusy || this.isWaiting) this.#hold({ action });
    else action(this.#seen);
  }

  /** Hold input until a command ends, except while a dialog of its own waits for the user. */
  async during(command) {
    this.#running++;
    await command;
    this.#running--;
    this.#play();
  }

  /**
   * Forget the input that counted on a command which has failed. Tells whether there was any. `fieldExpected` says
   * that the user may be typing on into a field that never opened: those letters must not run as commands.
   */
  drop({ fieldExpected = false } = {}) {
    const isText = ({ key, text, field }) =>
      field === document.activeElement && (text || isCharacter(key) || /^(Backspace|Enter)$/.test(plainKey(key)));
    const firstLost = this.#backlog.findIndex((entry) => !isText(entry));
    const lost = firstLost < 0 ? [] : this.#backlog.splice(firstLost);
    if (fieldExpected || lost.some(({ key }) => key && isCharacter(key))) this.#ignoredAt = performance.now();
    this.#editor.onDrop();
    this.#play();
    return lost.length > 0;
  }

  get #seen() {
    return this.#playing ? this.#playing.seen : this.#editor.shown();
  }

  get #isBusy() {
    const dialog = openDialog();
    return dialog ? dialog.querySelector("[aria-busy=true]") !== null : this.#running > 0;
  }

  get #hasKeys() {
    return this.#backlog.some(({ action }) => !action);
  }

  #mustWait(target) {
    return this.#hasKeys || ((this.#isBusy || this.isWaiting) && !isIndependent(target));
  }

  #press(event) {
    const { key, target } = event;
    const isOurs = isCharacter(event) || EDITING_KEYS.test(plainKey(event)) || this.#editor.isCommand(event);
    const selectsAll = key === "a" && !event.altKey;
    if (event.isComposing || !(isOurs || selectsAll)) return;
    if (!this.#ignores(event)) {
      // A list that is still loading can be closed.
      if (key === "Escape" && !this.isWaiting && openDialog() && !openDialog().querySelector("form")) return;
      if (!this.#mustWait(target) && !awaitedOffer(target, event)) return;
      // The repeats of a held key would pile up, and run on after it is let go.
      if (!event.repeat) this.#hold({ key: event, field: target.closest("textarea") });
    }
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  #ignores({ key, target, timeStamp }) {
    const goesOn = this.#ignoredAt !== null && timeStamp - this.#ignoredAt < PAUSE_MS;
    const isTyping = key.length === 1 || ["Enter", "Backspace", "Tab"].includes(key);
    const ignores = goesOn && isTyping && !isField(target) && !openDialog();
    this.#ignoredAt = ignores ? timeStamp : null;
    return ignores;
  }

  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!text || !this.#mustWait(event.target)) return;
    event.preventDefault();
    this.#hold({ text, field: event.target.closest("textarea") });
  }

  /** Keys that wait are for the place that had the focus, so a click moves it only after them. */
  #point(event) {
    this.#ignoredAt = null;
    if (!this.#hasKeys) return;
    event.preventDefault();
    const control = event.target.closest("[tabindex], a, button, input, select, summary, textarea");
    this.#hold({ action: () => control?.focus({ preventScroll: true }) });
  }

  #hold(entry) {
    this.#backlog.push({ ...entry, seen: this.#seen });
    this.#dialogs.observe(document.body, { subtree: true, attributeFilter: ["open", "aria-busy"] });
    this.#editor.onWait(true);
    this.#play();
  }

  #play() {
    if (this.#playing || this.#awaitsOffer) return;
    while (this.isWaiting && !this.#isBusy) {
      const offer = this.#backlog[0].key && awaitedOffer(document.activeElement, this.#backlog[0].key);
      if (offer) return this.#playAfter(offer);
      // Whatever an entry starts comes before the entries that followed it.
      const [entry, ...later] = this.#backlog.splice(0);
      this.#playing = entry;
      try {
        if (entry.action) entry.action(entry.seen);
        else if (entry.key) replayKey(entry.key);
        else insertText(entry.text);
      } catch (error) {
        reportError(error);
      }
      this.#playing = null;
      this.#backlog.push(...later);
    }
    if (this.isWaiting) return;
    this.#dialogs.disconnect();
    this.#editor.onWait(false);
  }

  #playAfter(offer) {
    this.#awaitsOffer = true;
    offer.finally(() => {
      this.#awaitsOffer = false;
      this.#play();
    });
  }
}

/** A key's name, unless it is part of a shortcut. */
const plainKey = (event) => (event.ctrlKey || event.metaKey || event.altKey ? "" : event.key);

export const typeAhead = new TypeAhead();
