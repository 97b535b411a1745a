// Notices, badges and empty states. Each has an icon and words as well as a colour.
import { ApiError } from "../api.js";
import { fill, h, icon } from "./dom.js";
import { placed } from "./wording.js";

const TONE_ICONS = { info: "info", good: "check", warn: "alert", bad: "alert" };

export const STATES = {
  unparsed: { label: "Not parsed", icon: "clock" },
  suggested: { label: "Suggested", icon: "graph" },
  draft: { label: "Draft", icon: "pencil", tone: "warn" },
  done: { label: "Done", icon: "check", tone: "good" },
  reviewed: { label: "Reviewed", icon: "check", tone: "good" },
  skipped: { label: "Skipped", icon: "minus" },
};

export function notice(tone, text, ...actions) {
  const role = tone === "bad" ? "alert" : null;
  const words = h("div", { class: "notice-text" }, text);
  return h("div", { class: `notice ${tone}`, role }, icon(TONE_ICONS[tone]), words, actions);
}

export function badge({ label, icon: name, tone = "" }) {
  return h("span", { class: `badge ${tone}` }, name && icon(name), label);
}

export const stateBadge = (state) => badge(STATES[state] ?? { label: state });

export function emptyState(name, title, advice, ...actions) {
  const row = actions.length > 0 && h("div", { class: "row" }, actions);
  return h("div", { class: "empty" }, icon(name), h("h2", {}, title), h("p", {}, advice), row);
}

/** What to tell the user about a failed request. Any other error is our fault, and goes on to the console. */
export function explain(error) {
  if (!(error instanceof ApiError)) throw error;
  return placed({ ...error.body, message: error.message });
}

/** Run an action, showing a failure in `slot`. While it runs, `control` is marked busy and cannot start it again. */
export async function attempt(slot, action, control = null) {
  if (control?.ariaBusy === "true") return;
  if (control) control.ariaBusy = "true";
  try {
    await action();
  } catch (error) {
    fill(slot, notice("bad", explain(error)));
  } finally {
    if (control) control.ariaBusy = null;
  }
}

/** Handle a form's submission with `attempt`. */
export function onSubmit(form, slot, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const clearAndRun = () => {
      fill(slot);
      return action();
    };
    attempt(slot, clearAndRun, form.querySelector("[type=submit]"));
  });
}
