// The corpus that parses are added to: chosen once, and remembered.
import { api } from "../api.js";
import { askForNewCorpus } from "../corpus/dialogs.js";
import { fill, h } from "../ui/dom.js";
import { storage } from "../ui/storage.js";

/** What came of adding a parse, from the server's answer. */
export function addedWords(corpus, { position, state, has_parse: hasParse, replaced }) {
  const place = `${corpus.name}, as sentence ${position}`;
  if (!hasParse) return `Already in ${place}, where another graph counts (${state}).`;
  return replaced ? `In ${place}, in place of another model’s suggestion.` : `In ${place}.`;
}

export class Destination {
  #corpora = [];
  #select = h("select", { onchange: () => storage.set("corpus", this.#select.value) });
  element = h("label", { class: "inline-field push" }, "Add to", this.#select);

  async load() {
    this.#corpora = (await api.get("corpora/")).filter(({ role }) => role !== "viewer");
    this.#offer(storage.get("corpus"));
  }

  /** The chosen corpus. If that is a new one, ask for its name; null if the user cancels. */
  async corpus() {
    const chosen = this.#corpora.find(({ id }) => String(id) === this.#select.value);
    if (chosen) return chosen;
    const made = await askForNewCorpus();
    if (!made) return null;
    this.#corpora.push(made);
    this.#offer(String(made.id));
    storage.set("corpus", String(made.id));
    return made;
  }

  #offer(chosen) {
    const options = this.#corpora.map(({ id, name }) =>
      h("option", { value: id, selected: String(id) === chosen }, name),
    );
    fill(this.#select, options, h("option", { value: "" }, "A new corpus…"));
  }
}
