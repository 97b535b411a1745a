// Actions that follow the corpus's scheme: setting a concept's attributes, and proposing a roleset.
import { api, query } from "../../api.js";
import { replaceOption } from "../../scheme/proposals.js";
import { RolesetForm } from "../../scheme/roleset_form.js";
import { ask } from "../../ui/dialog.js";
import { h } from "../../ui/dom.js";
import { nodeById, nodeName } from "../../view/links.js";
import { Form, stem } from "../forms.js";
import { CORPUS } from "../frame.js";
import { Refusal } from "../spans.js";
import { subjectConcept } from "./subjects.js";

export async function setAttributes(editor) {
  const { session, view } = editor;
  const parent = subjectConcept(editor);
  const { roles } = await api.get(`roles/${query({ corpus: CORPUS })}`);
  const attributes = roles
    .filter(({ values }) => values?.length)
    .map(({ role, values }) => {
      const edge = view.edges.find((each) => each.source === parent && each.role === role);
      return { role, values, node: edge && nodeById(view, edge.target) };
    })
    .filter(({ node }) => !node || node.constant);
  if (!attributes.length) throw new Refusal("The scheme has no attribute to set here.");
  const form = new Form(view);
  const operationFor = ({ role, node }, label) => {
    if (label === (node?.label ?? "")) return [];
    if (!node) return { op: "add_node", parent, role, label, constant: true };
    return label ? { op: "set_label", node: node.id, label } : { op: "delete_node", node: node.id };
  };
  const changes = await form.ask({
    title: `Attributes of ${nodeName(view, parent)}`,
    fields: h(
      "div",
      { class: "attribute-fields" },
      attributes.map(({ role, values, node }, index) => form.choice(role, values, node?.label, index === 0)),
    ),
    action: "Set",
    async submit(chosen) {
      const operations = attributes.flatMap((attribute) => operationFor(attribute, chosen[attribute.role]));
      if (operations.length) await session.operate(operations);
      return operations;
    },
  });
  if (changes?.length) return `Set the attributes of ${nodeName(view, parent)}.`;
}

/** What the scheme and the graph already say of a concept, or else the next free sense of a word. */
async function firstDraft(view, concept, word) {
  const label = concept?.label ?? word;
  if (!label) return {};
  const { frames } = await api.get(`frames/${query({ word: stem(label), corpus: CORPUS })}`);
  const used = view.edges.filter(({ source, role }) => source === concept?.id && /^:ARG\d+$/.test(role));
  const known = frames.find((frame) => frame.label === label);
  const described = Object.fromEntries((known?.roles ?? []).map(({ role, description }) => [role, description]));
  const lacking = used.map(({ role }) => role).filter((role) => !(role in described));
  const blank = (roles) => Object.fromEntries(roles.toSorted().map((role) => [role, ""]));
  if (known && lacking.length)
    return { name: label, description: known.description, roles: { ...described, ...blank(lacking) }, amends: true };
  const senses = frames.filter((frame) => stem(frame.label) === stem(label)).map((frame) => frame.label.slice(-2));
  const next = String(Math.max(0, ...senses.map(Number).filter((sense) => sense < 90)) + 1).padStart(2, "0");
  const isNewSense = !known && stem(label) !== label && !label.endsWith("-00");
  const roles = used.length ? blank(used.map(({ role }) => role)) : undefined;
  return { name: isNewSense ? label : `${stem(label)}-${next}`, roles };
}

/** A manager's own proposal needs nobody's answer. */
async function accept(proposal, replace) {
  try {
    return await api.patch(`proposals/${proposal.id}/`, { state: "accepted", replace });
  } catch (error) {
    if (error.status === 409) await api.delete(`proposals/${proposal.id}/`);
    throw error;
  }
}

/** `concept` is the node that it is for, if any, and `word` is used without one. */
export async function proposeRoleset({ session, view, panels }, concept, word = "") {
  const draft = await firstDraft(view, concept, word);
  const [form, isManager] = [new RolesetForm(draft), session.sentence.role === "manager"];
  const wait = h("p", { class: "soft small" }, "You can use it at once. Its warning stays until a manager accepts it.");
  const made = await ask({
    title: isManager ? "Add a roleset to the scheme" : "Propose a roleset",
    fields: [form.fields, isManager ? replaceOption(draft.amends) : wait],
    action: isManager ? "Add" : "Propose",
    async submit({ replace }) {
      const proposal = await api.post(`corpora/${CORPUS}/proposals/`, { ...form.value, sentence: session.sentence.id });
      return isManager ? accept(proposal, Boolean(replace)) : proposal;
    },
  });
  if (!made) return;
  session.doubtFindings();
  panels.propbank.lookUpAgain();
  return isManager ? `Added ${made.name} to the scheme.` : `Proposed ${made.name}. A manager will answer.`;
}
