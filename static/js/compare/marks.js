// Which parts of each parser's graph to mark, from the API's differences. No DOM.
import { edgeKey } from "../view/links.js";

/** The difference that has one engine first and another second. */
export const between = ({ differences }, first, second) =>
  differences.find((each) => each.first === first && each.second === second)?.difference;

/** A difference in which a part of this engine's graph is marked only if no other parser has it. */
export function alone({ differences }, engine) {
  const own = differences.filter(({ first }) => first === engine).map(({ difference }) => difference);
  const merged = (kind, key) => {
    const pairs = own.flatMap((difference) => difference[kind]).filter((pair) => pair.first !== null);
    return [...Map.groupBy(pairs, (pair) => key(pair.first)).values()].map((group) => {
      const status = ["same", "changed", "only"].find((each) => group.some((pair) => pair.status === each));
      return { first: group[0].first, second: null, status };
    });
  };
  return { nodes: merged("nodes", String), edges: merged("edges", edgeKey), alignments: [] };
}

/** Parsers cut the words into spans each in its own way, which would drown the differences that matter. */
export const withoutAlignments = (difference) => ({ ...difference, alignments: [] });
