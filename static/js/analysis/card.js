import { h } from "../ui/dom.js";

/** A section of the report. `look` says how much of a row it takes. */
export function card(title, look, content, { tools, foot } = {}) {
  return h(
    "section",
    { class: `card ${look}`, "aria-label": title },
    h("div", { class: "card-head" }, h("h2", {}, title), tools),
    content,
    foot && h("p", { class: "card-foot soft small" }, h("span", {}, foot)),
  );
}

/** A frame that scrolls sideways when it must. Its links let the keyboard do that too. */
export const framed = (table) => h("div", { class: "table-frame dense" }, table);
