// A corpus's sentences, filtered and paged. The filters live in the address, so Back and bookmarks keep them.
import { api, query } from "../api.js";
import { teamBadges } from "../team/status.js";
import { button, byId, fill, h, icon, iconButton } from "../ui/dom.js";
import { attempt, emptyState, stateBadge, STATES } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const SEARCH_PAUSE_MS = 200;
// A choice in the menu of states, though it is none.
const ASSIGNED = "assigned";

export class SentenceList {
  #corpusId;
  #whenEmpty;
  #onFilter;
  #onDelete;
  #page;
  #state;
  #document;
  #shown = null;
  #latest = 0;

  /** `whenEmpty()` makes what a corpus without sentences shows. `onDelete` is null for those who may not. */
  constructor(corpusId, { whenEmpty, onFilter, onDelete }) {
    [this.#corpusId, this.#whenEmpty, this.#onFilter, this.#onDelete] = [corpusId, whenEmpty, onFilter, onDelete];
    const parameters = new URLSearchParams(location.search);
    byId("search").value = parameters.get("q") ?? "";
    this.#state = parameters.has("assigned") ? ASSIGNED : (parameters.get("state") ?? "");
    byId("order").value = parameters.get("order") === "usefulness" ? "usefulness" : "";
    this.#page = Number(parameters.get("page")) || 1;

    this.#document = parameters.get("document");
    byId("metadata").value = parameters.get("metadata") ?? "";
    byId("metadata").hidden = !byId("metadata").value && !this.#document;

    let timer;
    for (const id of ["search", "metadata"]) {
      byId(id).addEventListener("input", () => {
        clearTimeout(timer);
        timer = setTimeout(() => this.#turnTo(1), SEARCH_PAUSE_MS);
      });
    }
    byId("one-document").addEventListener("click", () => {
      this.#document = null;
      this.#turnTo(1);
    });
    if (this.#document) attempt(byId("status"), () => this.#nameDocument());
    byId("state").addEventListener("change", ({ target }) => {
      this.#state = target.value;
      this.#turnTo(1);
    });
    byId("order").addEventListener("change", () => this.#turnTo(1));
    byId("previous-page").addEventListener("click", () => this.#turnTo(this.#page - 1));
    byId("next-page").addEventListener("click", () => this.#turnTo(this.#page + 1));
  }

  get filters() {
    const assigned = this.#state === ASSIGNED;
    const [q, metadata] = ["search", "metadata"].map((id) => byId(id).value.trim());
    return { q, state: assigned ? "" : this.#state, assigned, document: this.#document, metadata };
  }

  async #nameDocument() {
    fill(byId("one-document"), (await api.get(`documents/${this.#document}/`)).name, icon("close"));
  }

  get #filtersAndOrder() {
    return { ...this.filters, order: byId("order").value };
  }

  showCounts(corpus) {
    const counts = { ...corpus.counts, [ASSIGNED]: corpus.assigned };
    const choices = { [ASSIGNED]: { label: "Assigned to you" }, ...STATES };
    const states = Object.entries(choices).filter(([state]) => counts[state] || state === this.#state);
    const options = states.map(([state, { label }]) =>
      h("option", { value: state, selected: state === this.#state }, `${label} (${counts[state]})`),
    );
    if (document.activeElement !== byId("state")) fill(byId("state"), h("option", { value: "" }, "Any state"), options);
    byId("filters").hidden = !counts.total;
  }

  async load() {
    const request = ++this.#latest;
    const address = query({ ...this.#filtersAndOrder, page: this.#page > 1 && this.#page });
    let page;
    try {
      page = await api.get(`corpora/${this.#corpusId}/sentences/${address}`);
    } catch (error) {
      if (error.status !== 404 || this.#page === 1) throw error;
      this.#page = 1;
      return this.load();
    }
    if (request !== this.#latest) return;
    history.replaceState(null, "", `${location.pathname}${address}`);
    this.#show(page);
  }

  #turnTo(page) {
    this.#page = page;
    this.#onFilter();
    attempt(byId("status"), async () => {
      await this.load();
      if (byId("filters").getBoundingClientRect().top < 0) byId("filters").scrollIntoView();
    });
  }

  #show({ results, count: total, page, pages }) {
    byId("matches").textContent = count(total, "sentence");
    byId("one-document").hidden = !this.#document;
    if (results.some(({ document }) => document)) byId("metadata").hidden = false;
    byId("pager").hidden = pages < 2;
    byId("page").textContent = `Page ${page} of ${pages}`;
    byId("previous-page").disabled = page === 1;
    byId("next-page").disabled = page === pages;
    // While an import runs the list is loaded again and again; drawing it afresh would take the focus away.
    const shown = JSON.stringify([results, this.#filtersAndOrder]);
    if (shown !== this.#shown) fill(byId("sentences"), results.length ? this.#table(results) : this.#nothing());
    this.#shown = shown;
  }

  #nothing() {
    if (!query(this.filters)) return this.#whenEmpty();
    const clear = () => {
      byId("search").value = byId("metadata").value = byId("state").value = this.#state = "";
      this.#document = null;
      this.#turnTo(1);
    };
    return emptyState(
      "search",
      "No sentence fits",
      "Try other words, or another state.",
      button("Clear the filters", clear),
    );
  }

  #table(sentences) {
    const isByUsefulness = byId("order").value === "usefulness";
    const hasSeveral = sentences.some(({ document }) => document !== sentences[0].document);
    const documentLink = (index) => {
      const { document, document_name: name } = sentences[index];
      const begins = hasSeveral && document && document !== sentences[index - 1]?.document;
      return begins && h("p", { class: "small" }, h("a", { href: `/documents/${document}/`, dir: "auto" }, name));
    };
    const row = ({ id, position, identifier, text, state, error, assigned, blind, usefulness }, index) =>
      h(
        "tr",
        {},
        h("td", { class: "brief number" }, position),
        h(
          "td",
          { class: "main" },
          documentLink(index),
          h("a", { href: `/sentences/${id}/${query(this.#filtersAndOrder)}`, dir: "auto" }, text || "(no sentence)"),
          error && state === "unparsed" && h("p", { class: "problem" }, error),
        ),
        h("td", { class: "brief optional" }, h("div", { class: "identifier", title: identifier }, identifier)),
        isByUsefulness && h("td", { class: "brief number optional" }, usefulness.toFixed(2)),
        h("td", {}, h("div", { class: "badges" }, stateBadge(state), teamBadges({ assigned, blind }))),
        this.#onDelete &&
          h(
            "td",
            { class: "row-action optional" },
            iconButton("bin", `Delete sentence ${position}`, () => this.#onDelete({ id, position, text })),
          ),
      );
    const id = sentences.some(({ identifier }) => identifier) && "Id";
    const head = h(
      "tr",
      {},
      h("th", { class: "number" }, "No."),
      h("th", {}, "Sentence"),
      h("th", { class: "optional" }, id),
      isByUsefulness && h("th", { class: "number optional" }, "Usefulness"),
      h("th", {}, "State"),
      this.#onDelete && h("td", { class: "optional" }),
    );
    return h("table", {}, h("thead", {}, head), h("tbody", {}, sentences.map(row)));
  }
}
