// The dialogs that change a span's concepts, and add a concept for some words.
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { inOrder, nodeById, nodeOrder, phrase } from "../view/links.js";
import { spansOf, spansWithNodes } from "./spans.js";

// Offered while typing. Any other role can be typed in full.
const COMMON_ROLES =
  `ARG0 ARG1 ARG2 ARG3 ARG4 ARG0-of ARG1-of ARG2-of mod domain poss part-of time location manner purpose
  degree quant unit polarity mode name op1 op2 op3 topic source destination direction path instrument beneficiary accompanier
  condition concession duration frequency example medium age value ord`.split(/\s+/);

function symbolInput(name, value, attributes = {}) {
  return h("input", {
    name,
    value,
    class: "mono",
    required: true,
    spellcheck: "false",
    autocapitalize: "off",
    ...attributes,
  });
}

/** Ask for a new label for each node, and pass the operations for those that changed to `apply`. */
export function askForConcept(view, ids, apply) {
  const nodes = ids.map((id) => nodeById(view, id));
  const [span] = spansWithNodes(view, ids);
  const name = (node) => {
    if (node.constant) return `Value of ${view.edges.find((edge) => edge.target === node.id).role}`;
    return nodes.length > 1 ? `Concept of ${node.id}` : "Concept";
  };
  return ask({
    title: span ? `Change the concept of ${phrase(view, span.tokens)}` : "Change the concept",
    fields: nodes.map((node, index) => field(name(node), symbolInput(index, node.label))),
    action: "Change",
    async submit(labels) {
      const operations = nodes.map((node, index) => ({ op: "set_label", node: node.id, label: labels[index].trim() }));
      const changes = operations.filter(({ label }, index) => label !== nodes[index].label);
      if (changes.length) await apply(changes);
    },
  });
}

/** A picked concept, or else the first concept of the nearest span, or else the top. */
function likelyParent(view, tokens, picked) {
  const distance = (span) => Math.max(span.tokens[0] - tokens.at(-1), tokens[0] - span.tokens.at(-1) + 0.5);
  const nearest = spansOf(view).sort((one, other) => distance(one) - distance(other));
  const candidates = [...picked, ...nearest.flatMap((span) => inOrder(view, span.nodes)), view.top];
  return candidates.find((id) => !nodeById(view, id).constant);
}

function attachmentFields(view, tokens, picked) {
  const parent = likelyParent(view, tokens, picked);
  const concepts = nodeOrder(view)
    .map((id) => nodeById(view, id))
    .filter((node) => !node.constant);
  const options = concepts.map(({ id, label }) =>
    h("option", { value: id, selected: id === parent }, `${label} (${id})`),
  );
  return [
    field("Role", symbolInput("role", ":mod", { list: "roles" })),
    h(
      "datalist",
      { id: "roles" },
      COMMON_ROLES.map((role) => h("option", { value: `:${role}` })),
    ),
    field("Attach to", h("select", { name: "parent" }, options)),
  ];
}

/** Ask for a concept and its place, and give what `add({label, role, parent})` gives. A first node has no parent. */
export function askForNewConcept(view, tokens, picked, add) {
  const guess = tokens.map((index) => view.tokens[index].text.toLowerCase()).join("-");
  return ask({
    title: `Add a concept for ${phrase(view, tokens)}`,
    fields: [
      field("Concept", symbolInput("label", guess), view.top && 'A number, - or a "quoted string" makes a constant.'),
      view.top && attachmentFields(view, tokens, picked),
    ],
    action: "Add",
    submit: ({ label, role, parent }) => add({ label: label.trim(), role: role?.trim().replace(/^:?/, ":"), parent }),
  });
}
