// The notation of patterns, and searches to start from.
import { showSheet } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { emptyState } from "../ui/notice.js";

const NOTATION = [
  ["(x / want-01)", "A node with this concept, anywhere in a graph. Case does not matter."],
  ["(x / *)", "Any concept. * also stands for part of a name: want-*, *-91, :ARG*, :*"],
  ["want-01|wish-01", "Either. Roles too: :time|duration"],
  [":ARG0 y", "The same variable is the same node. Different variables are different nodes."],
  [":ARG0 *", "Any node or constant, even one that a variable has taken."],
  [":ARG0 boy", 'A concept or a constant with no variable: :polarity -, :op1 "Lima", :quant 1*'],
  [":ARG0-of y", "An edge that arrives. Either way round finds it, however the graph is written."],
];

const EXAMPLES = [
  ["Someone wants to do something themselves", "(x / want-01 :ARG0 (y / *) :ARG1 (z / * :ARG0 y))"],
  ["Negation", "(x / * :polarity -)"],
  ["Reflexives: one node in two roles", "(x / * :ARG* y :ARG* y)"],
  ["Named places", "(x / city|country :name (n / name :op* *))"],
  ["Questions", "(x / * :* amr-unknown)"],
  ["Arguments shared across “and”", "(a / and :op* (x / * :ARG* y) :op* (z / * :ARG* y))"],
];

function examples(onChoose) {
  const example = ([name, pattern]) =>
    h(
      "button",
      { type: "button", class: "search-example", onclick: () => onChoose({ pattern }) },
      name,
      h("code", {}, pattern),
    );
  return h("div", { class: "examples" }, EXAMPLES.map(example));
}

export function introduction(onChoose) {
  const advice = "Fill in any of the fields, or start from one of these patterns.";
  return [emptyState("search", "Find sentences and graphs", advice), examples(onChoose)];
}

export function showHelp(onChoose) {
  const row = ([notation, meaning]) => h("tr", {}, h("td", {}, h("code", {}, notation)), h("td", {}, meaning));
  const head = h("tr", {}, h("th", {}, "Write"), h("th", {}, "To find"));
  const sheet = showSheet("Patterns", [
    h(
      "p",
      {},
      "A pattern is a piece of PENMAN. It finds every graph that has that piece, whatever else the graph has.",
    ),
    h(
      "div",
      { class: "table-frame" },
      h("table", { class: "notation" }, h("thead", {}, head), h("tbody", {}, NOTATION.map(row))),
    ),
    h("p", { class: "soft small" }, "Enter searches, and Shift+Enter starts a new line."),
    h("h3", {}, "Try one"),
    examples((values) => {
      sheet.close();
      onChoose(values);
    }),
  ]);
}
