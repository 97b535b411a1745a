import { h } from "../ui/dom.js";

/** A table. A column is `{title, cell(row), look}`, or false to leave it out. One that is `unseen` hides its title. */
export function table(columns, rows) {
  const shown = columns.filter(Boolean);
  const heading = ({ title, look = "", unseen }) =>
    h("th", { class: look, scope: "col" }, unseen ? h("span", { class: "unseen" }, title) : title);
  const row = (each) =>
    h(
      "tr",
      {},
      shown.map(({ cell, look = "" }) => h("td", { class: look }, cell(each))),
    );
  return h("table", {}, h("thead", {}, h("tr", {}, shown.map(heading))), h("tbody", {}, rows.map(row)));
}

export const figure = (number) => (number ? number.toLocaleString("en") : h("span", { class: "soft" }, "0"));

/** A score as the field writes it, from 0 to 100. Only full agreement is 100. */
export function score(fraction) {
  if (fraction === null) return "–";
  return Math.min(fraction * 100, fraction < 1 ? 99.9 : 100).toFixed(1);
}
