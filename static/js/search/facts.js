// How a found sentence and its annotations are named, in results and in renames.
import { h } from "../ui/dom.js";
import { stateBadge } from "../ui/notice.js";

export const placeOf = ({ corpus_name, position, identifier }) => `${corpus_name} · ${identifier || `no. ${position}`}`;

/** A sentence's place, with the state and annotator of each of some annotations. */
export function facts(sentence, annotations) {
  const works = annotations.map(({ state, annotator }) => [stateBadge(state), annotator && h("span", {}, annotator)]);
  return h(
    "span",
    { class: "found-facts" },
    h("span", {}, placeOf(sentence)),
    works.length ? works : stateBadge("unparsed"),
  );
}
