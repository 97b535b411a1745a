// Languages by name and by BCP 47 tag. The names are the browser's.
import { h } from "../ui/dom.js";

const NAMES = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
// Browsers name few languages that have no two-letter tag, and not all of those that have.
const MORE_NAMES = { arp: "Arapaho", cod: "Kukama", nv: "Navajo", spn: "Sanapaná", und: "Not named yet" };

export const isEnglish = (tag) => /^en\b/i.test(tag);

/** Whether an engine, as the API lists it, is meant for a language. */
export function knows({ languages }, tag) {
  const language = (each) => each.split("-")[0].toLowerCase();
  return languages.some((each) => each === "*" || language(each) === language(tag));
}

function nameOf(tag) {
  try {
    return MORE_NAMES[tag] ?? NAMES.of(tag);
  } catch {
    return undefined;
  }
}

/** "Navajo (nv)", or just the tag. */
export const languageLabel = (tag) => (nameOf(tag) ? `${nameOf(tag)} (${tag})` : tag);

function namedTags() {
  const short = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  const isCurrent = (tag) => Intl.getCanonicalLocales(tag)[0] === tag;
  return [...new Set([...short.filter(isCurrent), ...Object.keys(MORE_NAMES)])].filter(
    (tag) => nameOf(tag) && tag !== "und",
  );
}

/** The tag for a typed name, label or tag. The server judges what is left. */
export function tagOf(typed) {
  const text = typed.trim();
  const named = namedTags().find((tag) => nameOf(tag).toLowerCase() === text.toLowerCase());
  return named ?? text.match(/\(([\w-]+)\)$/)?.[1] ?? text;
}

/** Gives a field that offers the languages' names, and its list, which must be in the document too. */
export function languageInput(attributes) {
  const options = namedTags()
    .map(languageLabel)
    .sort()
    .map((value) => h("option", { value }));
  const input = h("input", { name: "language", list: "languages", spellcheck: "false", ...attributes });
  return [input, h("datalist", { id: "languages" }, options)];
}

export function schemeSelect(chosen, ...more) {
  const choices = [...more, ["amr", "AMR"], ["umr", "UMR"]];
  const options = choices.map(([value, text]) => h("option", { value, selected: value === chosen }, text));
  return h("select", { name: "scheme" }, options);
}
