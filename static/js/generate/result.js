// One generator's English for one graph: the best sentence, what it lacks, and the runners-up.
import { copyButton } from "../ui/copy.js";
import { h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { faults } from "./faults.js";

function candidateTable(candidates) {
  const hasRoundTrip = candidates[0].round_trip !== null;
  const row = (candidate, index) =>
    h(
      "tr",
      {},
      h("td", { class: "number" }, index + 1),
      h(
        "td",
        { class: "candidate" },
        h("div", { class: "main" }, candidate.text),
        faults(candidate).map((fault) => h("div", { class: "fault-note small" }, fault)),
      ),
      hasRoundTrip && h("td", { class: "brief number" }, (100 * candidate.round_trip).toFixed(0)),
      h("td", { class: "brief number" }, candidate.score.toFixed(2)),
    );
  const head = h(
    "tr",
    {},
    h("th", { title: "The sentences that say most of the graph come first" }, "Rank"),
    h("th", {}, "Candidate"),
    hasRoundTrip && h("th", { class: "number", title: "Smatch of the sentence's parse against the graph" }, "Smatch"),
    h("th", { class: "number", title: "The generator's own score. Higher is better" }, "Score"),
  );
  return h("table", { class: "candidates" }, h("thead", {}, head), h("tbody", {}, candidates.map(row)));
}

/** `explainButton` shows where the words came from. */
export function resultCard(result, title, explainButton) {
  const { text, error, candidates } = result;
  const heading = h("div", { class: "row" }, h("h2", { class: "soft small" }, title), !error && explainButton);
  const content = error
    ? notice("warn", error)
    : [
        h(
          "div",
          { class: "best-row" },
          h("p", { class: "best" }, text),
          copyButton("Copy the sentence", () => text),
        ),
        faults(result).length > 0 && notice("warn", faults(result).join(" ")),
        result.doubts === null && h("p", { class: "soft small" }, "Who did what in this text was not checked."),
      ];
  const body = h("div", { class: "card-body stack tight" }, heading, content);
  return h("article", { class: "card" }, body, !error && candidateTable(candidates));
}
