// What to offer for a concept, a role or a variable that is being typed.
import { api, query } from "../api.js";
import { nodeById, nodeOrder } from "../view/links.js";
import { scanPenman } from "../view/penman_syntax.js";
import { quietly } from "./background.js";
import { CORPUS } from "./frame.js";

const LIMIT = 20;

export const roleSummary = (roles) => roles.map(({ role, description }) => `${role} ${description}`).join("  ");

/** `kind` is "entity" for the types of named entities. Under a `role` that is an attribute, its values come first. */
export async function conceptItems(typed, kind, role) {
  if (/^["\d+-]/.test(typed)) return role && /^\d+[a-z]/.test(typed) ? valueItems(typed, role) : [];
  const answer = await quietly(api.get(`concepts/${query({ q: typed, kind, role, limit: LIMIT, corpus: CORPUS })}`));
  return (answer?.concepts ?? []).map(({ label, roles }) => ({ value: label, detail: roleSummary(roles) }));
}

/** The values of an attribute, and none for another role. */
export async function valueItems(typed, role) {
  const answer = await quietly(api.get(`concepts/${query({ q: typed, kind: "value", role, limit: 50, corpus: CORPUS })}`));
  return (answer?.concepts ?? []).map(({ label }) => ({ value: label }));
}

/** Roles for an edge from a concept, with those of its frame first. */
export async function roleItems(typed, concept) {
  const answer = await quietly(api.get(`roles/${query({ q: typed.replace(/^:?/, ":"), concept, corpus: CORPUS })}`));
  return (answer?.roles ?? []).map(({ role, description }) => ({ value: role, detail: description }));
}

function variableItems(view, typed) {
  const concepts = nodeOrder(view).map((id) => nodeById(view, id));
  const fitting = concepts.filter(
    (node) => !node.constant && (node.id.startsWith(typed) || node.label.startsWith(typed)),
  );
  fitting.sort((one, other) => (other.id === typed) - (one.id === typed));
  return fitting.map(({ id, label }) => ({ value: id, detail: `${label}, in this graph` }));
}

/** The symbol that ends at the caret, with its place. It reaches on to the symbol's end. */
function symbolAt(text, caret) {
  const [typed] = text.slice(0, caret).match(/:?[^\s()/:;"]*$/);
  const [rest] = text.slice(caret).match(/^[^\s()/:;"]*/);
  return { typed, start: caret - typed.length, end: caret + rest.length };
}

const isInString = (before) => before.replace(/\\./g, "").split('"').length % 2 === 0;

/** Suggestions for the command box. `verbs` are the words that commands start with. */
export async function commandOffer(view, verbs, text, caret) {
  const { typed, start, end } = symbolAt(text, caret);
  const words = text.slice(0, start).split(";").at(-1).match(/\S+/g) ?? [];
  const [last, first] = [words.at(-1), words[0]];
  const offer = (items) => ({ items, start, end, after: " " });
  if (!typed || typed.startsWith("@") || isInString(text.slice(0, caret))) return null;
  if (typed.startsWith(":"))
    return offer(await roleItems(typed, (nodeById(view, last) ?? nodeById(view, words[1]))?.label));
  const variables = last === "/" || last === "with" ? [] : variableItems(view, typed);
  if (!last) return offer([...variables, ...verbs.filter(({ value }) => value.startsWith(typed))]);
  if (last === "with" || last === "top" || last === "/" || (last.startsWith(":") && nodeById(view, first)))
    return offer([...variables, ...(await conceptItems(typed, undefined, last.startsWith(":") && last))]);
  return verbs.some(({ value }) => value === first) ? offer(variables) : null;
}

/** Suggestions for the PENMAN text: a role after a colon, a concept after a slash. */
export async function penmanOffer(text, caret) {
  const { typed, start, end } = symbolAt(text, caret);
  const before = text.slice(0, start);
  if (!typed || isInString(before.split("\n").at(-1))) return null;
  const open = [];
  for (const piece of scanPenman(before).flat()) {
    if (piece.text === "(") open.push("");
    else if (piece.text === ")") open.pop();
    else if (piece.kind === "concept") open[open.length - 1] = piece.text;
  }
  let items = [];
  if (typed.startsWith(":")) items = await roleItems(typed, open.at(-1));
  else if (/\/\s*$/.test(before)) items = await conceptItems(typed);
  else if (/:\S+\s+$/.test(before) && /[a-z]/i.test(typed) && !/^[a-z]\d*$/.test(typed))
    items = await valueItems(typed, before.match(/:[^\s:]+(?=\s+$)/)?.[0]);
  return { items, start, end };
}
