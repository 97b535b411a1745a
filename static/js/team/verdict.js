// On the adjudication page: the review that counts, whom the sentence still waits for, and the questions before a review.
import { ask } from "../ui/dialog.js";
import { button, h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { when } from "../ui/wording.js";
import { atLeast } from "./roles.js";
import { listed } from "./status.js";

export const reviewOf = ({ counting }) => (counting?.state === "reviewed" ? counting : null);

export const whose = ({ annotator }) => (annotator ? `${annotator}'s annotation` : "the suggestion");

const unfinished = ({ awaited }) => `${listed(awaited)} ${awaited.length > 1 ? "have" : "has"} not finished`;

/** `show(revision)` puts the review beside an annotation. It is null if the review is in view. */
export function reviewNotice(sentence, annotations, show) {
  const review = reviewOf(sentence);
  if (!review) return null;
  const chosen = annotations.filter((each) => each.chosen && each.state !== "reviewed");
  const people = chosen.filter((each) => each.annotator);
  const same = [...new Set((people.length ? people : chosen).map(whose))];
  const source = same.length ? `is the same as ${listed(same)}` : "differs from each annotation";
  const text = `Reviewed by ${review.own ? "you" : review.annotator} (${when(review.created_at)}). That version ${source}.`;
  return notice("info", text, show && button("Show it", () => show(review), "compact"));
}

export function blindNotice(sentence, lift) {
  if (!sentence.awaited.length) return null;
  const hidden = `${unfinished(sentence)}, so this sentence is still blind: its annotators`;
  if (!reviewOf(sentence)) return notice("warn", `${hidden} cannot see a review or your comments yet.`);
  const text = `${hidden} cannot see the review. It has left their queue.`;
  return notice("warn", text, atLeast(sentence.role, "reviewer") && button("Lift the blind", lift, "compact"));
}

/** Ask if a review would replace another's, or come before an annotation. Gives `{lift}`, or null for no. */
export async function askToReview(sentence) {
  const other = reviewOf(sentence)?.own === false && reviewOf(sentence);
  const early = sentence.awaited.length > 0;
  if (!other && !early) return { lift: false };
  const lift = h("input", { type: "checkbox", checked: true });
  return ask({
    title: other ? `Replace ${other.annotator}'s review?` : "Review it before everyone has finished?",
    fields: [
      other &&
        h("p", {}, `${other.annotator}'s version counts now. Yours would count in its place, and the history keeps both.`),
      early && h("p", {}, `${unfinished(sentence)}. A review takes the sentence out of their queue.`),
      early && h("label", { class: "inline-field" }, lift, "Also lift the blind, so that the annotators see the review"),
    ],
    action: other ? "Replace it" : "Review it now",
    submit: () => ({ lift: early && lift.checked }),
  });
}
