// The menu of a task's engines.
import { api, query } from "../api.js";
import { fill, h } from "./dom.js";
import { leavingNote } from "./remote.js";
import { storage } from "./storage.js";

/**
 * Fill a <select> with the engines and the versions that serve the user or `corpus`, and remember the choice.
 * `engines` saves asking for them, and the one that is `wanted` goes before the one remembered.
 * `note` is an element in which to say, while such an engine is chosen, that text leaves this server.
 */
export async function offerEngines(select, task, { corpus, engines: all, wanted, note } = {}) {
  const engines = (all ?? (await api.get(`engines/${query({ corpus })}`))).filter((engine) => engine.task === task);
  const named = (asked) => engines.find(({ name }) => name === asked);
  const chosen = named(wanted) ?? named(storage.get(`engine.${task}`)) ?? engines.find((each) => each.default);
  const option = (engine) =>
    h(
      "option",
      { value: engine.name, title: engine.summary, selected: engine === chosen },
      engine.version?.label ?? engine.name,
    );
  fill(select, engines.map(option));
  select.addEventListener("change", () => {
    storage.set(`engine.${task}`, select.value);
    storage.set(`engine.${task}.remote`, named(select.value).remote);
  });
  if (!note) return;
  const tell = () => fill(note, leavingNote([named(select.value)], { withExamples: Boolean(corpus) }));
  select.addEventListener("change", tell);
  tell();
}
