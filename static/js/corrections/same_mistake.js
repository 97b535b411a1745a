// In the editor: the offer to mend a correction's mistake in the other sentences that seem to have it.
import { api } from "../api.js";
import { quietly } from "../editor/background.js";
import { Refusal } from "../editor/spans.js";
import { showSheet } from "../ui/dialog.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { litText } from "../ui/lit_text.js";
import { attempt, notice, onSubmit, stateBadge } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { changeLine, changeTitle, sentenceLink } from "./change.js";
import { leftAlone, undo } from "./propagations.js";

const MOST_AT_ONCE = 200;
const COUNTED = 10;

const route = (revision) => `revisions/${revision}/same-mistake/`;

const sentencesOf = (changes) => new Set(changes.flatMap(({ offers }) => offers.map(({ sentence }) => sentence.id)));

function offerRow(change, { sentence, revision, state, annotator, marks, changes }) {
  const box = h("input", { type: "checkbox", "data-change": change.id, "data-revision": revision });
  const differs = changes.some(({ before, after }) => before !== change.before || after !== change.after);
  const facts = h(
    "span",
    { class: "row offer-facts small" },
    stateBadge(state),
    annotator && h("span", { class: "soft" }, annotator),
    sentenceLink(sentence, { aside: true, label: `Sentence ${sentence.position}` }),
  );
  const text = h("span", { class: "stack tight", dir: "auto" }, litText({ ...sentence, marks }));
  if (differs) text.append(...changes.map(changeLine));
  return h("li", {}, h("label", {}, box, text), facts);
}

function offerGroup(change) {
  const list = h(
    "ul",
    {},
    change.offers.map((offer) => offerRow(change, offer)),
  );
  const boxes = [...list.querySelectorAll("input")];
  const all = h("input", { type: "checkbox" });
  all.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
  });
  list.addEventListener("change", () => {
    all.checked = boxes.every((box) => box.checked);
    all.indeterminate = !all.checked && boxes.some((box) => box.checked);
  });
  const everyone = h("label", { class: "inline-field push" }, all, `All ${boxes.length}`);
  return h(
    "section",
    { class: "offers" },
    h("div", { class: "row offers-head" }, changeTitle(change), changeLine(change), boxes.length > 1 && everyone),
    list,
    !change.complete && h("p", { class: "soft small" }, "There may be more. Mend these, and then look again."),
  );
}

/** `onChange()` follows each mending and undoing. */
function showOffers({ revision, position }, changes, onChange) {
  const problem = h("div", { class: "slot" });
  const confirm = h("button", { type: "submit", class: "button primary" });
  const advice = "Tick those that are wrong in the same way. Each gets a revision that can be undone, and keeps its state.";
  const form = h(
    "form",
    { class: "stack" },
    h("p", { class: "soft small" }, advice),
    h("div", { class: "offer-list" }, changes.map(offerGroup)),
    problem,
    h(
      "div",
      { class: "row" },
      button("Cancel", () => sheet.close(), "push"),
      confirm,
    ),
  );
  const ticked = () =>
    [...form.querySelectorAll("[data-change]:checked")].map(({ dataset }) => ({ ...dataset }));
  const showCount = () => {
    const graphs = new Set(ticked().map((tick) => tick.revision)).size;
    confirm.textContent = graphs ? `Mend ${count(graphs, "graph")}` : "Mend";
    confirm.disabled = graphs === 0 || ticked().length > MOST_AT_ONCE;
    fill(problem, ticked().length > MOST_AT_ONCE && notice("warn", `Tick at most ${MOST_AT_ONCE} at a time.`));
  };
  const showOutcome = (...notices) => {
    const close = button("Close", () => sheet.close(), "primary push");
    fill(form, notices, problem, h("div", { class: "row" }, close));
    close.focus();
    onChange();
  };
  form.addEventListener("change", showCount);
  onSubmit(form, problem, async () => {
    const made = await api.post(route(revision), { ticked: ticked() });
    const takeBack = ({ currentTarget }) =>
      attempt(problem, async () => showOutcome(await undo(made.id, { aside: true })), currentTarget);
    const text = `Mended ${count(made.graphs, "graph")}. You can also undo this later, under Consistency.`;
    showOutcome(notice("good", text, button("Undo", takeBack, "compact")), leftAlone(made.left, { aside: true }));
  });
  showCount();
  const sheet = showSheet(`The same mistake as in sentence ${position}`, form);
  form.querySelector("input").focus();
}

export class SameMistake {
  #editor;
  #button = byId("same-mistake");
  /** The user's last saved work: `{revision, position}`. It outlasts going on to a sentence that they have not saved. */
  #source = null;

  constructor(editor) {
    this.#editor = editor;
  }

  show() {
    const { revision, standing, position } = this.#editor.session.sentence;
    if (!standing || standing === "skipped" || revision.id === this.#source?.revision) return;
    this.#source = { revision: revision.id, position };
    this.#button.hidden = true;
    if (revision.base) quietly(this.#look());
  }

  /** Lessons mend suggestions too, which leaves fewer to offer. */
  recount() {
    if (!this.#button.hidden) quietly(this.#look());
  }

  /** The command. Unsaved changes are saved first, since the offers are for a revision. */
  async offer() {
    const { session } = this.#editor;
    if (session.isChanged && !(await session.save({ state: "draft", ifChanged: true })))
      throw new Refusal("Not saved yet: choose between the two versions above.");
    const source = this.#source;
    if (!source) throw new Refusal("Correct a sentence first. This then finds its mistakes in the others.");
    const changes = await api.get(route(source.revision));
    this.#button.hidden ||= !changes.length;
    if (!changes.length) throw new Refusal(`No other sentence seems to have a mistake of sentence ${source.position}.`);
    showOffers(source, changes, () => {
      quietly(this.#look());
      this.#editor.enqueue(async () => session.catchUp(await session.saved.fetchNews()));
    });
  }

  /** This follows every save, so it asks for few. */
  async #look() {
    const source = this.#source;
    const changes = await api.get(`${route(source.revision)}?limit=${COUNTED}`);
    if (source !== this.#source) return;
    const [{ size }, isAll] = [sentencesOf(changes), changes.every((change) => change.complete)];
    this.#button.hidden = size === 0;
    this.#button.textContent = `Same mistake in ${isAll ? count(size, "sentence") : `${size}+ sentences`}`;
  }
}
