// What to say after a change in who gets which version. All of it is read from the server's list of versions.
import { query } from "../api.js";
import { button, h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { corpusNames, names, sameEngine } from "./words.js";

const PAGES = { parse: "/", generate: "/generate/" };

const has = (corpora, { id }) => corpora.some((corpus) => corpus.id === id);

/** A link to the page where the first of these versions answers, with its engine and the corpus chosen. */
export function tryLink(active, corpus) {
  const version = active.find(({ task }) => task === "parse") ?? active.find(({ task }) => task === "generate");
  if (!version) return null;
  const href = `${PAGES[version.task]}${query({ engine: version.engine, corpus: corpus?.id })}`;
  return h("a", { class: "button compact", href }, version.task === "parse" ? "Try a sentence" : "Try a graph");
}

/** "Fish gets parser (shipped)", for the corpora that `isPassedOver(version, corpus)` picks out. */
function substitutes(active, versions, corpora, isPassedOver) {
  const instead = (corpus) =>
    active
      .filter((version) => !has(version.serves, corpus) && isPassedOver(version, corpus))
      .map((version) => versions.find((other) => sameEngine(other, version) && has(other.serves, corpus)))
      .filter(Boolean);
  const groups = [...Map.groupBy(corpora, (corpus) => names(instead(corpus)))].filter(([given]) => given);
  return groups.map(([given, own]) => `${corpusNames(own)} ${own.length > 1 ? "get" : "gets"} ${given}`).join("; ");
}

/**
 * Where versions that are active for all corpora do not serve, and which do there. Such a model would otherwise seem
 * to have learnt nothing. `share(closed)` opens those that are private.
 */
export function exceptions(active, { versions, corpora, share }) {
  const keepsItsOwn = (version, corpus) =>
    versions.some((other) => sameEngine(other, version) && has(other.active_in, corpus) && has(other.serves, corpus));
  const isShutOut = (version, corpus) => has(version.closed_to, corpus) && !keepsItsOwn(version, corpus);
  const shutOut = substitutes(active, versions, corpora, isShutOut);
  const pinned = substitutes(active, versions, corpora, keepsItsOwn);
  const closed = active.filter((version) => corpora.some((corpus) => isShutOut(version, corpus)));
  const why = `Some members there are not in every corpus that ${names(closed)} learnt from.`;
  const offer = button("Share with everyone…", () => share(closed), "compact");
  return [
    shutOut && notice("warn", `${shutOut} instead. ${why}`, offer),
    pinned && notice("info", `${pinned}, as activated there alone. Roll back there to follow the others.`),
  ];
}

/** " in News", or " in all corpora" if that is true of them all, or nothing. */
export function whereActive(active, corpus, corpora) {
  if (corpus) return ` in ${corpus.name}`;
  return corpora.length > 0 && active.every(({ serves }) => serves.length === corpora.length) ? " in all corpora" : "";
}
