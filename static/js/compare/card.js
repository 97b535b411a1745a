// One parser's reading of the sentence on the Compare page.
import { query } from "../api.js";
import { score } from "../team/table.js";
import { fill, h } from "../ui/dom.js";
import { badge, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { markView, sign, withoutDoubts } from "../view/comparison.js";
import { listDifferences } from "../view/differences.js";
import { LinkedView } from "../view/linked_view.js";

export class ParserCard {
  #linked = new LinkedView();
  #standing = h("span", { class: "row push soft small" });
  #list = h("div", { class: "slot" });

  constructor({ engine, version, view, word_graph: wordGraph, traceable, error }, corpus) {
    Object.assign(this, { engine, view, isAmr: Boolean(view) && !wordGraph });
    // In the fragment, so that the sentence is in no server's log.
    const href = view && `/${query({ engine, corpus })}#${new URLSearchParams({ steps: view.text })}`;
    const steps = traceable && view && h("a", { class: "small", href }, "Step through");
    const head = h("div", { class: "card-head" }, h("h2", {}, version?.label ?? engine), steps, this.#standing);
    const failure = h("div", { class: "card-body" }, notice("warn", `No graph from this parser: ${error}`));
    const look = view ? (wordGraph ? "word-graph" : "amr") : "failed";
    this.element = h(
      "article",
      { class: `card parser ${look}`, "aria-label": engine },
      head,
      view ? [this.#linked.element, this.#list] : failure,
    );
    if (view && wordGraph) fill(this.#standing, "Arcs between words. This is not AMR, so no differences are marked.");
  }

  /** Once the card is in the document. Parsers are compared by their whole graphs, so each is shown whole. */
  draw() {
    if (!this.view) return;
    this.#linked.show(withoutDoubts(this.view));
    this.fit();
  }

  fit() {
    if (this.isAmr) this.#linked.graph.viewport.fit();
  }

  /** As the one that the others are compared with. */
  markAsReference(difference) {
    markView(this.#linked.element, this.view, difference, "first");
    fill(this.#standing, "Marked where no other parser agrees", badge({ label: "Reference" }));
    fill(this.#list);
  }

  /** `difference` has the reference first and this parser second. */
  markAgainst(reference, difference) {
    markView(this.#linked.element, this.view, difference, "second");
    const rows = listDifferences({ first: reference, second: this, difference });
    const summary = rows.length ? `${count(rows.length, "difference")} from` : "The same graph as";
    fill(this.#standing, `${summary} ${reference.engine} · Smatch ${score(difference.smatch)}`);
    const list = h(
      "div",
      { class: "differences", role: "group", "aria-label": `Differences of ${this.engine}` },
      rows.map((row) => this.#row(row, reference)),
    );
    const title = h("summary", { class: "small" }, `List them: ${this.engine} on the left, ${reference.engine} on the right`);
    fill(this.#list, rows.length > 0 && h("details", {}, title, list));
  }

  #row(row, reference) {
    const point = () => {
      this.#linked.attend(row.second?.target ?? null);
      reference.#linked.attend(row.first?.target ?? null);
    };
    const cell = (part, kind) =>
      h(
        "span",
        { class: "difference-side" },
        kind && h("span", { class: "kind soft" }, kind),
        part ? [sign(row.status), h("span", { class: "part" }, part.text)] : h("span", { class: "soft" }, "none"),
      );
    const listeners = { onpointerenter: point, onfocus: point, onclick: point };
    const cells = [cell(row.second, row.kind), cell(row.first)];
    return h("button", { type: "button", class: "sides difference", ...listeners }, cells);
  }
}
