// Other versions of a document's links: their history, and two side by side for adjudication.
import { api, query } from "../api.js";
import { score } from "../team/table.js";
import { showSheet } from "../ui/dialog.js";
import { button, byId, fill, h, iconButton } from "../ui/dom.js";
import { attempt, emptyState, stateBadge } from "../ui/notice.js";
import { pager } from "../ui/pager.js";
import { count, when } from "../ui/wording.js";
import { linkWords, nameOf, rows } from "./link_panel.js";
import { holds } from "./links.js";

const maker = ({ annotator, origin }) => annotator ?? (origin === "model" ? "The model" : "The imported file");

async function restore(linker, revision) {
  const { links } = await api.get(`link-revisions/${revision.id}/`);
  linker.change(links, "Restored. Undo takes it back.");
}

async function changesOf(linker, { id, base }) {
  const { only_first: removed = [], only_second: added } = base
    ? await api.get(`link-revisions/${base}/comparison/${id}/`)
    : { only_second: (await api.get(`link-revisions/${id}/`)).links };
  const lines = (links, sign) => links.map((link) => [h("strong", {}, sign), linkWords(linker, link)]);
  const all = [...lines(added, "Added"), ...lines(removed, "Removed")];
  return all.length ? rows(all) : h("p", { class: "soft" }, "No link changed.");
}

export async function showLinkHistory(linker) {
  const [list, problem] = [h("div", { class: "stack tight" }), h("div", { class: "slot" })];
  const entry = (revision) => {
    const changes = h("div", { class: "slot" });
    const showChanges = () => attempt(changes, async () => fill(changes, await changesOf(linker, revision)));
    const bringBack = () => attempt(problem, () => restore(linker, revision).then(() => sheet.close()));
    const head = h(
      "div",
      { class: "row" },
      h("strong", {}, maker(revision)),
      stateBadge(revision.state),
      h("span", { class: "soft small" }, when(revision.created_at)),
      button("What changed", showChanges, "quiet compact push"),
      linker.mayEdit && button("Restore", bringBack, "compact"),
    );
    return h("div", {}, head, changes);
  };
  async function load(number) {
    const page = await api.get(`documents/${linker.documentId}/links/revisions/${query({ page: number })}`);
    const nothing = emptyState("clock", "Nothing has been saved yet", "Each save adds a revision here.");
    fill(
      list,
      page.count ? page.results.map(entry) : nothing,
      pager(page, (next) => attempt(problem, () => load(next))),
    );
  }
  await load(1);
  const sheet = showSheet("History of the links", [problem, list]);
}

/** The links on which two versions differ. Each has a box, which says whether the user's own links have it. */
export class LinkComparison {
  #linker;
  #versions = [];
  #chosen = [];
  #differences = null;

  constructor(linker) {
    this.#linker = linker;
  }

  get isOpen() {
    return this.#differences !== null;
  }

  /** The two latest people's first, since those are what a reviewer comes for. */
  async open() {
    const rank = ({ annotator, state }) => (!annotator ? 0 : state === "done" ? 2 : 1);
    this.#versions = this.#linker.work.status.versions.toSorted((one, other) => rank(other) - rank(one));
    await this.#compare(this.#versions.slice(0, 2));
  }

  close() {
    this.#differences = null;
    this.#linker.render();
  }

  async #compare(chosen) {
    const differences = await api.get(`link-revisions/${chosen[0].id}/comparison/${chosen[1].id}/`);
    [this.#chosen, this.#differences] = [chosen, differences];
    this.#linker.render();
  }

  show() {
    byId("comparison").hidden = !this.isOpen;
    if (!this.isOpen) return;
    const { only_first: first, only_second: second, scores } = this.#differences;
    const figures = Object.entries(scores).filter(([, f1]) => f1 !== null);
    const close = iconButton("close", "Close the comparison", () => this.close());
    close.classList.add("push");
    const focused = [...byId("comparison").querySelectorAll("input, select")].indexOf(document.activeElement);
    fill(
      byId("comparison"),
      h("div", { class: "row" }, this.#menu(0), this.#menu(1), close),
      h("p", { class: "soft small" }, figures.map(([group, f1]) => `${group} F1 ${score(f1)}`).join(" · ")),
      first.length + second.length === 0 && h("p", {}, "They agree on every link."),
      [first, second].map((links, side) => this.#side(this.#chosen[side], links)),
    );
    byId("comparison").querySelectorAll("input, select")[focused]?.focus();
  }

  #menu(side) {
    const options = this.#versions.map((each) => h("option", { selected: each === this.#chosen[side] }, maker(each)));
    const onchange = ({ target }) =>
      attempt(byId("status"), () => this.#compare(this.#chosen.with(side, this.#versions[target.selectedIndex])));
    return h("select", { "aria-label": side ? "Second version" : "First version", onchange }, options);
  }

  #side(version, links) {
    const linker = this.#linker;
    const row = (link) => {
      const label = `Keep ${nameOf(link.source)} ${link.relation} ${nameOf(link.target)}`;
      const onchange = ({ target }) => (target.checked ? linker.add(link) : linker.remove(link));
      const checked = holds(linker.work.links, link);
      const box = h("input", { type: "checkbox", "aria-label": label, checked, onchange });
      return [linker.mayEdit && box, linkWords(linker, link)];
    };
    const takeAll = () => attempt(byId("status"), () => restore(linker, version));
    const head = h(
      "div",
      { class: "row" },
      h("h3", {}, `${maker(version)} alone has ${count(links.length, "link")}`),
      linker.mayEdit && button("Start from this version", takeAll, "quiet compact push"),
    );
    return h("div", {}, head, rows(links.map(row)));
  }
}
