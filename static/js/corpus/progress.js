import { h } from "../ui/dom.js";

/** A bar and a line for how much of a corpus is done. */
export function corpusProgress({ total, done, reviewed }) {
  const finished = done + reviewed;
  const bar = h("progress", { max: total || 1, value: finished, "aria-hidden": "true" });
  return h(
    "div",
    { class: "corpus-progress" },
    h("span", { class: "soft small" }, `${finished.toLocaleString("en")} of ${total.toLocaleString("en")} done`),
    bar,
  );
}
