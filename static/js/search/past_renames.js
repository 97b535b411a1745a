// What a rename came to, and the list of earlier ones.
import { api, query } from "../api.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h, icon } from "../ui/dom.js";
import { attempt, badge, emptyState, notice } from "../ui/notice.js";
import { pager } from "../ui/pager.js";
import { count, when } from "../ui/wording.js";
import { placeOf } from "./facts.js";

const canUndo = ({ busy, undone_at, counts }) => !busy && !undone_at && counts.renamed > 0;

const undoButton = (rename, onUndo) => button([icon("undo"), "Undo"], () => onUndo(rename), "compact");

/** The outcome of a rename, or of its undoing, with each graph that had to be left. */
export function renameReport(rename, onUndo, dismiss) {
  const { counts, problems, old } = rename;
  const undone = counts.undone ? `Brought ${old} back in ${count(counts.undone, "graph")}.` : "Nothing was undone.";
  const done = rename.undo_tried
    ? undone
    : `Renamed ${old} to ${rename.new} in ${count(counts.renamed, "graph")}.`;
  const text = counts.left ? `${done} Left ${count(counts.left, "graph")} alone.` : done;
  const head = notice(counts.left ? "warn" : "good", text, canUndo(rename) && undoButton(rename, onUndo), dismiss);
  if (!problems.length) return head;
  const item = ({ sentence, annotator, problem }) =>
    h(
      "li",
      {},
      h("a", { href: `/sentences/${sentence.id}/` }, placeOf(sentence)),
      `${annotator ? `, by ${annotator}` : ""}: ${problem}`,
    );
  return h("div", { class: "card" }, head, h("ul", { class: "problems" }, problems.map(item)));
}

function table(renames, onUndo, onOpen) {
  const status = (rename) => {
    if (canUndo(rename)) return undoButton(rename, onUndo);
    return badge({ label: rename.busy ? "Under way" : rename.undone_at ? "Undone" : "Changed nothing" });
  };
  const row = (rename) =>
    h(
      "tr",
      {},
      h(
        "td",
        { class: "main" },
        [h("code", {}, rename.old), " to ", h("code", {}, rename.new)],
        rename.pattern && h("div", { class: "found-why excerpts" }, `within ${rename.pattern}`),
      ),
      h("td", { class: "brief number" }, rename.counts.renamed.toLocaleString("en")),
      h("td", { class: "brief" }, rename.author),
      h("td", { class: "brief optional" }, when(rename.created_at)),
      h(
        "td",
        {},
        h(
          "div",
          { class: "row" },
          canUndo(rename) && rename.counts.undone > 0 && badge({ label: "Partly undone" }),
          status(rename),
          rename.counts.left > 0 && button(`${rename.counts.left} left alone`, () => onOpen(rename), "compact"),
        ),
      ),
    );
  const head = [
    h("th", {}, "Rename"),
    h("th", { class: "number" }, "Graphs"),
    h("th", {}, "By"),
    h("th", { class: "optional" }, "When"),
    h("th", {}, "State"),
  ];
  return h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, renames.map(row)));
}

export function showPastRenames(corpus, onUndo, onOpen) {
  const content = h("div", { class: "table-frame" });
  const sheet = showSheet("Past renames", content);
  const closeAnd = (act) => (rename) => {
    sheet.close();
    act(rename);
  };
  const load = (page) =>
    attempt(content, async () => {
      const answer = await api.get(`search/renames/${query({ corpus, page, page_size: 10 })}`);
      const none = emptyState(
        "clock",
        "No renames yet",
        "Search, then choose Rename. You can undo each one from here.",
      );
      fill(content, answer.count ? [table(answer.results, closeAnd(onUndo), closeAnd(onOpen)), pager(answer, load)] : none);
    });
  load(1);
}
