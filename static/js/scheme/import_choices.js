// The import dialog's choices of a language and a scheme, and of leaving text unparsed.
import { field, h } from "../ui/dom.js";
import { isEnglish, knows, languageInput, schemeSelect, tagOf } from "./languages.js";

export class LanguageChoices {
  #corpus;
  #language;
  #scheme = schemeSelect("", ["", "AMR, unless the file is UMR"]);
  #unparsed = h("input", { type: "checkbox" });

  /** `parsers` is `{menu, engines, choose(name)}`: the <select>, the engines in it, and a way to select one. */
  constructor(corpus, parsers) {
    const [language, list] = languageInput({ placeholder: "English, unless the text clearly is not" });
    [this.#corpus, this.#language] = [corpus, language];
    const disableMenu = () => {
      parsers.menu.disabled = this.#unparsed.checked;
    };
    const follow = () => {
      const meant = parsers.engines.filter((engine) => engine.task === "parse" && knows(engine, this.#tag || "en"));
      if (meant.length && !meant.some(({ name }) => name === parsers.menu.value)) parsers.choose(meant[0].name);
      this.#unparsed.checked = !meant.length;
      disableMenu();
    };
    language.addEventListener("change", follow);
    this.#unparsed.addEventListener("change", disableMenu);
    if (corpus && !isEnglish(corpus.language)) follow();

    this.unparsed = h("label", { class: "inline-field" }, this.#unparsed, "Leave the text unparsed, to annotate by hand");
    const help = "English models and checks run only on English.";
    const fields = h("div", { class: "stack tight" }, field("Language", language, help), list);
    fields.append(field("Scheme", this.#scheme));
    this.details =
      !corpus && h("details", { class: "leamr-files" }, h("summary", {}, "Another language, or UMR"), fields);
  }

  get #tag() {
    return this.#corpus && !isEnglish(this.#corpus.language) ? this.#corpus.language : tagOf(this.#language.value);
  }

  /** The fields of a request to make a corpus. */
  get settings() {
    return { ...(this.#tag && { language: this.#tag }), ...(this.#scheme.value && { scheme: this.#scheme.value }) };
  }

  /** The fields of a request to import. */
  get options() {
    return { ...this.settings, parse: !this.#unparsed.checked };
  }
}
