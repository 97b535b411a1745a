// A page of a document's text. The words of each node can be chosen, and so can the nodes that have no words.
import { teamBadges } from "../team/status.js";
import { fill, h, icon } from "../ui/dom.js";
import { stateBadge } from "../ui/notice.js";
import { endKey, endsOf, inTextOrder, isIdentity } from "./links.js";

const HUES = 7;
// No link has a use for these, unless it names one already.
const PLUMBING = ["name", "multi-sentence"];

export const hueOf = (index) => `hue-${index % HUES}`;

function nodesOf({ id, position, revision, nodes }, linked) {
  return nodes
    .map((node) => ({ ...node, sentence: id, position, revision, lost: false }))
    .filter((node) => !PLUMBING.includes(node.label) || linked.has(endKey(node)));
}

/** The stretches of a sentence's text, each with the node that it stands for, if any. A linked node has first claim. */
function stretches({ text, tokens }, nodes, linked) {
  const letters = Array.from(text);
  const claimants = [...nodes.filter((node) => linked.has(endKey(node))), ...nodes];
  const parts = [];
  let reached = 0;
  tokens.forEach(({ start, end }, index) => {
    const node = claimants.find((each) => each.tokens.includes(index));
    if (!node || start < reached || start === end) return;
    const last = parts.at(-1);
    if (last?.node === node && last.index === index - 1) Object.assign(last, { end, index });
    else parts.push({ start: reached, end: start }, { start, end, index, node });
    reached = end;
  });
  return [...parts, { start: reached }].map(({ start, end, node }) => ({
    node,
    text: letters.slice(start, end).join(""),
  }));
}

export class DocumentText {
  #element;
  #menuOf;
  #rows = new Map();
  #byKey = new Map();
  #marks = new WeakMap();
  sentences = [];
  /** The page's nodes, in the order of the text. */
  nodes = [];

  /** `menuOf(sentence)` makes the items of a sentence's menu. */
  constructor(element, menuOf) {
    this.#element = element;
    this.#menuOf = menuOf;
  }

