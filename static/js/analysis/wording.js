// What the analysis pages call things.
import { score } from "../team/table.js";
import { h } from "../ui/dom.js";

export const TASKS = { parse: "Parsing", generate: "Generation", align: "Alignment" };

/** Each score's title, and what it notices. */
export const SCORES = {
  smatch: ["Smatch", "All concepts, edges and constants"],
  unlabeled: ["Unlabeled", "Roles and their direction ignored"],
  no_wsd: ["No WSD", "Sense numbers ignored"],
  np_only: ["NP-only", "Inside base noun phrases"],
  reentrancy: ["Reentrancy", "Edges into a shared node"],
  concepts: ["Concepts", "The list of concepts"],
  named_entities: ["Named entities", "The types of named things"],
  wikification: ["Wikification", ":wiki links, which Smatch leaves out"],
  negations: ["Negations", "Concepts with :polarity"],
  srl: ["SRL", ":ARG edges"],
  concept_spans: ["Concept spans", "The right concepts on the right words"],
  edges_between_right_concepts: ["Edges between right concepts", "Only where both ends are right"],
  given_gold_concepts: ["Smatch given gold concepts", "The parser finds only the edges"],
  alignments: ["Alignment F1", "Spans with the right words and nodes"],
  chrf: ["chrF++", "Shared letter and word sequences"],
  bleu: ["BLEU", "Shared sequences of up to four words"],
  round_trip: ["Round-trip Smatch", "The output, parsed back"],
  reference_parse: ["Smatch of the reference's parse", "The same parser on the real sentence"],
};

/** Why Smatch finds no match for a triple: first what goes wrong with spans, then with edges. */
export const SPAN_CAUSES = {
  lost_to_concepts: "Concepts missed, invented or swapped",
  lost_with_concepts: "Edges lost with those concepts",
  lost_to_constants: "Names, numbers and polarity",
};
export const EDGE_CAUSES = {
  lost_to_roles: "Right ends, wrong role",
  lost_to_attachment: "Missing or extra between right concepts",
  lost_to_top: "Wrong root",
};

export const KINDS = {
  missed_concept: "Missed concepts",
  invented_concept: "Invented concepts",
  swapped_concept: "Swapped concepts",
  swapped_sense: "Swapped senses",
  wrong_constant: "Wrong constants",
  right_role: "Right roles",
  wrong_role: "Confused roles",
  missing_role: "Missing edges",
  extra_role: "Extra edges",
  dropped_concept: "Dropped concepts",
  missed_word: "Words left out",
  added_word: "Words added",
  right_transition: "Right transitions",
  wrong_transition: "Confused transitions",
  right_choice: "Right choices",
  wrong_choice: "Wrong choices",
  misaligned_concept: "Misaligned concepts",
  other_words: "Right nodes, other words",
  other_nodes: "Right words, other nodes",
  missed_span: "Missed spans",
  extra_span: "Extra spans",
  ...SPAN_CAUSES,
  ...EDGE_CAUSES,
};

/** What each of the transition generator's models chooses. */
export const MODELS = {
  restructure: "MERGE, SWAP, DELETE or KEEP",
  pos: "The part of speech",
  number: "Singular or plural",
  denom: "The article",
  voice: "Active or passive",
  tense: "The tense, or none",
  real: "The lexeme",
  "insert-child": "An auxiliary, “to” or an expletive",
  side: "A child's side of its head",
  left: "The order of two on the left",
  right: "The order of two on the right",
  "between-arg": "The words beside a numbered argument",
  "between-other": "The words beside any other child",
  pause: "A comma or a colon",
  form: "A child's form",
};

export const scaleOf = (name) => (name === "bleu" || name === "chrf" ? 100 : 1);

/** Any score from 0 to 100. */
export const points = (value, scale = 1) => score(value == null ? null : value / scale);

export function signed(value, scale = 1) {
  const size = Math.abs((value * 100) / scale).toFixed(1);
  return `${Number(size) === 0 ? "" : value > 0 ? "+" : "−"}${size}`;
}

export const sideTag = (side) => h("span", { class: `side-tag side-${side}` }, "AB"[side]);

/** An evaluation's name, with its letter if it is one of two. */
export const sideName = (evaluations, side) => [evaluations.length > 1 && [sideTag(side), " "], evaluations[side].name];

export function goldDescription({ reviewed_only, gold_annotator }) {
  return `${reviewed_only ? "reviewed" : "done or reviewed"}${gold_annotator ? ` by ${gold_annotator}` : ""}`;
}

/** "1–5", or "41+" for a group that has no end. */
export const range = (least, most) => (most == null ? `${least}+` : `${Math.max(least, 1)}–${most}`);
