// The graph in the generator's English, under the sentence. While it is on, it follows every edit.
import { faults } from "../generate/faults.js";
import { byId, fill } from "../ui/dom.js";
import { explain } from "../ui/notice.js";
import { storage } from "../ui/storage.js";
import { english } from "./assistant.js";
import { commandButton } from "./frame.js";

const PAUSE_MS = 400;

export class ReadBack {
  #element = byId("read-back");
  #text = byId("read-back-text");
  #warning = byId("read-back-warning");
  #isOn = storage.get("read-back") === true;
  #view = null;
  #read = null;
  #isAsking = false;
  #timer;

  toggle() {
    this.#isOn = !this.#isOn;
    storage.set("read-back", this.#isOn);
    this.#read = null;
    this.show(this.#view, 0);
  }

  show(view, pause = PAUSE_MS) {
    if (view.text !== this.#view?.text || this.#read === null) this.#say("…");
    this.#view = view;
    commandButton("read-back").ariaPressed = this.#isOn;
    this.#element.hidden = !this.#isOn || !view.penman;
    this.#element.ariaBusy = view.penman !== this.#read;
    clearTimeout(this.#timer);
    if (!this.#element.hidden && view.penman !== this.#read) this.#timer = setTimeout(() => this.#ask(), pause);
  }

  /** One request at a time, so that fast edits never pile up in the worker's queue. */
  async #ask() {
    if (this.#isAsking) return;
    this.#isAsking = true;
    const { penman, text: sentence } = this.#view;
    const result = await english(penman).catch((failure) => ({ error: explain(failure) }));
    [this.#isAsking, this.#read] = [false, penman];
    const { text, error } = result;
    if (sentence === this.#view.text) this.#say(error ?? text, error ? [] : faults(result));
    this.#text.classList.toggle("problem", Boolean(error));
    this.show(this.#view, 0);
  }

  /** A warning is about the generator's sentence, and must not be taken for a fault in the graph. */
  #say(text, warnings = []) {
    fill(this.#text, text);
    fill(this.#warning, warnings.length > 0 && `This wording may not match your graph. ${warnings.join(" ")}`);
  }
}
