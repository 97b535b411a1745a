// The ways in which a generated sentence departs from its graph, in words.

const list = (items) => new Intl.ListFormat("en").format(items);
const isConcept = ({ kind }) => kind === "concept";

function factName({ kind, text }) {
  return kind === "negation" ? `the negation of ${text}` : `the ${kind} “${text}”`;
}

/** A sentence for each kind of fault. A concept with no word may be said by a synonym, unless it is in doubt too. */
export function faults({ missing, added, doubts }) {
  const dropped = new Set(doubts?.flatMap(({ kind, nodes }) => (kind === "dropped" ? nodes : [])));
  const essential = missing.filter((fact) => !isConcept(fact));
  const concepts = missing.filter((fact) => isConcept(fact) && !dropped.has(fact.nodes[0]));
  return [
    essential.length > 0 && `It lacks ${list(essential.map(factName))}.`,
    added.length > 0 && `It adds ${list(added.map((word) => `“${word}”`))}, but the graph has no such negation.`,
    doubts?.length > 0 && `It may mean something else: ${doubts.map(({ text }) => text).join("; ")}.`,
    concepts.length > 0 && `No word was found for ${list(concepts.map(({ text }) => text))}.`,
  ].filter(Boolean);
}
