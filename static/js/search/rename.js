// Asking what to rename, with a preview that follows the typing.
import { api } from "../api.js";
import { showSheet } from "../ui/dialog.js";
import { button, field, fill, h } from "../ui/dom.js";
import { emptyState, explain, notice, onSubmit } from "../ui/notice.js";
import { pager } from "../ui/pager.js";
import { count } from "../ui/wording.js";
import { scanPenman } from "../view/penman_syntax.js";
import { facts } from "./facts.js";

const PREVIEW_PAUSE_MS = 250;
const PAGE_SIZE = 20;

/** A rename keeps the layout, so the two texts have the same pieces on the same lines. */
function changedLines(before, after) {
  const renamed = scanPenman(after);
  const lines = scanPenman(before).map((pieces, line) => {
    const now = pieces.map((_, index) => renamed[line][index].text);
    if (pieces.every(({ text }, index) => text === now[index])) return null;
    const shown = pieces.map(({ text }, index) =>
      text === now[index] ? text : [h("del", {}, text), h("ins", {}, now[index])],
    );
    return h("div", {}, shown);
  });
  return h("div", { class: "changed-lines" }, lines);
}

/** What the search names is most likely what is to be renamed. */
function firstGuess({ concept, role, pattern }) {
  const exact = (name) => name && !/[*|]/.test(name);
  if (exact(concept)) return ["concept", concept];
  if (exact(role)) return ["role", role];
  const pieces = scanPenman(pattern).flat();
  const piece = ["concept", "role"].map((kind) => pieces.find((each) => each.kind === kind && exact(each.text)));
  const { kind = "concept", text = "" } = piece.find(Boolean) ?? {};
  return [kind, text];
}

class RenameForm {
  /** The latest request to rename. */
  sent = null;
  #search;
  #excluded = new Set();
  #unchangeable = new Set();
  #previewed = null;
  #latest = 0;
  #preview = h("div", { class: "rename-preview", tabindex: 0, role: "group", "aria-label": "Preview" });
  #problem = h("div", { class: "slot" });
  #summary = h("span", { class: "soft small", role: "status" });
  #confirm = h("button", { type: "submit", class: "button primary" });

  constructor(search, { onCancel, onStarted }) {
    this.#search = search;
    const [kind, old] = firstGuess(search);
    const option = (value, label) => h("option", { value, selected: value === kind }, label);
    const name = (key, value) => h("input", { name: key, value, class: "mono", required: true, autocapitalize: "off" });
    const everywhere = h("input", { type: "checkbox", name: "everywhere" });
    const fields = h(
      "div",
      { class: "stack tight" },
      h(
        "div",
        { class: "rename-fields" },
        field("Rename a", h("select", { name: "kind" }, option("concept", "Concept"), option("role", "Role"))),
        field("Old name", name("old", old)),
        field("New name", name("new", "")),
      ),
      search.pattern &&
        h("label", { class: "inline-field" }, everywhere, "Also where the pattern does not match, in the same graphs"),
    );
    const actions = h("div", { class: "row" }, this.#summary, button("Cancel", onCancel, "push"), this.#confirm);
    const plain = { autocomplete: "off", spellcheck: "false" };
    this.element = h("form", { class: "stack", ...plain }, fields, this.#preview, this.#problem, actions);

    let timer;
    fields.addEventListener("input", () => {
      this.#forget();
      clearTimeout(timer);
      timer = setTimeout(() => this.#load(1), PREVIEW_PAUSE_MS);
    });
    onSubmit(this.element, this.#problem, async () => {
      const { asked, as_of } = this.#previewed;
      this.sent = api.post("search/renames/", { ...asked, as_of, exclude: [...this.#excluded] });
      onStarted(await this.sent);
    });
    this.#forget();
    this.#load(1);
  }

  /** Nothing can be confirmed that has not been previewed. */
  #forget() {
    this.#latest++;
    this.#previewed = null;
    this.#unchangeable.clear();
    this.#showCount();
  }

  async #load(page) {
    const request = ++this.#latest;
    const values = Object.fromEntries(new FormData(this.element));
    if (!values.old.trim() || !values.new.trim()) {
      const advice = "Give both names to see every change before it is made. A rename can be undone.";
      return fill(this.#preview, emptyState("pencil", "Preview", advice));
    }
    const asked = { ...values, everywhere: Boolean(values.everywhere), search: this.#search };
    const exclude = [...this.#excluded];
    try {
      const answer = await api.post(`search/renames/preview/?page=${page}&page_size=${PAGE_SIZE}`, { ...asked, exclude });
      if (request === this.#latest) this.#show(asked, answer, exclude);
    } catch (error) {
      if (request === this.#latest) fill(this.#preview, notice("bad", explain(error)));
    }
  }

  #show(asked, answer, exclude) {
    // A graph stays unticked whatever the names become, even while these names do not find it.
    const total = answer.count + exclude.length - answer.excluded;
    this.#previewed = { asked, as_of: answer.as_of, total, forbidden: answer.forbidden };
    const advice = answer.forbidden
      ? "Only a reviewer or a manager can rename in suggestions and in other people’s work."
      : `The results have no ${asked.kind} ${asked.old}.`;
    const items = answer.results.map((change) => this.#item(change));
    fill(
      this.#preview,
      items.length ? h("ul", {}, items) : emptyState("search", "Nothing to rename", advice),
      pager(answer, (page) => this.#load(page)),
    );
    this.#preview.scrollTo(0, 0);
    this.#showCount();
  }

  #item(change) {
    const { sentence, revision, before, after, problem } = change;
    if (problem) this.#unchangeable.add(revision);
    const onchange = ({ target }) => {
      this.#excluded[target.checked ? "delete" : "add"](revision);
      this.#showCount();
    };
    const checked = !problem && !this.#excluded.has(revision);
    return h(
      "li",
      {},
      h("label", {}, h("input", { type: "checkbox", checked, disabled: Boolean(problem), onchange }), sentence.text),
      problem ? h("p", { class: "problem" }, `Left as it is: ${problem}`) : changedLines(before, after),
      facts(sentence, [change]),
    );
  }

  #showCount() {
    const { total = 0, forbidden = 0 } = this.#previewed ?? {};
    const chosen = total - new Set([...this.#excluded, ...this.#unchangeable]).size;
    this.#confirm.disabled = chosen < 1;
    this.#confirm.textContent = chosen > 0 ? `Rename in ${count(chosen, "graph")}` : "Rename";
    this.#summary.textContent = forbidden
      ? `${count(forbidden, "more graph")} would need a reviewer or a manager.`
      : "Each graph gets a new revision, and keeps its state and its alignments.";
  }
}

/** Gives the rename's job, or null if the user cancelled. */
export function askToRename(search) {
  return new Promise((resolve) => {
    const onStarted = (job) => {
      resolve(job);
      sheet.close();
    };
    const form = new RenameForm(search, { onCancel: () => sheet.close(), onStarted });
    const { element } = form;
    const sheet = showSheet("Rename across the results", element);
    // A rename that is on its way is made even if the sheet is closed, so it is still reported.
    sheet.addEventListener("close", () => Promise.allSettled([form.sent]).then(([{ value }]) => resolve(value ?? null)));
    element.elements[element.elements.old.value ? "new" : "old"].focus();
  });
}
