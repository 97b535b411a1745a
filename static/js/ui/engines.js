// The menu of a task's engines.
import { api } from "../api.js";
import { fill, h } from "./dom.js";
import { storage } from "./storage.js";

/** Fill a <select> with the engines and their active versions, and remember the choice. */
export async function offerEngines(select, task) {
  const engines = (await api.get("engines/")).filter((engine) => engine.task === task);
  const chosen =
    engines.find(({ name }) => name === storage.get(`engine.${task}`)) ?? engines.find((each) => each.default);
  const option = (engine) =>
    h(
      "option",
      { value: engine.name, title: engine.summary, selected: engine === chosen },
      engine.version?.label ?? engine.name,
    );
  fill(select, engines.map(option));
  select.addEventListener("change", () => storage.set(`engine.${task}`, select.value));
}
