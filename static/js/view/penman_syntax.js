// Colouring PENMAN as it is typed, valid or not. The server alone decides what is valid. No DOM.

const LEXEME =
  /(?<comment>#.*)|(?<string>"(?:[^"\\]|\\.)*"?)|(?<mark>[()/])|(?<role>:[^\s()"/:~]*)|(?<tilde>~[^\s()]*)|(?<symbol>[^\s()"/:~]+)|\s+/gu;

/**
 * Cut text into lines of `{text, kind, node}`, which together spell the text exactly.
 * `node` is the id that the server gives the node which the piece declares or mentions.
 * A role has `branch` instead: the ids of the nodes above and below it, with the role between them.
 */
export function scanPenman(text) {
  const lines = text.split("\n").map((line) =>
    Array.from(line.matchAll(LEXEME), (match) => ({
      text: match[0],
      kind: Object.keys(match.groups).find((name) => match.groups[name] !== undefined) ?? "space",
    })),
  );
  nameNodes(lines.flat().filter(({ kind }) => !["space", "comment", "tilde"].includes(kind)));
  return lines;
}

function nameNodes(pieces) {
  const variables = new Set(pieces.filter((_, index) => pieces[index - 1]?.text === "(").map((piece) => piece.text));
  const parents = [];
  const constants = new Map();
  pieces.forEach((piece, index) => {
    const before = pieces[index - 1];
    if (piece.text === ")") parents.pop();
    if (piece.text === "/") piece.node = parents.at(-1);
    if (piece.kind !== "symbol" && piece.kind !== "string") return;
    const parent = parents.at(-1);
    if (before?.text === "(") {
      parents.push(piece.text);
      Object.assign(piece, { kind: "variable", node: piece.text });
    } else if (before?.text === "/") {
      Object.assign(piece, { kind: "concept", node: parents.at(-1) });
    } else if (variables.has(piece.text)) {
      Object.assign(piece, { kind: "reference", node: piece.text });
    } else if (before?.kind === "role") {
      const id = `${parents.at(-1)}${before.text}`;
      constants.set(id, (constants.get(id) ?? 0) + 1);
      Object.assign(piece, { kind: "constant", node: constants.get(id) > 1 ? `${id}:${constants.get(id)}` : id });
    }
    const role = piece.kind === "variable" ? pieces[index - 2] : before;
    if (role?.kind === "role") role.branch = `${parent} ${role.text} ${piece.node}`;
  });
}

/** The UTF-16 index of a line and column, which count from 1 and in code points. */
export function indexAt(text, line, column) {
  const lines = text.split("\n");
  const before = lines.slice(0, line - 1).reduce((length, each) => length + each.length + 1, 0);
  const within = Array.from(lines[line - 1] ?? "")
    .slice(0, column - 1)
    .join("").length;
  return Math.min(before + within, text.length);
}