  show(sentences) {
    this.sentences = sentences;
    this.#rows = new Map(sentences.map((sentence, index) => [sentence, this.#row(sentence, sentences[index - 1])]));
    fill(
      this.#element,
      [...this.#rows.values()].map(({ element }) => element),
    );
  }

  node(key) {
    return this.#byKey.get(key);
  }

  /** The node that an element of the text stands for. */
  nodeAt(element) {
    return this.node(element?.closest(".referent")?.dataset.key);
  }

  /** The nodes that have some of a node's words, with itself. */
  sharing(node) {
    const shares = (other) => other.sentence === node.sentence && other.tokens.some((at) => node.tokens.includes(at));
    return this.nodes.filter((other) => endKey(other) === endKey(node) || shares(other));
  }

  /** Mark the chains and the other links, the `chosen` node, the one that is `held`, and those that are `lit`. */
  mark({ links, chains, chosen, held, lit }) {
    const related = new Set(links.flatMap((link) => (isIdentity(link) ? [] : endsOf(link).map(endKey))));
    const chainOf = new Map(chains.flatMap((chain, index) => chain.map((end) => [endKey(end), index])));
    const [chosenKey, heldKey] = [chosen, held].map((node) => node && this.#shownAs(node));
    const litKeys = new Set(lit.map(endKey));
    const mentions = [...this.#element.querySelectorAll(".referent")];
    const stop = mentions.find(({ dataset }) => dataset.key === chosenKey) ?? mentions[0];
    for (const mention of mentions) {
      const { key, look } = mention.dataset;
      const index = chainOf.get(key);
      const looks = [related.has(key) && "related", litKeys.has(key) && "lit", key === heldKey && "held"];
      const className = [look, index !== undefined && hueOf(index), ...looks].filter(Boolean).join(" ");
      // Any attribute that is set has the browser work out the element's style again.
      const marks = String([className, index, key === chosenKey, mention === stop]);
      if (marks === this.#marks.get(mention)) continue;
      this.#marks.set(mention, marks);
      mention.className = className;
      mention.ariaPressed = key === chosenKey;
      mention.tabIndex = mention === stop ? 0 : -1;
      mention.ariaDescription = index === undefined ? null : `In chain ${index + 1}`;
      if (index === undefined) delete mention.dataset.chain;
      else mention.dataset.chain = index + 1;
    }
    this.#element.classList.toggle("picking", Boolean(held));
  }

  focus() {
    const mention = this.#element.querySelector(".referent[aria-pressed=true]");
    mention?.focus({ preventScroll: true });
    mention?.scrollIntoView({ block: "nearest" });
  }

  /** The key of the mention that shows a node: its own, or that of the node which has its words. */
  #shownAs(node) {
    const isShown = (each) => this.#element.querySelector(`[data-key="${CSS.escape(endKey(each))}"]`);
    return endKey([node, ...this.sharing(node)].find(isShown) ?? node);
  }

  /** Write the words. A sentence is written again only if other nodes of it have become linked. */
  write(links) {
    const linked = new Set(links.flatMap(endsOf).map(endKey));
    this.nodes = [];
    for (const [sentence, row] of this.#rows) {
      const nodes = nodesOf(sentence, linked);
      this.nodes.push(...nodes.toSorted(inTextOrder));
      const signature = String(nodes.map((node) => linked.has(endKey(node))));
      if (signature === row.signature) continue;
      row.signature = signature;
      const parts = stretches(sentence, nodes, linked);
      const isShown = (node) => parts.some((part) => part.node === node);
      const unspoken = nodes.filter((node) => !isShown(node) && (!node.tokens.length || linked.has(endKey(node))));
      fill(
        row.words,
        parts.map(({ node, text }) => (node ? mention(node, text, "referent") : text)),
        unspoken.map((node) => [" ", mention(node, node.label, "referent unspoken")]),
      );
    }
    this.#byKey = new Map(this.nodes.map((node) => [endKey(node), node]));
  }

  #row(sentence, before) {
    const { id, position, state, metadata } = sentence;
    const words = h("span", { dir: "auto" });
    const translation = Object.entries(metadata).find(([key]) => /^tier:(translation|sentence_gloss)/i.test(key));
    const isNewSpeaker =
      metadata.speaker && (sentence.starts_paragraph || metadata.speaker !== before?.metadata.speaker);
    const items = h("div", { class: "menu-items" });
    const label = `Sentence ${position}`;
    const summary = h(
      "summary",
      { class: "button quiet compact square", "aria-label": `${label}: more` },
      icon("down"),
    );
    summary.addEventListener("click", () => fill(items, this.#menuOf(sentence)));
    const said = h(
      "p",
      {
        class: "said",
        dir: /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(sentence.text)
          ? "rtl"
          : "ltr",
      },
      isNewSpeaker && h("bdi", { class: "speaker" }, metadata.speaker),
      words,
      translation && h("span", { class: "translation", dir: "auto" }, translation[1]),
    );
    const element = h(
      "div",
      { id: `sentence-${id}`, class: `line ${sentence.starts_paragraph ? "paragraph" : ""}` },
      h("a", { class: "number", href: editorAddress(sentence), "aria-label": `Open sentence ${position}` }, position),
      said,
      h("div", { class: "badges" }, stateBadge(state), briefTeamBadges(sentence)),
      h("details", { class: "menu" }, summary, items),
    );
    return { element, words, signature: null };
  }
}

export const editorAddress = ({ id, document }) => `/sentences/${id}/?document=${document}`;

function briefTeamBadges(sentence) {
  return teamBadges(sentence).map((badge) => {
    badge.title ||= badge.textContent;
    fill(badge, badge.firstChild, h("span", { class: "unseen" }, badge.textContent));
    return badge;
  });
}

function mention(node, text, look) {
  const title = `${node.node} / ${node.label}`;
  return h("span", { class: look, role: "button", title, "data-key": endKey(node), "data-look": look }, text);
}
