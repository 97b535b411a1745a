// Actions on the tokens themselves.
import { phrase } from "../../view/links.js";
import { Form } from "../forms.js";
import { range, Refusal } from "../spans.js";
import { selectedTokens } from "./subjects.js";

export async function splitToken(editor) {
  const { session, selection, view } = editor;
  const [token, more] = selectedTokens(editor, "Select the word to split first.");
  const { text } = view.tokens[token];
  if (more !== undefined || Array.from(text).length < 2) throw new Refusal("Select one word of several characters.");
  const form = new Form(view);
  const field = form.symbol("parts", "Parts", text.replace(/(?<=.)[-/–](?=.)/gu, " $& ").replace(/ +/g, " "));
  const input = field.querySelector("input");
  input.addEventListener("input", () => input.setCustomValidity(cuts(text, input.value).length ? "" : advice(text)));
  input.dispatchEvent(new Event("input"));
  const after = await form.ask({
    title: `Split the word “${text}”`,
    fields: field,
    help: "Put a space wherever it should break. Every part keeps the word's alignments.",
    action: "Split",
    // From the right, so that each offset still holds when its turn comes.
    submit: ({ parts }) =>
      session.operate(
        cuts(text, parts)
          .reverse()
          .map((offset) => ({ op: "split_token", token, offset })),
      ),
  });
  if (!after) return;
  const parts = range(token, token + after.tokens.length - view.tokens.length);
  selection.selectSpan({ tokens: parts });
  return `Split into ${parts.map((part) => phrase(after, [part])).join(", ")}.`;
}

const advice = (text) => `Add spaces to ${text}, and change nothing else.`;

/** The offsets in a token, in code points, before which `parts` has a space. None if it spells something else. */
function cuts(text, parts) {
  const characters = Array.from(text);
  const letters = range(0, characters.length - 1).filter((offset) => characters[offset].trim());
  const pieces = parts.trim().split(/\s+/);
  if (pieces.join("") !== text.replace(/\s/g, "")) return [];
  let seen = 0;
  return pieces.slice(0, -1).map((piece) => letters[(seen += Array.from(piece).length)]);
}

/** One word is joined to the next. */
export async function joinTokens(editor) {
  const { session, selection, view } = editor;
  const selected = selectedTokens(editor, "Select the words to join first.");
  const tokens = selected.length > 1 ? selected : [selected[0], selected[0] + 1];
  if (!view.tokens[tokens[1]]) throw new Refusal("No word follows this one.");
  await session.operate([{ op: "merge_tokens", tokens }]);
  selection.selectSpan({ tokens: [tokens[0]] });
  return `${phrase(view, tokens)} is now one word.`;
}
