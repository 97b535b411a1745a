// Actions on edges.
import { edgeByKey, edgeKey, edgeName, inverseRole, nodeById, nodeName, writtenEdge } from "../../view/links.js";
import { asRole, Form } from "../forms.js";
import { ends, subjectConcept, subjectEdge } from "./subjects.js";

/** Apply an operation that makes or changes an edge, select that edge, and tell of it. */
export async function editEdge({ session, selection }, verb, operation) {
  const after = await session.operate([operation]);
  const edge = after.focus_edge && edgeByKey(after, edgeKey(after.focus_edge));
  if (!edge) return "";
  selection.selectOnly({ edge: edgeKey(edge) });
  return `${verb} ${edgeName(after, edge)}.`;
}

/** From the node that was picked first to the one that was picked second. */
export function addEdge(editor) {
  const { selection, view } = editor;
  const [source, target] = selection.nodes.length === 2 ? selection.nodes : [subjectConcept(editor)];
  const form = new Form(view);
  return form.ask({
    title: `Add an edge from ${nodeName(view, source)}`,
    fields: [form.role("role", ":ARG0", () => source), form.node("target", "To", target, { except: source })],
    action: "Add",
    submit: ({ role, target }) => editEdge(editor, "Added", { op: "add_edge", source, role: asRole(role), target }),
  });
}

/** The role is asked for as it is written, and so from the upper node's side. */
export function changeRole(editor) {
  const edge = subjectEdge(editor);
  const { parent, role } = writtenEdge(edge);
  const form = new Form(editor.view);
  return form.ask({
    title: `Change the role in ${edgeName(editor.view, edge)}`,
    fields: form.role("role", role, () => parent),
    action: "Change",
    submit: (values) => setWrittenRole(editor, edge, asRole(values.role)),
  });
}

export function setWrittenRole(editor, edge, role) {
  return editEdge(editor, "Changed to", {
    op: "set_role",
    ...ends(edge),
    new_role: edge.inverted ? inverseRole(role) : role,
  });
}

export function reverseEdge(editor) {
  return editEdge(editor, "Reversed to", { op: "reverse_edge", ...ends(subjectEdge(editor)) });
}

/** Ask for an edge's two ends, as they are written. `parent` proposes a new upper end. */
export function moveEdge(editor, parent = null) {
  const edge = subjectEdge(editor);
  const written = writtenEdge(edge);
  const form = new Form(editor.view);
  return form.ask({
    title: `Re-attach ${edgeName(editor.view, edge)}`,
    fields: [
      form.node("parent", "From", parent ?? written.parent, { autofocus: true }),
      form.role("role", written.role, (elements) => elements.parent.value),
      !nodeById(editor.view, written.child).constant && form.node("child", "To", written.child),
    ],
    action: "Re-attach",
    submit({ parent, role, child = written.child }) {
      const [source, target] = edge.inverted ? [child, parent] : [parent, child];
      const newRole = edge.inverted ? inverseRole(asRole(role)) : asRole(role);
      const moved = { new_source: source, new_target: target === edge.target ? undefined : target, new_role: newRole };
      return editEdge(editor, "Re-attached as", { op: "move_edge", ...ends(edge), ...moved });
    },
  });
}

export async function deleteEdge(editor) {
  const { session, selection, view } = editor;
  const edge = subjectEdge(editor);
  await session.operate([{ op: "delete_edge", ...ends(edge) }]);
  selection.pickNode(writtenEdge(edge).parent);
  return `Deleted ${edgeName(view, edge)}.`;
}

export async function keepEdge(editor) {
  const edge = subjectEdge(editor);
  const name = edgeName(editor.view, edge);
  await editor.session.operate([{ op: "keep_edge", ...ends(edge), kept: !edge.by_person }]);
  return edge.by_person ? `${name} is left to the model again.` : `${name} is yours: redoing the edges keeps it.`;
}

export async function reify(editor) {
  const { session, selection } = editor;
  const edge = subjectEdge(editor);
  const after = await session.operate([{ op: "reify", ...ends(edge) }]);
  selection.selectOnly({ nodes: [after.focus] });
  return `Reified ${edge.role} as ${nodeName(after, after.focus)}.`;
}

export function dereify(editor) {
  return editEdge(editor, "De-reified to", { op: "dereify", node: subjectConcept(editor) });
}
