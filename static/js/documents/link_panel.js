// The panel beside the text: the chosen node with what can be done to it, and the lists of chains and other links.
import { keyName } from "../editor/keys.js";
import { button, byId, fill, h, iconButton } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { chainWith, endKey, isIdentity, isNode, lostEnds, touches } from "./links.js";
import { hueOf } from "./text.js";

const GROUP_TITLES = {
  coreference: "Subsets and parts",
  implicit: "Implicit roles",
  temporal: "Temporal relations",
  modal: "Modal relations",
};
const MOST_MENTIONS = 6;

export const nameOf = (end) => (isNode(end) ? end.words || end.label || "a hidden node" : end);

export const keyHint = (key) => h("kbd", { "aria-hidden": "true" }, keyName(key));

/** An end, as a button that goes to it. */
function endButton(linker, end) {
  if (!isNode(end)) return h("em", {}, end);
  const content = [h("bdi", {}, nameOf(end)), end.position && h("sub", {}, end.position)];
  if (end.lost) return h("del", { class: "end" }, content);
  const title = `${end.node} / ${end.label} in sentence ${end.position}`;
  return h("button", { type: "button", class: "end", title, onclick: () => linker.goTo(end) }, content);
}

export function linkWords(linker, { source, relation, target }) {
  const middle = h("span", { class: "relation" }, relation);
  return h("span", { class: "what" }, endButton(linker, source), " ", middle, " ", endButton(linker, target));
}

export const rows = (items) =>
  h(
    "ul",
    { class: "link-rows" },
    items.map((item) => h("li", {}, item)),
  );

export class LinkPanel {
  #linker;
  #opened = new Set();
  #listed = null;

  constructor(linker) {
    this.#linker = linker;
  }

