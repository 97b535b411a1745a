// Actions that ask the parser for help.
import { showSheet } from "../../ui/dialog.js";
import { fill, h } from "../../ui/dom.js";
import { attempt } from "../../ui/notice.js";
import { count, percent } from "../../ui/wording.js";
import { edgeName, inverseRole, nodeById, nodeName, phrase, writtenEdge } from "../../view/links.js";
import { alternatives, redoneEdges } from "../assistant.js";
import { stem } from "../forms.js";
import { Refusal } from "../spans.js";
import { conceptItems, roleItems } from "../suggestions.js";
import { addConcept } from "./adding.js";
import { setWrittenRole } from "./edges.js";
import { ends } from "./subjects.js";

const MAX_CHOICES = 9;

/** Give the label that the user chooses among those that `load()` gives, or null. */
function choose(title, present, load, describe) {
  return new Promise((resolve) => {
    const list = h("div", { class: "choices" }, h("p", { class: "soft", role: "status" }, "Asking the model…"));
    const dialog = showSheet(title, list, "aside");
    const take = (label) => {
      resolve(label);
      dialog.close();
    };
    const choice = ({ label, probability }, index) => {
      const detail = h("span", { class: "soft small detail" });
      describe(label).then((items) => fill(detail, items.find((item) => item.value === label)?.detail));
      return h(
        "button",
        { type: "button", class: "choice", onclick: () => take(label) },
        h("kbd", {}, index + 1),
        h("span", { class: "symbol" }, label),
        h("span", { class: "soft small" }, label === present && "now"),
        h("span", { class: "number small" }, probability < 0.005 ? "<1%" : percent(probability)),
        detail,
      );
    };
    dialog.addEventListener("close", () => resolve(null));
    dialog.addEventListener("keydown", (event) => {
      const choices = [...list.querySelectorAll(".choice")];
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step && !/^[1-9]$/.test(event.key)) return;
      event.preventDefault();
      if (step) choices.at((choices.indexOf(document.activeElement) + step) % choices.length)?.focus();
      else choices[event.key - 1]?.click();
    });
    attempt(list, async () => {
      const found = (await load()).slice(0, MAX_CHOICES);
      fill(list, found.length ? found.map(choice) : h("p", { class: "soft" }, "The model has nothing to offer here."));
      list.querySelector(".choice")?.focus();
    });
  });
}

const describeConcept = (label) => (stem(label) === label ? Promise.resolve([]) : conceptItems(label));

async function offerRoles(editor, edge) {
  const { view } = editor;
  const { parent, role: present } = writtenEdge(edge);
  const asWritten = (each) => (edge.inverted ? { ...each, label: inverseRole(each.label) } : each);
  const load = async () => (await alternatives(view, { edge: ends(edge) })).map(asWritten);
  const roles = roleItems("", nodeById(view, parent).label);
  const role = await choose(`Roles for ${edgeName(view, edge)}`, present, load, () => roles);
  if (role && role !== present) return setWrittenRole(editor, edge, role);
  if (!role) return;
  await editor.session.operate([{ op: "keep_edge", ...ends(edge) }]);
  return `Kept ${edgeName(view, edge)}.`;
}

async function offerConcepts({ session, view }, node) {
  const load = () => alternatives(view, { node });
  const label = await choose(
    `Alternatives to ${nodeName(view, node)}`,
    nodeById(view, node).label,
    load,
    describeConcept,
  );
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
