// Where the labels of spans go under the words. No DOM.

// A line can break only between groups, so a longer span goes on in the next group.
const MAX_GROUP_TOKENS = 5;

/**
 * Cut a sentence into groups of tokens that stay on one line: `{start, end, pieces}`.
 * A piece `{alignment, start, end, row, first}` is an unbroken run of one alignment's tokens.
 * Alignments may overlap, and may have gaps.
 */
export function layOutSpans(tokenCount, alignments) {
  const joinedToNext = new Set(
    alignments.flatMap(({ tokens }) => tokens.filter((token) => tokens.includes(token + 1))),
  );
  const groups = [];
  for (let start = 0, end = 1; start < tokenCount; start = end++) {
    while (joinedToNext.has(end - 1) && end - start < MAX_GROUP_TOKENS) end++;
    groups.push({ start, end, pieces: piecesWithin(start, end, alignments) });
  }
  return groups;
}

function piecesWithin(groupStart, groupEnd, alignments) {
  const pieces = [];
  alignments.forEach(({ tokens }, alignment) => {
    const inside = tokens.filter((token) => groupStart <= token && token < groupEnd);
    for (const start of inside.filter((token) => !inside.includes(token - 1))) {
      let end = start + 1;
      while (inside.includes(end)) end++;
      let row = 0;
      while (pieces.some((other) => other.row === row && other.start < end && start < other.end)) row++;
      pieces.push({ alignment, start, end, row, first: start === tokens[0] });
    }
  });
  return pieces;
}
