// A sentence's revisions: see what each changed, and bring one back as an edit.
import { api } from "../api.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { attempt, emptyState, stateBadge } from "../ui/notice.js";
import { when } from "../ui/wording.js";
import { Comparison } from "../view/comparison.js";
import { LinkedView } from "../view/linked_view.js";

function maker({ origin, author, version }) {
  if (origin === "model") return `Parsed by ${version?.superseded ? "an earlier " : ""}${version?.label ?? "a model"}`;
  if (origin === "mend") return `Carried over when ${author ? `${author} mended the text` : "the text was mended"}`;
  return `${origin === "import" ? "Imported" : "Saved"}${author ? ` by ${author}` : ""}`;
}

class History {
  #revisions;
  #entries;
  #against;
  #display = h("div", { class: "history-display" });
  #problem = h("div", { class: "slot" });
  #chosen = null;
  #asked = 0;
  #text;
  /** The view of the chosen revision on the sentence's present text, once it has come. */
  view = null;

  /** `revisions` are newest first. */
  constructor(revisions, text) {
    this.#text = text;
    this.#revisions = revisions.map((revision, index) => ({
      ...revision,
      name: `Revision ${revisions.length - index}`,
    }));
    this.#entries = this.#revisions.map((revision) => this.#entry(revision));
    this.#against = h("select", { onchange: () => this.#show() });
    this.comparer = h("label", { class: "inline-field", hidden: revisions.length < 2 }, "Compare with", this.#against);
    const list = h("div", { class: "revisions", onkeydown: (event) => this.#move(event) }, this.#entries);
    this.content = [h("div", { class: "history" }, list, this.#display), this.#problem];
  }

  start() {
    this.#entries[0].focus();
    this.#entries[0].click();
  }

  #entry(revision) {
    return h(
      "button",
      { type: "button", class: "revision", onclick: () => this.#choose(revision) },
      h("span", { class: "row" }, h("strong", {}, revision.name), stateBadge(revision.state)),
      h("span", { class: "soft small" }, maker(revision)),
      h("span", { class: "soft small" }, when(revision.created_at)),
    );
  }

  #move(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const entry = step && this.#entries[this.#entries.indexOf(event.target) + step];
    if (!entry) return;
    event.preventDefault();
    entry.focus();
    entry.click();
  }

  /** A revision is first compared with the one that it was made from. */
  #choose(revision) {
    this.#chosen = revision;
    this.#entries.forEach((entry, index) => (entry.ariaCurrent = this.#revisions[index] === revision || null));
    const others = this.#revisions.filter((other) => other !== revision);
    const options = others.map(({ id, name }) => h("option", { value: id, selected: id === revision.base }, name));
    fill(this.#against, h("option", { value: "" }, "Nothing"), options);
    this.#show();
  }

  #show() {
    const [chosen, asked] = [this.#chosen, ++this.#asked];
    const other = this.#revisions.find(({ id }) => id === Number(this.#against.value));
    this.view = null;
    fill(this.#problem);
    attempt(this.#problem, async () => {
      const answer = await api.get(
        other ? `revisions/${other.id}/comparison/${chosen.id}/` : `revisions/${chosen.id}/`,
      );
      const { view } = other ? answer.second : answer;
      const fitted = view.text === this.#text ? view : await api.get(`revisions/${chosen.id}/fitted/`);
      if (asked !== this.#asked) return;
      this.view = fitted;
      const display = other ? new Comparison() : new LinkedView();
      fill(this.#display, other ? display.element : h("div", { class: "card" }, display.element));
      if (other) display.show(answer, { names: [other.name, chosen.name] });
      else display.show(view);
    });
  }
}

/** With `restore(view)`, a revision can be brought back. */
export async function showHistory(sentence, restore = null) {
  const revisions = await api.get(`sentences/${sentence.id}/revisions/`);
  if (!revisions.length) {
    showSheet("History", emptyState("clock", "Nothing has been saved yet", "Each save adds a revision here."));
    return;
  }
  const history = new History(revisions, sentence.text);
  const restoreChosen = () => {
    if (!history.view) return;
    dialog.close();
    restore(history.view);
  };
  const foot = h(
    "div",
    { class: "row" },
    history.comparer,
    restore && button("Restore this revision", restoreChosen, "primary push"),
  );
  const dialog = showSheet("History", [history.content, foot], "widest");
  history.start();
}
