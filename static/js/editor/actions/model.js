// Actions that ask the parser for help.
import { showSheet } from "../../ui/dialog.js";
import { fill, h } from "../../ui/dom.js";
import { attempt } from "../../ui/notice.js";
import { count, percent } from "../../ui/wording.js";
import { edgeName, inverseRole, isBridge, nodeById, nodeName, phrase, writtenEdge } from "../../view/links.js";
import { alternatives, redoneEdges } from "../assistant.js";
import { onOneScale } from "../chances.js";
import { stem } from "../forms.js";
import { Refusal } from "../spans.js";
import { conceptItems, roleItems } from "../suggestions.js";
import { typeAhead } from "../type_ahead.js";
import { addConcept } from "./adding.js";
import { deleteEdge, moveEdge, setWrittenRole } from "./edges.js";
import { deleteNode } from "./nodes.js";
import { ends } from "./subjects.js";

const MAX_CHOICES = 9;

const SCALES = {
  chances: "Each figure is the model's chance that the choice is right.",
  shares: "The figures suppose that one belongs here: the model has not judged whether it does.",
};

/** The choice of having no such node or edge at all. */
const NOTHING = Symbol("nothing");

/**
 * Give the label that the user chooses among those that `load()` gives, or null. `present` is the node or the edge that
 * is there, as `{label, confidence, removal: {name, detail}}`; choosing its removal gives `NOTHING`.
 */
function choose(title, present, load, describe) {
  return new Promise((resolve) => {
    const asking = h("p", { class: "soft", role: "status" }, "Asking the model…");
    const list = h("div", { class: "choices" }, asking);
    const scale = h("p", { class: "soft small slot" });
    const dialog = showSheet(title, [list, scale], "aside");
    const choice = (key, value, name, probability, detail) => {
      const take = () => {
        resolve(value);
        dialog.close();
      };
      const figure = probability !== null && (probability < 0.005 ? "<1%" : percent(probability));
      return h(
        "button",
        { type: "button", class: "choice", "data-key": key, onclick: take },
        h("kbd", {}, key),
        name,
        h("span", { class: "soft small" }, value === present?.label && "now"),
        h("span", { class: "number small" }, figure),
        detail,
      );
    };
    const labelChoice = ({ label, probability }, index) => {
      const detail = h("span", { class: "soft small detail" });
      describe(label).then((items) => fill(detail, items.find((item) => item.value === label)?.detail));
      return choice(index + 1, label, h("span", { class: "symbol" }, label), probability, detail);
    };
    const removalChoice = ({ name, detail }, probability) =>
      choice(0, NOTHING, h("span", {}, name), probability, h("span", { class: "soft small detail" }, detail));
    dialog.addEventListener("close", () => resolve(null));
    dialog.addEventListener("keydown", (event) => {
      const choices = [...list.querySelectorAll(".choice")];
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step && !/^\d$/.test(event.key)) return;
      event.preventDefault();
      if (step) choices.at((choices.indexOf(document.activeElement) + step) % choices.length)?.focus();
      else list.querySelector(`[data-key="${event.key}"]`)?.click();
    });
    const show = async () => {
      const found = await load().catch((error) => {
        if (dialog.open) typeAhead.drop();
        throw error;
      });
      const { labels, nothing } = onOneScale(found, present);
      fill(
        list,
        labels.slice(0, MAX_CHOICES).map(labelChoice),
        !found.length && h("p", { class: "soft" }, "The model has nothing to offer here."),
        present?.removal && removalChoice(present.removal, nothing),
      );
      if (found.length) fill(scale, nothing === null ? SCALES.shares : SCALES.chances);
      // Enter, typed ahead, must not remove anything.
      if (labels.length) list.querySelector(".choice").focus();
    };
    attempt(list, show, list);
  });
}

const describeConcept = (label) => (stem(label) === label ? Promise.resolve([]) : conceptItems(label));

async function offerRoles(editor, edge) {
  const { view } = editor;
  const { parent, child, role: present } = writtenEdge(edge);
  const asWritten = (each) => (edge.inverted ? { ...each, label: inverseRole(each.label) } : each);
  const load = async () => (await alternatives(view, { edge: ends(edge) })).map(asWritten);
  const roles = roleItems("", nodeById(view, parent).label);
  const mustMove = isBridge(view, edge);
  const detail = mustMove ? `Choose where ${nodeName(view, child)} hangs instead` : "Deletes it";
  const subject = { label: present, confidence: edge.confidence, removal: { name: "No edge", detail } };
  const role = await choose(`Roles for ${edgeName(view, edge)}`, subject, load, () => roles);
  if (role === NOTHING) return mustMove ? moveEdge(editor) : deleteEdge(editor);
  if (role && role !== present) return setWrittenRole(editor, edge, role);
  if (!role) return;
  await editor.session.operate([{ op: "keep_edge", ...ends(edge) }]);
  return `Kept ${edgeName(view, edge)}.`;
}

async function offerConcepts(editor, node) {
  const { session, view } = editor;
  const load = () => alternatives(view, { node });
  const removal = { name: "No node", detail: "Deletes it, with whatever hangs only on it" };
  const subject = { ...nodeById(view, node), removal };
  const label = await choose(`Alternatives to ${nodeName(view, node)}`, subject, load, describeConcept);
  if (label === NOTHING) return deleteNode(editor);
  if (!label) return;
  await session.operate([{ op: "set_label", node, label }]);
  return `${label === nodeById(view, node).label ? "Kept" : "Changed to"} ${nodeName(session.view, node)}.`;
}

async function offerNewConcepts(editor, tokens) {
  const load = () => alternatives(editor.view, { span: tokens });
  const label = await choose(`Concepts for ${phrase(editor.view, tokens)}`, null, load, describeConcept);
  if (label) return addConcept(editor, label);
}

export function offerAlternatives(editor) {
  const { selection, view } = editor;
  if (selection.kind === "edge") return offerRoles(editor, selection.subjectEdge(view));
  if (selection.kind === "words" && !selection.spans(view).length) return offerNewConcepts(editor, selection.tokens);
  const [node] = selection.subjectNodes(view);
  if (!node) throw new Refusal("Select some words, a node or an edge first.");
  return offerConcepts(editor, node);
}

export async function redoEdges(editor) {
  const { session } = editor;
  const asked = session.view;
  if (!asked.penman) throw new Refusal("There is no graph yet.");
  editor.say("Redoing the edges…");
  const { view, added, removed } = await redoneEdges(asked);
  if (session.text !== asked.penman) throw new Refusal("The text changed meanwhile, so the edges were left alone.");
  if (!added && !removed) return "The model would draw the same edges.";
  session.commit(view);
  return `Redid the edges: ${count(added, "edge")} added, ${removed} removed. Undo takes it back.`;
}
