// What a text's script means for showing it. No DOM.

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const UNSPACED = /^[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\u30fc\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Mymr}\p{sc=Yi}]+$/u;

/** "rtl" or "ltr" by most of a text's letters, or null if it has none. A name may open a sentence in another script. */
export function directionOf(text) {
  const letters = text.match(/\p{L}/gu);
  if (!letters) return null;
  return 2 * letters.filter((letter) => RIGHT_TO_LEFT.test(letter)).length > letters.length ? "rtl" : "ltr";
}

/** The direction of a view's sentence: that of most of its words. */
export function sentenceDirection({ tokens }) {
  const directions = tokens.map(({ text }) => directionOf(text)).filter(Boolean);
  const excess = 2 * directions.filter((each) => each === "rtl").length - directions.length;
  return excess > 0 || (excess === 0 && directions[0] === "rtl") ? "rtl" : "ltr";
}

export const isRightToLeft = (view) => sentenceDirection(view) === "rtl";

/** Whether a token and the one before it are characters of one word, for all that the script shows. */
export function touchesPrevious({ tokens }, index) {
  const [previous, token] = [tokens[index - 1], tokens[index]];
  return previous?.end === token.start && UNSPACED.test(previous.text + token.text);
}
