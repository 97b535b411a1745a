// "Retrain after so many corrections": its line under the form, and its dialog.
import { api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { button, field, fill, h } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { listed, taskName } from "./words.js";

const USUAL_NUMBER = 50;

function summary(options, corpora) {
  const nameOf = (id) => corpora.find((corpus) => corpus.id === id)?.name ?? "a deleted corpus";
  const engines = [
    ...(options.tasks ?? (options.engines ? [] : ["parse", "generate"])).map((task) => taskName(task)),
    ...(options.engines ?? []).map(({ task, engine }) => `${engine} ${taskName(task)}`),
  ];
  const work = options.reviewed_only ? "reviewed work" : "done and reviewed work";
  const where = options.corpora ? listed(options.corpora.map(nameOf)) : "all corpora";
  const scope = options.for_corpus ? `, for ${nameOf(options.for_corpus)} alone` : "";
  return `${listed(engines.map((name) => `the ${name.toLowerCase()}`))} on ${work} in ${where}${scope}`;
}

function askForSchedule(schedule, options, corpora) {
  const number = { type: "number", name: "after", min: 1, max: 1e6, required: true };
  const activate = { type: "checkbox", name: "activate", checked: schedule.activate_if_not_worse };
  return ask({
    title: "Retrain by itself",
    fields: [
      field("After this many corrections", h("input", { ...number, value: schedule.after ?? USUAL_NUMBER })),
      h("label", { class: "inline-field" }, h("input", activate), "Activate each new version that is not worse"),
      h("p", { class: "soft small" }, `As chosen on the page, it trains ${summary(options, corpora)}.`),
    ],
    action: "Save",
    submit: ({ after, activate: wanted }) =>
      api.put("training/schedule/", { ...options, after: Number(after), activate_if_not_worse: Boolean(wanted) }),
  });
}

/** `options()` gives the form's present choices, and `onChange()` is called once the setting is saved. */
export function showSchedule(slot, schedule, { corpora, options, onChange }) {
  const problem = h("div", { class: "slot" });
  const act = (action) => (event) => attempt(problem, async () => (await action()) && onChange(), event.currentTarget);
  const edit = act(() => askForSchedule(schedule, options(), corpora));
  const title = h(
    "h2",
    {},
    schedule.after ? `After every ${count(schedule.after, "correction")}` : "Retrain by itself",
  );
  if (!schedule.after)
    return fill(slot, h("div", { class: "row" }, title, button("Set up…", edit, "compact push")), problem);
  const stop = act(() => api.put("training/schedule/", { after: null }));
  const activation = schedule.activate_if_not_worse ? "activates what is not worse" : "leaves activating to you";
  fill(
    slot,
    h("div", { class: "row" }, title, h("span", { class: "soft small push" }, `${schedule.waiting} so far`)),
    h("progress", { max: schedule.after, value: schedule.waiting, "aria-label": "Corrections towards the next run" }),
    h("p", { class: "soft small" }, `It trains ${summary(schedule, corpora)}, and ${activation}.`),
    h("div", { class: "row" }, button("Change…", edit, "compact"), button("Turn off", stop, "compact")),
    problem,
  );
}
