// The dialog that shares sentences out. It says what would happen before anything does.
import { api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { field, fill, h } from "../ui/dom.js";
import { explain, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { atLeast } from "./roles.js";

const PREVIEW_PAUSE_MS = 150;

export const mayBeAssigned = ({ active, administrator, role }) => active && (administrator || atLeast(role, "annotator"));

/** A plan, or what was done, in words. */
export function planText({ sentences, short, shares, documents }) {
  if (documents && !sentences) return `The links of ${count(documents, "document")}.`;
  const where = documents ? ` in ${count(documents, "document")}` : "";
  const each = Object.entries(shares).map(([name, share]) => `${name} ${share.toLocaleString("en")}`);
  const main = sentences ? `${count(sentences, "sentence")}${where}: ${each.join(", ")}.` : "Nothing to assign.";
  if (short) return `${main} Too few people are chosen to reach the overlap on ${count(short, "sentence")}.`;
  return sentences ? main : `${main} These sentences are reviewed, or have enough annotators already.`;
}

/** With a `document`, only that is assigned, whole. */
export function askToAssign(corpusId, people, document = null) {
  const route = `corpora/${corpusId}/assignments/`;
  const hasAnnotators = people.some(({ role }) => role === "annotator");
  const boxes = people.map(({ username, role }) =>
    h("input", { type: "checkbox", value: username, checked: role === "annotator" || !hasAnnotators }),
  );
  const number = (attributes) => h("input", { type: "number", min: 1, ...attributes });
  const numbers = {
    overlap: number({ value: 1, required: true }),
    first: number({ value: 1, required: true }),
    count: number({ placeholder: "All" }),
  };
  const whole = h("input", { type: "checkbox", checked: Boolean(document) });
  const links = h("input", { type: "checkbox", checked: Boolean(document), disabled: !document });
  whole.addEventListener("change", () => (links.disabled = !whole.checked));
  const wish = () => ({
    ...(whole.checked && { by: "document", links: links.checked, document: document?.id }),
    annotators: boxes.filter((box) => box.checked).map((box) => box.value),
    ...Object.fromEntries(Object.entries(numbers).map(([name, input]) => [name, input.value || undefined])),
  });

  const outcome = h("div", { class: "plan", role: "status" });
  let [latest, timer] = [0, null];
  async function preview() {
    const request = ++latest;
    const shown = await api.post(route, { ...wish(), preview: true }).then(
      (plan) => notice(plan.short || !(plan.sentences || plan.documents) ? "warn" : "info", planText(plan)),
      (error) => notice("warn", explain(error)),
    );
    if (request === latest) fill(outcome, shown);
  }
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(preview, PREVIEW_PAUSE_MS);
  };
  preview();

  // With "How many", the same wish sent twice would assign twice as many. So it names the assignments that it adds to.
  const countAssignments = () => api.get(`${route}?page_size=1`).then((page) => page.count, () => undefined);
  let known = countAssignments();
  async function submit() {
    try {
      return await api.post(route, { ...wish(), known: (await known) ?? (await (known = countAssignments())) });
    } catch (error) {
      if (error.status === 409) {
        known = countAssignments();
        preview();
      }
      throw error;
    }
  }

  const choices = boxes.map((box) => h("label", { class: "assignee" }, box, box.value));
  const fields = h(
    "div",
    { class: "stack", oninput },
    h("fieldset", { class: "assignees" }, h("legend", {}, "Share among"), choices),
    h(
      "div",
      { class: "field-row" },
      field("People per sentence", numbers.overlap),
      !document && [field("From sentence", numbers.first), field("How many", numbers.count)],
    ),
    h(
      "div",
      { class: "stack tight" },
      !document && h("label", { class: "inline-field" }, whole, "Give out whole documents, and count those"),
      h("label", { class: "inline-field" }, links, "Also assign the links across sentences"),
    ),
    h(
      "p",
      { class: "soft small" },
      "With an overlap of two or more people, they cannot see each other's work on a sentence until all have finished it.",
    ),
    outcome,
  );
  return ask({ title: `Assign ${document?.name ?? "sentences"}`, fields, action: "Assign", submit });
}
