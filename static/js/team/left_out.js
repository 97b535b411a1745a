// The sentences that agreement between annotators leaves out, by reason.
import { api, query } from "../api.js";
import { button, fill, h } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const REASONS = {
  hidden: "blind to you until everyone assigned has finished",
  pending: "not compared yet",
  not_blind: "not annotated blind",
  skipped: "skipped by an annotator",
  unfinished: "not finished by everyone",
  taken_back: "taken back from an annotator",
  reviewed: "reviewed with fewer than two annotations",
  single: "in one person's hands only",
  untouched: "neither assigned nor begun",
};

function reasonEntry(corpusId, reason, number, blind) {
  const [list, foot] = [h("ol", { class: "left-out-sentences" }), h("div", { class: "slot" })];
  const item = ({ sentence, position, text }) =>
    h("li", { value: position }, h("a", { href: `/sentences/${sentence}/` }, text));
  const load = (page, control) => {
    const fetchPage = async () => {
      const found = await api.get(`corpora/${corpusId}/agreement/left-out/${query({ reason, blind, page })}`);
      list.append(...found.results.map(item));
      fill(foot, page < found.pages && button("Show more", ({ target }) => load(page + 1, target), "compact"));
    };
    return attempt(foot, fetchPage, control);
  };
  const ontoggle = ({ target }) => target.open && !list.children.length && load(1, list);
  const summary = h("summary", {}, h("strong", {}, count(number, "sentence")), ` ${REASONS[reason]}`);
  return h("details", { ontoggle }, summary, list, foot);
}

/** `agreement` is the API's, and `blind` tells whether it was asked for blind work only. */
export function leftOut(corpusId, { sentences, overall, left_out: reasons }, blind) {
  const covered = `Agreement between annotators covers ${overall.sentences.toLocaleString("en")} of ${count(sentences, "sentence")}.`;
  const entries = Object.entries(reasons).filter(([, number]) => number > 0);
  return [
    h("p", {}, covered, !entries.length && " Nothing is left out."),
    entries.map(([reason, number]) => reasonEntry(corpusId, reason, number, blind)),
  ];
}
