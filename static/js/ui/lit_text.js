// A sentence with some stretches lit.
import { h } from "./dom.js";

/** Offsets count code points. */
export function litText({ text, marks }) {
  const characters = Array.from(text);
  const pieces = [];
  let position = 0;
  for (const { start, end } of marks) {
    const from = Math.max(start, position);
    if (end <= from) continue;
    pieces.push(characters.slice(position, from).join(""), h("mark", {}, characters.slice(from, end).join("")));
    position = end;
  }
  return h("span", {}, pieces, characters.slice(position).join(""));
}
