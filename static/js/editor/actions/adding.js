// Actions that add to the graph: a concept or a constant, a named entity, a new top.
import {
  edgeInto,
  fragmentName,
  inOrder,
  nodeById,
  nodeName,
  phrase,
  wordsOf,
  writtenEdge,
} from "../../view/links.js";
import { asRole, Form } from "../forms.js";
import { realigned } from "../session.js";
import { align, Refusal, spansOf, spansWithNodes, spansWithTokens } from "../spans.js";
import { freedNodes, selectedTokens } from "./subjects.js";

const CONSTANT_HELP = 'A number, - or a "quoted string" makes a constant.';

/** A picked concept, or else the first concept of the nearest span, or else the top. */
function likelyParent(view, tokens, picked) {
  const distance = (span) => Math.max(span.tokens[0] - tokens.at(-1), tokens[0] - span.tokens.at(-1) + 0.5);
  const nearest = tokens.length ? spansOf(view).sort((one, other) => distance(one) - distance(other)) : [];
  const candidates = [...picked, ...nearest.flatMap((span) => inOrder(view, span.nodes)), view.top];
  return candidates.find((id) => !nodeById(view, id).constant);
}

function attachment(form, view, tokens, picked, role) {
  if (!view.top) return [];
  return [
    form.role("role", role, (elements) => elements.parent.value),
    form.node("parent", "Attach to", likelyParent(view, tokens, picked)),
  ];
}

/** Add a node for the selected words, or under the picked node. If the words are a whole span, it joins that span. */
export async function addConcept({ session, selection, view }, proposal = null) {
  const tokens = selection.kind === "words" ? selection.tokens : selection.freeTokens(view);
  const picked = selection.kind === "edge" ? selection.subjectNodes(view) : selection.nodes;
  if (view.top && !tokens.length && !picked.length)
    throw new Refusal("Select the words that the new concept stands for, or the node that it hangs from.");
  const joined = spansWithTokens(view, tokens).find((span) => String(span.tokens) === String(tokens));
  const guess = proposal ?? wordsOf(view, tokens).join("-").toLowerCase();
  const form = new Form(view);
  const node = await form.ask({
    title: tokens.length ? `Add a concept for ${phrase(view, tokens)}` : "Add a concept",
    fields: [form.concept("label", "Concept", guess), attachment(form, view, tokens, picked, ":mod")],
    help: view.top && CONSTANT_HELP,
    action: "Add",
    async submit({ label, role, parent }) {
      const place = parent ? { op: "add_node", parent, role: asRole(role) } : { op: "add_top" };
      const join = (added) => realigned(added, align(added, tokens, [...joined.nodes, added.focus]).alignments);
      return (await session.operate([{ ...place, label, tokens }], joined && join)).focus;
    },
  });
  if (!node) return;
  selection.selectOnly(tokens.length ? { tokens } : { nodes: [node] });
  const words = tokens.length ? `${phrase(view, tokens)} → ` : "";
  return `Added ${words}${nodeName(session.view, node)}.${freedNodes(view, session.view)}`;
}

/**
 * What the graph already has for the words of a name: the concept that is to bear it, and the other nodes that only
 * those words evoke, which the name replaces. A node that leads to anything else is kept.
 */
function earlierReading(view, tokens) {
  const within = spansWithTokens(view, tokens).filter((span) => span.tokens.every((token) => tokens.includes(token)));
  const nodes = inOrder(
    view,
    within.flatMap((span) => span.nodes),
  );
  const below = (id) => view.edges.filter((edge) => writtenEdge(edge).parent === id);
  const isName = (id) => edgeInto(view, id)?.role === ":name";
  const host = nodes.find((id) => !nodeById(view, id).constant);
  if (host && isName(host)) return { host: edgeInto(view, host).source, leftovers: [] };
  const isSpent = (id) =>
    id !== host && nodes.includes(id) && below(id).every((edge) => edge.declares && isSpent(writtenEdge(edge).child));
  const parentOf = (id) => writtenEdge(edgeInto(view, id)).parent;
  const isLeftover = (id) => !nodeById(view, id).constant && isSpent(id) && !isSpent(parentOf(id));
  return { host, leftovers: nodes.filter((id) => isLeftover(id) && !(isName(id) && parentOf(id) === host)) };
}

export async function addName(editor) {
  const { session, selection, view } = editor;
  const tokens = selectedTokens(editor, "Select the words of the name first.");
  const { host, leftovers } = earlierReading(view, tokens);
  const isEntity = view.edges.some((edge) => edge.source === host && edge.role === ":name");
  const form = new Form(view);
  const named = await form.ask({
    title: `Make a named entity of ${phrase(view, tokens)}`,
    fields: [
      form.entityType("label", "Type", isEntity ? nodeById(view, host).label : "person"),
      !host && attachment(form, view, tokens, selection.nodes, ":ARG0"),
    ],
    help: host && `It takes the place of ${fragmentName(view, [host, ...leftovers])}.`,
    action: "Make it",
    submit: ({ label, role, parent }) =>
      session.operate([
        ...leftovers.map((node) => ({ op: "delete_node", node })),
        host
          ? { op: "set_name", node: host, label, tokens }
          : { op: "add_name", label, tokens, parent, role: role && asRole(role) },
      ]),
  });
  if (!named) return;
  selection.selectSpan({ tokens });
  const [span] = spansWithNodes(named, [named.focus]);
  return `Added ${phrase(view, tokens)} → ${fragmentName(named, span?.nodes ?? [named.focus])}.${freedNodes(view, named)}`;
}

export async function addTop(editor) {
  const { session, selection, view } = editor;
  if (!view.top) return addConcept(editor);
  const tokens = selection.freeTokens(view);
  const form = new Form(view);
  const added = await form.ask({
    title: `Add a concept above ${nodeName(view, view.top)}`,
    fields: [form.concept("label", "Concept", ""), form.role("role", ":ARG1", () => null)],
    action: "Add",
    submit: ({ label, role }) => session.operate([{ op: "add_top", label, role: asRole(role), tokens }]),
  });
  if (!added) return;
  selection.selectOnly({ nodes: [added.top] });
  return `${nodeName(added, added.top)} is the new top.`;
}
