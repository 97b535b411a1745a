// Corrections that were carried to other sentences: listing them, and taking one back.
import { api, query } from "../api.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { attempt, badge, emptyState, notice } from "../ui/notice.js";
import { pager } from "../ui/pager.js";
import { count, when } from "../ui/wording.js";
import { changeLine, changeTitle, sentenceLink } from "./change.js";

/** `options` are those of `sentenceLink`. */
export function leftAlone(left, options) {
  const line = ({ sentence, problem }) => h("div", {}, "Left alone: ", sentenceLink(sentence, options), `. ${problem}.`);
  return left.length > 0 && notice("warn", left.map(line));
}

/** Gives the notices that tell how it went. */
export async function undo(id, options) {
  const { graphs, undone, left } = await api.post(`propagations/${id}/undo/`);
  const text = `Undone in ${undone === graphs ? "" : `${undone} of `}${count(graphs, "graph")}.`;
  return [notice(undone ? "good" : "info", text), leftAlone(left, options)];
}

function entry({ id, changes, author, graphs, undone, created_at: time }, onUndo) {
  const partly = undone > 0 && undone < graphs ? `, ${undone} undone` : "";
  const action =
    undone === graphs
      ? badge({ label: "Undone", icon: "undo" })
      : button("Undo", ({ currentTarget }) => onUndo(id, currentTarget), "compact");
  return h(
    "li",
    { class: "suspect" },
    h(
      "div",
      { class: "stack tight" },
      changes.map((change) => h("div", { class: "row" }, changeTitle(change), changeLine(change))),
      h("span", { class: "soft small" }, `${count(graphs, "graph")}${partly} · ${author} · ${when(time)}`),
    ),
    action,
  );
}

export function showPropagations(corpus, onChange) {
  const [outcome, content] = [h("div", { class: "slot stack tight", role: "status" }), h("div")];
  const advice = "After a correction, the editor offers the sentences with the same mistake. You can undo that here.";

  async function load(page) {
    const answer = await api.get(`corpora/${corpus}/propagations/${query({ page, page_size: 10 })}`);
    const takeBack = async (id) => {
      fill(outcome, await undo(id));
      await Promise.all([load(page), onChange()]);
    };
    const onUndo = (id, control) => attempt(outcome, () => takeBack(id), control);
    const entries = answer.results.map((each) => entry(each, onUndo));
    const list = [h("ol", { class: "suspects" }, entries), pager(answer, (to) => attempt(outcome, () => load(to)))];
    fill(content, entries.length ? list : emptyState("clock", "Nothing has been mended elsewhere yet", advice));
  }

  showSheet("Mended elsewhere", [outcome, content]);
  attempt(outcome, () => load(1));
}
