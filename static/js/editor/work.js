// Facts about a person's work on a sentence. No DOM.
import { edgeKey } from "../view/links.js";

const NO_GRAPH = { penman: "", top: null, nodes: [], edges: [], mentions: [], alignments: [], findings: [], svg: "" };

/** The graph view of a sentence, as the API gives one. */
export const viewOf = ({ revision, text, tokens }) => revision?.view ?? { text, tokens, ...NO_GRAPH };

/** The fields of a view that the server needs to work on it. */
export const workOf = ({ text, tokens, penman, alignments, marks }) => ({ text, tokens, penman, alignments, marks });

/** Equal for two views if a person has made no difference between them. Stored drafts hold these. */
export function fingerprint({ penman, tokens, alignments, edges }) {
  const key = (each) => JSON.stringify([each.tokens, each.nodes, each.edges.map(edgeKey), each.kind, each.by_person]);
  const kept = edges.filter((edge) => edge.by_person).map(edgeKey);
  return JSON.stringify([penman, tokens.map((token) => token.text), alignments.map(key).sort(), kept.sort()]);
}

export const isCorrected = (state) => state === "done" || state === "reviewed";

/** Whether the user has marked a sentence done or reviewed. */
export const isFinished = (sentence) => isCorrected(sentence.standing);

/** The revision that counts for a sentence, if that is someone else's finished work. */
export const othersVersion = ({ counting }) =>
  counting && !counting.own && isCorrected(counting.state) ? counting : null;