  show() {
    const { asking, work } = this.#linker;
    byId("chosen").classList.toggle("asking", Boolean(asking));
    fill(byId("chosen"), asking ? this.#question(asking) : this.#chosen());
    fill(byId("own"), this.#own());
    if (work.links === this.#listed) return;
    this.#listed = work.links;
    const others = Map.groupBy(
      work.links.filter((link) => !isIdentity(link)),
      (link) => link.group,
    );
    fill(
      byId("lists"),
      this.#flagged(),
      this.#chains(),
      [...others].map(([group, links]) => this.#group(group, links)),
    );
  }

  #chosen() {
    const linker = this.#linker;
    const { chosen, mayEdit } = linker;
    if (!chosen) {
      const more = mayEdit && " Drag one word to another if they are the same thing.";
      return h("p", { class: "soft" }, "Click a word, or press ", keyHint("ArrowRight"), ", to see its links.", more);
    }
    const verb = ({ id, label, keys }) =>
      h("button", { type: "button", class: "button compact", "data-command": id }, label, keyHint(keys[0]));
    return [this.#heading(chosen), mayEdit && h("div", { class: "row" }, linker.verbs.map(verb))];
  }

  #heading(node) {
    const others = this.#linker.text.sharing(node).filter((other) => endKey(other) !== endKey(node));
    const other = (each) => button(each.label, () => this.#linker.choose(each), "quiet compact");
    return [
      h("p", {}, h("strong", {}, h("bdi", {}, nameOf(node))), " ", h("code", {}, `${node.node} / ${node.label}`)),
      others.length > 0 && h("div", { class: "row soft small" }, "Also on these words:", others.map(other)),
    ];
  }

  #question({ node, question, relation, relations, constants }) {
    const linker = this.#linker;
    const options = relations.map((each) => h("option", { selected: each === relation }, each));
    const onchange = ({ target }) => linker.setRelation(target.value);
    const menu = relations.length > 1 && [h("select", { "aria-label": "Relation", onchange }, options), keyHint("r")];
    const constant = (name, index) => button([name, keyHint(String(index + 1))], () => linker.answer(name), "compact");
    const isElsewhere = linker.chosen && endKey(linker.chosen) !== endKey(node);
    return [
      h("div", { class: "row" }, question(h("strong", {}, h("bdi", {}, nameOf(node))), menu)),
      h("p", { class: "small" }, "Click the other node, or move to it and press ", keyHint("Enter"), "."),
      isElsewhere && this.#heading(linker.chosen),
      h(
        "div",
        { class: "row" },
        constants.map(constant),
        button(["Cancel", keyHint("Escape")], () => linker.cancel(), "quiet compact"),
      ),
    ];
  }

  #linkRow(link) {
    const linker = this.#linker;
    const label = `Remove the link ${nameOf(link.source)} ${link.relation} ${nameOf(link.target)}`;
    return [linkWords(linker, link), linker.mayEdit && iconButton("close", label, () => linker.remove(link))];
  }

  #own() {
    const linker = this.#linker;
    const { chosen, chains, work, mayEdit } = linker;
    if (!chosen) return null;
    const chain = chainWith(chains, chosen);
    const links = work.links.filter((link) => !isIdentity(link) && touches(link, chosen));
    const leave = h(
      "button",
      { type: "button", class: "button compact", "data-command": "detach" },
      "Take it out",
      keyHint("x"),
    );
    const inChain = chain && [
      h("span", { class: "what" }, `In chain ${chains.indexOf(chain) + 1}, of ${count(chain.length, "mention")}`),
      mayEdit && leave,
    ];
    const items = [inChain, ...links.map((link) => this.#linkRow(link))].filter(Boolean);
    return items.length > 0 && h("section", {}, h("h3", {}, "Its links"), rows(items));
  }

  #flagged() {
    const linker = this.#linker;
    const lost = lostEnds(linker.work.links);
    const row = (end) => [
      h("span", { class: "what" }, endButton(linker, end), end.words && [" ", h("code", {}, end.label)]),
      linker.mayEdit && [
        button("Re-attach", () => linker.askToReattach(end), "compact"),
        iconButton("close", `Remove the links of ${nameOf(end)}`, () => linker.forget(end)),
      ],
    ];
    const text = `${count(lost.length, "linked node is", "linked nodes are")} no longer in the graphs, and left out of exports.`;
    return lost.length > 0 && h("section", { "aria-label": "Flagged" }, notice("warn", text), rows(lost.map(row)));
  }

  #chains() {
    const linker = this.#linker;
    const mentions = (ends) => ends.map((end, at) => [at > 0 && " · ", endButton(linker, end)]);
    const row = (chain, index) => {
      const [first, hidden] = [chain.slice(0, MOST_MENTIONS), chain.length - MOST_MENTIONS];
      const onclick = () => fill(what, mentions(chain));
      const more = hidden > 0 && [" ", h("button", { type: "button", class: "end soft", onclick }, `and ${hidden} more`)];
      const what = h("span", { class: "what" }, mentions(first), more);
      return [
        h("span", { class: `chain-number ${hueOf(index)}` }, index + 1),
        what,
        linker.mayEdit && iconButton("close", `Remove chain ${index + 1}`, () => linker.dissolve(chain)),
      ];
    };
    const list = linker.chains.length ? rows(linker.chains.map(row)) : h("p", { class: "soft" }, "None yet.");
    return h("section", { "aria-label": "Chains" }, h("h3", {}, "Chains"), list);
  }

  /** A UMR document has hundreds of these, so they are written only once their list is opened. */
  #group(group, links) {
    const list = () => rows(links.map((link) => this.#linkRow(link)));
    const open = this.#opened.has(group);
    const summary = h("summary", {}, `${GROUP_TITLES[group]} (${links.length})`);
    const details = h("details", { open }, summary, open && list());
    details.addEventListener("toggle", () => {
      this.#opened[details.open ? "add" : "delete"](group);
      if (details.open && !details.querySelector("ul")) details.append(list());
    });
    return details;
  }
}
