// Actions on nodes that are already in the graph.
import { edgeInto, fragmentName, nodeById, nodeName, phrase, writtenEdge } from "../../view/links.js";
import { Form } from "../forms.js";
import { spansWithNodes } from "../spans.js";
import { subjectConcept, subjectNodes } from "./subjects.js";

export async function changeConcept(editor) {
  const { session, view } = editor;
  const ids = subjectNodes(editor);
  const nodes = ids.map((id) => nodeById(view, id));
  const [span] = spansWithNodes(view, ids);
  const form = new Form(view);
  const labelField = ({ id, label, constant }, index) =>
    constant
      ? form.constant(index, edgeInto(view, id).role, label)
      : form.concept(index, nodes.length > 1 ? `Concept of ${id}` : "Concept", label);
  const changes = await form.ask({
    title: span ? `Change the concept of ${phrase(view, span.tokens)}` : "Change the concept",
    fields: nodes.map(labelField),
    action: "Change",
    async submit(labels) {
      const operations = nodes.map((node, index) => ({ op: "set_label", node: node.id, label: labels[index] }));
      const changed = operations.filter(({ label }, index) => label !== nodes[index].label);
      if (changed.length) await session.operate(changed);
      return changed;
    },
  });
  if (changes?.length) return `Changed to ${fragmentName(session.view, ids)}.`;
}

export async function renameVariable(editor) {
  const { session, selection, view } = editor;
  const node = subjectConcept(editor);
  const form = new Form(view);
  const renamed = await form.ask({
    title: `Rename the variable of ${nodeName(view, node)}`,
    fields: form.symbol("variable", "Variable", node),
    action: "Rename",
    submit: ({ variable }) => session.operate([{ op: "rename_variable", node, variable }]),
  });
  if (!renamed) return;
  selection.pickNode(renamed.focus);
  return `Renamed ${node} to ${renamed.focus}.`;
}

export async function deleteNode(editor) {
  const { session, selection, view } = editor;
  const [node] = subjectNodes(editor);
  const [edge, wasPicked] = [edgeInto(view, node), selection.isAboutNodes];
  const after = await session.operate([{ op: "delete_node", node }]);
  if (wasPicked) selection.pickNode(edge ? writtenEdge(edge).parent : after.top);
  const others = view.nodes.length - after.nodes.length - 1;
  return `Deleted ${nodeName(view, node)}${others > 0 ? `, and ${others} more that hung on it` : ""}.`;
}

export async function mergeNodes(editor) {
  const { session, selection, view } = editor;
  const [node, other] = selection.nodes.length === 2 ? selection.nodes : [subjectConcept(editor)];
  const twin = view.nodes.find((each) => each.id !== node && each.label === nodeById(view, node).label);
  const form = new Form(view);
  const merged = await form.ask({
    title: `Merge ${nodeName(view, node)} into another node`,
    fields: form.node("into", "Merge into", other ?? twin?.id, { except: node, autofocus: true }),
    help: "That node stays, and takes over this one's edges and words.",
    action: "Merge",
    submit: ({ into }) => session.operate([{ op: "merge_nodes", node, into }]),
  });
  if (!merged) return;
  selection.selectOnly({ nodes: [merged.focus] });
  return `Merged ${nodeName(view, node)} into ${nodeName(merged, merged.focus)}.`;
}

export async function setTop(editor) {
  const node = subjectConcept(editor);
  if (node !== editor.view.top) await editor.session.operate([{ op: "set_top", node }]);
  return `${nodeName(editor.view, node)} is the top.`;
}

export async function toggleNegation(editor) {
  const { session, view } = editor;
  const parent = subjectConcept(editor);
  const isNegation = ({ source, role, target }) =>
    source === parent && role === ":polarity" && nodeById(view, target).label === "-";
  const negation = view.edges.find(isNegation);
  const tokens = editor.selection.freeTokens(view);
  await session.operate([
    negation
      ? { op: "delete_node", node: negation.target }
      : { op: "add_node", parent, role: ":polarity", label: "-", tokens },
  ]);
  return `${nodeName(view, parent)} is ${negation ? "no longer" : "now"} negated.`;
}
