// What an import would do, did, or had undone, and what a round of parsing came to.
import { button, h, icon } from "../ui/dom.js";
import { notice, STATES } from "../ui/notice.js";
import { count, placed } from "../ui/wording.js";

const sentences = (...parts) => parts.filter(Boolean).join(" ");
const link = ({ id, position }) => h("a", { href: `/sentences/${id}/` }, `Sentence ${position}`);

export const sourceOf = ({ names }) => names.join(", ") || "Pasted text";

export function parsingSummary({ parsed, failed, kept }) {
  return sentences(
    parsed || failed
      ? `Parsed ${count(parsed, "sentence")}.`
      : "Nothing needed parsing: this model made every untouched suggestion.",
    failed && `${count(failed, "sentence")} could not be parsed.`,
    kept && `Kept ${count(kept, "suggestion")} that a rename had changed.`,
  );
}

export function importSummary({ added, updated, duplicates, outranked, failed, repeated }) {
  return sentences(
    added ? `Added ${count(added, "sentence")}.` : !updated && "No sentence was added or updated.",
    repeated && `Of those, ${count(repeated, "has", "have")} the same text as an earlier sentence.`,
    updated && `Updated ${count(updated, "sentence")}.`,
    duplicates && `Left out ${count(duplicates, "duplicate")}.`,
    outranked && `In ${count(outranked, "sentence")}, a person’s version still counts, and not the file’s graph.`,
    failed && `${count(failed, "record")} had a problem.`,
  );
}

export function undoSummary({ removed, restored, left }) {
  return sentences(
    removed && `Removed ${count(removed, "sentence")}.`,
    restored && `Put ${count(restored, "sentence")} back as before.`,
    left && `Left ${count(left, "sentence")} alone.`,
  );
}

function previewSummary({ added, updated, duplicates, outranked, failed, repeated }) {
  return sentences(
    "Nothing is stored yet.",
    updated && `This import would replace what counts in ${count(updated, "sentence")}.`,
    outranked && `In ${count(outranked, "sentence")}, a person’s version would still count, and not the file’s graph.`,
    added && `It would add ${count(added, "sentence")}.`,
    repeated && `Of those, ${count(repeated, "has", "have")} the same text as a sentence that is here already.`,
    duplicates && `It would leave out ${count(duplicates, "duplicate")}.`,
    failed && `${count(failed, "record has", "records have")} a problem.`,
  );
}

export function summary({ state, counts, undo, error }) {
  const stored = counts.added || counts.updated || counts.outranked;
  const untilThen = stored ? `Until then: ${importSummary(counts)}` : "";
  if (state === "running" || state === "undoing") return "Under way.";
  if (state === "waiting") return previewSummary(counts);
  if (state === "expired") return "Not imported: nobody went on with it within a day.";
  if (state === "undone") return sentences("Undone.", undoSummary(undo));
  if (undo) return sentences(undo.removed || undo.restored ? "Partly undone." : "Not undone.", undoSummary(undo));
  if (state === "failed") return sentences(`Importing failed: ${error.replace(/\.?$/, ".")}`, untilThen);
  return state === "cancelled" ? sentences("Cancelled.", untilThen) : importSummary(counts);
}

function changedLines(before, after) {
  const bare = (line) => line.replace(/\)+$/, "");
  const only = (text, other, tag) => {
    const others = new Set(other.split("\n").map(bare));
    const lines = text.split("\n").filter((line) => !others.has(bare(line)));
    return lines.map((line) => h("div", {}, h(tag, {}, line)));
  };
  const lines = [...only(before, after, "del"), ...only(after, before, "ins")];
  return lines.length
    ? h("div", { class: "replaced-lines" }, lines)
    : h("p", { class: "soft" }, "The same concepts and roles, with another state, layout or alignments.");
}

function replacedList({ state, replaced, counts }) {
  const item = ({ sentence, state: was, before, after }) =>
    h("li", {}, link(sentence), ` (${STATES[was].label.toLowerCase()}): ${sentence.text}`, changedLines(before, after));
  const isWaiting = state === "waiting";
  const title = isWaiting ? "What it would replace" : "What it replaced";
  return h(
    "details",
    { class: "replaced", open: isWaiting },
    h("summary", {}, counts.updated > replaced.length ? `${title}: the first ${replaced.length}` : title),
    h("ul", { class: "problems", tabindex: 0, "aria-label": title }, replaced.map(item)),
  );
}

function problemList({ problems, left, undo, counts }) {
  const problem = (each) => h("li", {}, each.file && `${each.file}: `, placed(each));
  const items = undo
    ? left.map(({ sentence, message }) => h("li", {}, link(sentence), `: ${message}`))
    : problems.map(problem);
  const unlisted = (undo ? undo.left : counts.failed + counts.outranked) - items.length;
  const more = unlisted > 0 && h("li", {}, `And ${count(unlisted, "more", "more")}.`);
  return items.length > 0 && h("ul", { class: "problems", tabindex: 0, "aria-label": "Problems" }, items, more);
}

function advice({ counts, as_done: asDone, people, undo }) {
  if (undo) return [];
  const names = (wanted) =>
    people
      .filter(wanted)
      .map(({ username }) => username)
      .join(", ");
  const [absent, outside] = [names(({ active }) => !active), names(({ active, member }) => active && !member)];
  return [
    counts.outranked > 0 &&
      !asDone &&
      "To correct graphs that you imported as done, import the file with “The graphs are already right” ticked.",
    outside && `Credited to the accounts of the same name here, which are not members: ${outside}.`,
    absent && `Credited to accounts that cannot sign in until an administrator activates them: ${absent}.`,
  ]
    .filter(Boolean)
    .map((text) => h("p", { class: "soft small" }, text));
}

function choices({ counts }, { confirm, discard }) {
  const onlyNew = ({ currentTarget }) => confirm(currentTarget, { match_text: true });
  const label = counts.updated ? `Replace ${count(counts.updated, "graph")}` : "Import all";
  return h(
    "div",
    { class: "row" },
    button("Don’t import", ({ currentTarget }) => discard(currentTarget), "push"),
    counts.repeated > 0 && button("Add only the new sentences", onlyNew),
    button(label, ({ currentTarget }) => confirm(currentTarget), "primary"),
  );
}

/** `actions` has the handlers `confirm`, `discard` and `undo`, which get their button, and the `dismiss` button. */
export function importReport(report, actions) {
  const { state, counts, problems, undo, undoable } = report;
  const isWaiting = state === "waiting";
  const isClean = state === "undone" || (state === "done" && !undo && !counts.failed && !problems.length);
  const tone = isClean ? "good" : state === "failed" && !undo ? "bad" : "warn";
  const undoButton = button([icon("undo"), "Undo"], ({ currentTarget }) => actions.undo(currentTarget), "compact");
  const words = [h("strong", {}, `${sourceOf(report)}: `), summary(report)];
  const head = notice(tone, words, undoable && undoButton, !isWaiting && actions.dismiss);
  const foot = [...advice(report), isWaiting && choices(report, actions)].filter(Boolean);
  const parts = [
    problemList(report),
    report.replaced.length > 0 && !undo && replacedList(report),
    foot.length > 0 && h("div", { class: "stack tight report-foot" }, foot),
  ].filter(Boolean);
  return parts.length ? h("div", { class: "card" }, head, parts) : head;
}
