// The menus of the Parse, Generate and Compare pages that say which engine answers, and with which corpus's model.
import { api, query } from "../api.js";
import { byId, fill, h } from "./dom.js";
import { offerEngines } from "./engines.js";
import { leavingNote } from "./remote.js";

/** The address may name an `engine` and a `corpus`, and keeps the corpus for a reload. */
export class ModelChoice {
  #task;
  #engineMenu = byId("engine");
  #corpusMenu = byId("served");
  #engines = [];

  constructor(task) {
    this.#task = task;
  }

  get corpus() {
    return Number(this.#corpusMenu.value) || undefined;
  }

  get engine() {
    return this.#engineMenu?.value || undefined;
  }

  /** The version that the menus stand for. */
  get version() {
    return this.#engines.find(({ name }) => name === this.engine)?.version;
  }

  /** The chosen corpus, as `{id, name}`, if there is one. */
  get place() {
    return this.corpus && { id: this.corpus, name: this.#corpusMenu.selectedOptions[0].text };
  }

  /** `onChange()` is called once the user has chosen another engine or corpus. `last` stands in for an empty address. */
  async load(onChange, last = null) {
    const wish = location.search ? Object.fromEntries(new URLSearchParams(location.search)) : (last ?? {});
    const all = await api.get("engines/");
    const own = all.filter(({ task }) => task === this.#task);
    const apart = new Map(own.flatMap((engine) => [...engine.other_in, ...engine.examples_from]).map(({ id, name }) => [String(id), name]));
    const option = ([id, name]) => h("option", { value: id, selected: id === String(wish.corpus) }, name);
    fill(this.#corpusMenu, h("option", { value: "" }, "General use"), [...apart].map(option));
    this.#corpusMenu.parentElement.hidden = apart.size === 0;
    if (this.#engineMenu) {
      await offerEngines(this.#engineMenu, this.#task, { engines: all, wanted: wish.engine });
      this.#engineMenu.addEventListener("change", onChange);
    }
    this.#engines = own;
    this.#sayWhatLeaves();
    this.#corpusMenu.addEventListener("change", () => {
      onChange();
      // Without a connection the menu keeps its old labels, and the result still names its own version.
      this.#follow().catch(() => {});
    });
    if (this.corpus) await this.#follow();
    else history.replaceState(null, "", location.pathname);
  }

  get hasRemote() {
    return this.#engines.some(({ remote }) => remote);
  }

  /** With no menu, or a disabled one, every engine is asked, unless the page's box keeps the text here. */
  get #remoteAsked() {
    const isOne = this.#engineMenu && !this.#engineMenu.disabled;
    if (byId("with-remote")?.checked === false) return [];
    return this.#engines.filter(({ name, remote }) => remote && (!isOne || name === this.engine));
  }

  /** Whether a request would send its text to another server. */
  get leaves() {
    return this.#remoteAsked.length > 0;
  }

  /** After a change of who is asked. Nothing is sent to another server until the user has seen that it will be. */
  apply(live) {
    this.#sayWhatLeaves();
    if (this.leaves) live.reset();
    else live.update();
  }

  #sayWhatLeaves() {
    fill(byId("leaving"), leavingNote(this.#remoteAsked, { withExamples: Boolean(this.corpus) }));
  }

  /** Put the corpus into the address, and its versions into the menu of engines. */
  async #follow() {
    const { corpus } = this;
    history.replaceState(null, "", `${location.pathname}${query({ corpus })}`);
    const engines = await api.get(`engines/${query({ corpus })}`);
    if (corpus !== this.corpus) return;
    this.#engines = engines.filter(({ task }) => task === this.#task);
    for (const option of this.#engineMenu?.options ?? []) {
      option.text = this.#engines.find(({ name }) => name === option.value).version.label;
    }
  }
}

/** "neural v4", or "neural v4, as in News". */
export const servedName = (version, place) => `${version.label}${place ? `, as in ${place.name}` : ""}`;
