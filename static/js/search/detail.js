// One found sentence, with the match lit up in its words, its graph and its PENMAN.
import { api } from "../api.js";
import { button, fill, h, icon } from "../ui/dom.js";
import { attempt, emptyState, notice, STATES } from "../ui/notice.js";
import { LinkedView } from "../view/linked_view.js";
import { edgeKey } from "../view/links.js";
import { placeOf } from "./facts.js";

function markMatch(element, view, hit) {
  const [nodes, edges] = [new Set(hit.nodes), new Set(hit.edges.map(edgeKey))];
  for (const part of element.querySelectorAll("[data-token], [data-node], [data-edge]")) {
    const { token, node, edge } = part.dataset;
    part.classList.toggle("match", hit.tokens.includes(Number(token)) || nodes.has(node) || edges.has(edge));
  }
  // A view's edges are in written order. A bare variable belongs to the match only through its edge.
  const mentions = element.querySelectorAll(".mention");
  element.querySelectorAll(".pm-role").forEach((role, index) => {
    const matched = role.classList.toggle("match", edges.has(edgeKey(view.edges[index])));
    if (!view.mentions[index + 1].declares) mentions[index + 1].classList.toggle("match", matched);
  });
}

export class Detail {
  #head = h("div", { class: "card-head" });
  #notes = h("div", { class: "slot" });
  #linked = new LinkedView();
  #wanted = null;
  element = h("div", { class: "found-detail" }, this.#head, this.#notes, this.#linked.element);

  show(result, hit = result.hits[0]) {
    this.#wanted = hit;
    const choices = result.hits.length > 1 ? result.hits.map((each) => this.#choice(result, each)) : [];
    const open = h("a", { class: "button compact push", href: `/sentences/${result.id}/` }, icon("pencil"), "Open");
    fill(this.#head, h("h3", {}, placeOf(result)), choices, open);
    if (hit) return attempt(this.#notes, () => this.#load(hit));
    this.#linked.element.hidden = true;
    fill(this.#notes, emptyState("graph", "No graph yet", "This sentence has not been parsed or annotated."));
  }

  #choice(result, hit) {
    const name = hit.annotator ? `${hit.annotator}, ${STATES[hit.state].label.toLowerCase()}` : "Suggestion";
    const choose = () => {
      this.show(result, hit);
      this.#head.querySelector("[aria-pressed=true]").focus();
    };
    const control = button(name, choose, "compact");
    control.ariaPressed = hit === this.#wanted;
    return control;
  }

  async #load(hit) {
    const { view } = await api.get(`revisions/${hit.revision}/`);
    if (hit !== this.#wanted || !this.element.isConnected) return;
    fill(
      this.#notes,
      hit.warnings.length > 0 && notice("warn", hit.warnings.map(({ message }) => message).join(" · ")),
    );
    this.#linked.element.hidden = false;
    this.#linked.show(view);
    markMatch(this.#linked.element, view, hit);
    this.#linked.reveal(hit.nodes.length ? { nodes: hit.nodes.slice(0, 1) } : { tokens: hit.tokens.slice(0, 1) });
  }
}
