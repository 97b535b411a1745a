// Asking how to mend a sentence's text, split it or join it. Each dialog gives the API's answer, or null.
import { ApiError, api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { field, fill, h } from "../ui/dom.js";
import { when } from "../ui/wording.js";

const MENDS = { text: "mended", split: "split", join: "joined" };
const CARRIED = "Finished graphs become drafts, to be checked. The history keeps what they were.";

const note = (text) => h("p", { class: "soft small" }, text);
const line = (text) => h("li", { dir: "auto" }, text);
const post = ({ id, text }, how, body) => api.post(`sentences/${id}/${how}/`, { known: text, ...body });

export async function askToReword(sentence) {
  const { mends } = await api.get(`sentences/${sentence.id}/context/?around=0`);
  const earlier = mends.map(({ kind, author, before, created_at: time }) =>
    h("li", {}, h("span", { class: "soft small" }, `Before ${author} ${MENDS[kind]} it (${when(time)}): `), before),
  );
  const text = h("textarea", { name: "text", rows: 4, required: true, dir: "auto" }, sentence.text);
  text.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    text.form.requestSubmit();
  });
  const asked = ask({
    title: `Mend sentence ${sentence.position}`,
    fields: [
      field("Text", text, "Graphs and states stay, and alignments follow their words."),
      earlier.length > 0 && h("ul", { class: "mend-preview" }, earlier),
    ],
    action: "Mend",
    submit: (values) => post(sentence, "text", values),
  });
  text.focus();
  return asked;
}

/** `before` is the index of the token that the second part is to begin with, if the user has shown one. */
export function askToSplit(sentence, tokens, before = 0) {
  const letters = Array.from(sentence.text);
  const slice = (start, end) => letters.slice(start, end).join("");
  const cuts = [...new Set(tokens.map(({ start }) => start))].filter(
    (start) => slice(0, start).trim() && slice(start).trim(),
  );
  if (!cuts.length) throw new ApiError(400, { message: "This sentence has one word: mend its text first." });
  const afterStop = cuts.find((cut) => /[.!?;。！？؟]["”’')]*\s*$/.test(slice(0, cut)));
  const first = cuts.find((cut) => cut === tokens[before]?.start) ?? afterStop ?? cuts[0];
  const preview = h("ol", { class: "mend-preview", "aria-live": "polite" });
  const show = (cut) => fill(preview, line(slice(0, cut)), line(slice(cut)));
  const choices = cuts.map((cut, index) => {
    const word = slice(cut, cuts[index + 1]);
    const attributes = { type: "radio", name: "offset", value: cut, checked: cut === first, autofocus: cut === first };
    const input = h("input", { ...attributes, "aria-label": `Before ${word.trim()}`, onchange: () => show(cut) });
    return h("label", {}, input, word);
  });
  show(first);
  return ask({
    title: `Split sentence ${sentence.position}`,
    look: "large",
    fields: [
      h("div", { class: "cuts", dir: "auto", role: "radiogroup", "aria-label": "Where" }, slice(0, cuts[0]), choices),
      preview,
      note(`Each node goes with its words. ${CARRIED}`),
    ],
    action: "Split",
    submit: (values) => post(sentence, "split", values),
  });
}

export async function askToJoin(sentence) {
  const [next] = (await api.get(`sentences/${sentence.id}/context/?around=1`)).after;
  if (!next) throw new ApiError(400, { message: "This is the last sentence of its document." });
  const preview = h("ul", { class: "mend-preview" });
  const show = () => fill(preview, line([sentence.text, next.text].join(space.checked ? " " : "")));
  const isUnspaced = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Thai}]\S*$/u.test(next.text);
  const space = h("input", { type: "checkbox", checked: !isUnspaced, onchange: show });
  show();
  return ask({
    title: `Join sentences ${sentence.position} and ${next.position}`,
    fields: [
      preview,
      h("label", { class: "inline-field" }, space, "With a space between them"),
      note(`The two graphs go under multi-sentence. ${CARRIED}`),
    ],
    action: "Join",
    submit: () => post(sentence, "join", { next: next.id, space: space.checked }),
  });
}
