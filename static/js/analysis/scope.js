// Which evaluations a page is about, and the links from its numbers to their sentences.
import { byId, h } from "../ui/dom.js";

const asked = new URLSearchParams(location.search);

export const scope = {
  id: byId("evaluation").dataset.evaluation,
  second: asked.get("second"),
  unseen: asked.get("unseen") === "true" || null,
};

/** A query string within the scope. Unlike the API client's, it keeps an empty value: that side of a fact is empty. */
export function scoped(parameters = {}) {
  const all = Object.entries({ second: scope.second, unseen: scope.unseen, ...parameters });
  const text = String(new URLSearchParams(all.filter(([, value]) => value != null)));
  return text && `?${text}`;
}

export const reportAddress = (parameters) => `/analysis/${scope.id}/${scoped(parameters)}`;

export const sentencesAddress = ({ side, ...selection } = {}) =>
  `/analysis/${scope.id}/sentences/${scoped({ ...selection, side: side || null })}`;

export const linkTo = (selection, content, attributes = {}) =>
  h("a", { class: "figure", href: sentencesAddress(selection), ...attributes }, content);

/** A count that leads to its sentences. None lie behind 0. */
export const countLink = (number, selection, attributes) =>
  number ? linkTo(selection, number.toLocaleString("en"), attributes) : h("span", { class: "soft" }, "0");
