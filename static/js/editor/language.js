// The corpus's language in the editor.
import { api } from "../api.js";
import { isEnglish, knows } from "../scheme/languages.js";
import { byId } from "../ui/dom.js";

export const LANGUAGE = byId("editor").dataset.language;

/** Put away the buttons that ask a model, where the server has none for the language. */
export async function hideModelsOfOtherLanguages(holder) {
  if (isEnglish(LANGUAGE)) return;
  const tasks = ["parse", "generate"];
  holder.dataset.lacks = tasks.join(" ");
  const engines = (await api.get("engines/")).filter((engine) => knows(engine, LANGUAGE) && !engine.remote);
  holder.dataset.lacks = tasks.filter((task) => !engines.some((engine) => engine.task === task)).join(" ");
}
