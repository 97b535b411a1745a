// What an import or a round of parsing came to, with each bad record.
import { h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { count, placed } from "../ui/wording.js";

function summary({ added, updated, duplicates, parsed, failed }) {
  const parts = [
    added !== undefined && `Added ${count(added, "sentence")}.`,
    parsed !== undefined && `Parsed ${count(parsed, "sentence")}.`,
    updated && `Updated ${updated}.`,
    duplicates && `Left out ${count(duplicates, "duplicate")}.`,
    failed && `${count(failed, "record")} had a problem.`,
  ];
  return parts.filter(Boolean).join(" ");
}

export function jobReport(result, dismiss) {
  const problems = result.problems ?? [];
  const head = notice(result.failed || problems.length ? "warn" : "good", summary(result), dismiss);
  if (!problems.length) return head;
  const more =
    result.failed > problems.length && h("li", {}, `And ${count(result.failed - problems.length, "more", "more")}.`);
  const items = problems.map((problem) => h("li", {}, placed(problem)));
  return h(
    "div",
    { class: "card" },
    head,
    h("ul", { class: "problems", tabindex: 0, "aria-label": "Problems" }, items, more),
  );
}
