// Proposed rolesets, as the scheme's page and the editor show them, and a manager's answers.
import { api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { RolesetForm } from "./roleset_form.js";

const STATES = {
  open: { label: "Proposed", icon: "clock", tone: "warn" },
  accepted: { label: "Accepted", icon: "check", tone: "good" },
  declined: { label: "Declined", icon: "minus" },
};

export const proposalBadge = ({ state }) => badge(STATES[state]);

/** Who asked and who answered, with the answer. */
export function proposalStory({ author, state, decider, answer }) {
  const answered = state === "open" ? "." : `, ${state} by ${decider ?? "a manager"}${answer ? `: ${answer}` : "."}`;
  return `Proposed by ${author ?? "a former member"}${answered}`;
}

export const replaceOption = (checked = false) =>
  h(
    "label",
    { class: "inline-field" },
    h("input", { type: "checkbox", name: "replace", checked }),
    "Replace any roleset of this name",
  );

const answerField = (label) => field(label, h("input", { name: "answer", maxlength: 1000, dir: "auto" }));

export function askToAccept(proposal) {
  const form = new RolesetForm(proposal);
  return ask({
    title: `Accept ${proposal.name}`,
    fields: [form.fields, replaceOption(), answerField("A word to its author, if you like")],
    action: "Accept",
    submit: ({ replace, answer }) =>
      api.patch(`proposals/${proposal.id}/`, { ...form.value, state: "accepted", replace: Boolean(replace), answer }),
  });
}

export function askToDecline(proposal) {
  return ask({
    title: `Decline ${proposal.name}`,
    fields: answerField("Why, or what to use instead"),
    action: "Decline",
    submit: ({ answer }) => api.patch(`proposals/${proposal.id}/`, { state: "declined", answer }),
  });
}
