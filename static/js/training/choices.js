// The form that says what a run learns from, which engines it trains, and what happens afterwards.
import { byId, fill, h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { storage } from "../ui/storage.js";
import { count } from "../ui/wording.js";
import { taskName } from "./words.js";

const keyOf = ({ task, name }) => `${task}/${name}`;
const ticked = (id) => [...byId(id).querySelectorAll(":checked")].map(({ value }) => value);

export class Choices {
  #corpora = [];
  /** Of another language or of UMR, and ticked. */
  #takenIn = new Set();
  #drawn = "";
  #engines;
  #leftOut = new Set(storage.get("retrain.left-out") ?? []);

  /** `onChange()` is called when what would be learnt from has changed. */
  constructor(all, onChange) {
    const engines = all.filter(({ trainable }) => trainable);
    this.#engines = engines;
    const chosen = storage.get("retrain.engines") ?? engines.filter((engine) => engine.default).map(keyOf);
    const box = (engine) =>
      h(
        "label",
        { class: "chip", title: engine.summary },
        h("input", { type: "checkbox", value: keyOf(engine), checked: chosen.includes(keyOf(engine)) }),
        engine.name,
      );
    const group = ([task, own]) =>
      h(
        "div",
        { class: "engine-group", role: "group", "aria-label": taskName(task) },
        h("span", { class: "soft small", "aria-hidden": "true" }, taskName(task)),
        h("div", { class: "chips" }, own.map(box)),
      );
    fill(byId("engines"), [...Map.groupBy(engines, ({ task }) => task)].map(group));
    byId("retrain-form").addEventListener("change", ({ target }) => {
      if (byId("corpora").contains(target)) {
        const { id, by_default } = this.#corpora.find((corpus) => corpus.id === Number(target.value));
        (by_default ? this.#leftOut : this.#takenIn)[target.checked === by_default ? "delete" : "add"](id);
      }
      storage.set("retrain.left-out", [...this.#leftOut]);
      storage.set("retrain.engines", ticked("engines"));
      onChange();
    });
  }

  /** Undefined stands for all of English AMR, also those that are made later. */
  get corpora() {
    if (this.#corpora.every((corpus) => this.#isTicked(corpus) === corpus.by_default)) return undefined;
    return this.#corpora.filter((corpus) => this.#isTicked(corpus)).map(({ id }) => id);
  }

  #isTicked({ id, by_default }) {
    return by_default ? !this.#leftOut.has(id) : this.#takenIn.has(id);
  }

  /** The options that a run and the schedule share. */
  get common() {
    const chosen = this.#engines.filter((engine) => ticked("engines").includes(keyOf(engine)));
    return {
      corpora: this.corpora,
      engines: chosen.map(({ task, name }) => ({ task, engine: name })),
      reviewed_only: byId("work").value === "reviewed",
      from_shipped: byId("from-shipped").checked,
      for_corpus: Number(byId("for-corpus").value) || null,
    };
  }

  get options() {
    return {
      ...this.common,
      include_drafts: byId("work").value === "drafts",
      hold_out: !byId("learn-all").checked,
      activate_if_not_worse: byId("if-not-worse").checked,
    };
  }

  /** `corpora` are all of them, with their counts. */
  showCorpora(corpora) {
    const withDrafts = byId("work").value === "drafts";
    if (JSON.stringify([corpora, withDrafts]) === this.#drawn) return;
    [this.#corpora, this.#drawn] = [corpora, JSON.stringify([corpora, withDrafts])];
    const counts = ({ corrected, reviewed, drafts }) => [
      corrected.toLocaleString("en"),
      reviewed > 0 && `, ${reviewed} reviewed`,
      withDrafts && drafts > 0 && `, and ${count(drafts, "draft")}`,
    ];
    const box = ({ id, name, by_default, ...figures }) =>
      h(
        "label",
        { class: "corpus-choice" },
        h("input", { type: "checkbox", value: id, checked: this.#isTicked({ id, by_default }) }),
        h("span", { class: "corpus-name", title: name }, name),
        h("span", { class: "soft small" }, counts(figures), !by_default && ", not English AMR"),
      );
    fill(
      byId("corpora"),
      corpora.filter((each) => each.corrected || each.drafts || this.#leftOut.has(each.id)).map(box),
    );
    const scope = byId("for-corpus").value;
    const option = ({ id, name }) => h("option", { value: id, selected: String(id) === scope }, `Only ${name}`);
    fill(byId("for-corpus"), h("option", { value: "" }, "All corpora"), corpora.map(option));
  }

  /** Show the status of the chosen corpora, or null if none is chosen. Tells whether a run can start. */
  showStatus(status) {
    const { sentences: corrected = 0, new: unseen = 0, drafts = 0, held_out: heldOut = null } = status ?? {};
    const isHolding = heldOut !== null && !byId("learn-all").checked;
    const figures = { corrected, new: unseen, "held-out": isHolding ? heldOut : 0 };
    for (const [id, number] of Object.entries(figures)) byId(id).textContent = number.toLocaleString("en");
    byId("counted").textContent = drafts && this.options.include_drafts ? "with drafts" : "corrected";
    byId("drafts-option").textContent = drafts ? `Also ${count(drafts, "draft")}` : "Also drafts";
    byId("learn-all-option").hidden = heldOut === null;
    byId("holding").hidden = !corrected || heldOut !== null;
    const obstacle = this.#obstacle(status);
    fill(byId("obstacle"), obstacle);
    return obstacle === null;
  }

  #obstacle(status) {
    const { engines, reviewed_only: reviewedOnly } = this.options;
    if (!status) return notice("info", "Choose at least one corpus.");
    if (!engines.length) return notice("info", "Choose at least one engine.");
    const hindered = this.#engines.find((engine) => engine.training_obstacle && ticked("engines").includes(keyOf(engine)));
    if (hindered) return notice("warn", hindered.training_obstacle);
    if (status.sentences) return null;
    if (reviewedOnly) return notice("info", "Nothing is reviewed yet. Review a sentence, or let done work count.");
    const advice = "Nothing to learn from yet. Correct a sentence in the editor and mark it done, then come back.";
    return notice("info", advice, h("a", { class: "button compact", href: "/corpora/" }, "Go to the corpora"));
  }
}
