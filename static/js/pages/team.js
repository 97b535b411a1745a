import { api, query } from "../api.js";
import { askToAssign, planText } from "../team/assigning.js";
import { askToInvite, invitationTable, linkNotice } from "../team/invitations.js";
import { peopleTable, progressSummary } from "../team/people.js";
import { atLeast, roleSelect } from "../team/roles.js";
import { ask } from "../ui/dialog.js";
import { byId, field, fill, h } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const { corpus: id, role, username: you } = byId("corpus").dataset;
const manages = role === "manager";
const status = byId("status");
let people = [];

async function refresh() {
  const [progress, invitations] = await Promise.all([
    api.get(`corpora/${id}/progress/`),
    manages && api.get(`corpora/${id}/invitations/`),
  ]);
  people = progress.people;
  // An administrator manages every corpus, and may annotate it, without being a member.
  if (manages && !people.some(({ username }) => username === you)) people.push({ username: you, role: null });
  if (manages) byId("assign").hidden = !progress.counts.total;
  const focused = document.activeElement.ariaLabel;
  fill(byId("progress"), progress.counts.total > 0 && progressSummary(progress));
  fill(byId("people"), peopleTable(people, { you, manages, setRole, withdraw, remove }));
  [...byId("people").querySelectorAll("[aria-label]")].find((control) => control.ariaLabel === focused)?.focus();
  if (manages) fill(byId("invitations"), invitationTable(invitations, revoke));
}

/** Make an action that shows the message which `change` gives, or its failure, and then the page as it now is. */
const action =
  (change) =>
  async (...values) => {
    await attempt(status, async () => {
      const outcome = await change(...values);
      if (outcome) fill(status, typeof outcome === "string" ? notice("good", outcome) : outcome);
    });
    await attempt(status, refresh);
  };

const losesSentences = ({ unfinished }) => `${count(unfinished, "unfinished sentence")} will be unassigned.`;

const setRole = action(async (person, newRole) => {
  const { username } = person;
  const submit = () => api.post(`corpora/${id}/members/`, { username, role: newRole });
  let warning = username === you && "Only another manager can make you a manager again.";
  if (newRole === "viewer" && person.unfinished) warning = losesSentences(person);
  const question = { title: `Change the role of ${username}?`, fields: h("p", {}, warning), action: "Change the role" };
  if (!(await (warning ? ask({ ...question, submit }) : submit()))) return;
  if (username === you) location.reload();
  return `${username} is now ${newRole === "annotator" ? "an" : "a"} ${newRole}.`;
});

const withdraw = action(async (person) => {
  const result = await ask({
    title: `Take back ${person.username}'s sentences?`,
    fields: h("p", {}, `${losesSentences(person)} Drafts stay. Where nobody else is still at work, the blind lifts.`),
    action: "Take them back",
    submit: () => api.delete(`corpora/${id}/assignments/${query({ annotator: person.username })}`),
  });
  return result && `Took back ${count(result.withdrawn, "sentence")} from ${person.username}.`;
});

async function remove(person) {
  const leaving = person.username === you;
  const removed = await ask({
    title: leaving ? "Leave this corpus?" : `Remove ${person.username}?`,
    fields: h(
      "p",
      {},
      "Annotations and comments stay in the corpus. ",
      person.unfinished > 0 && losesSentences(person),
    ),
    action: leaving ? "Leave" : "Remove",
    danger: true,
    submit: () => api.delete(`corpora/${id}/members/${person.member}/`),
  });
  if (removed && leaving) location.assign("/corpora/");
  else if (removed) await action(() => `${person.username} is no longer in this corpus.`)();
}

const revoke = action(async (invitation) => {
  await api.delete(`corpora/${id}/invitations/${invitation.id}/`);
  return "That link no longer works.";
});

const BUTTONS = {
  async assign() {
    const able = people.filter((person) => person.username === you || atLeast(person.role, "annotator"));
    const plan = await askToAssign(id, able);
    return plan && (plan.sentences ? `Assigned ${planText(plan)}` : notice("warn", planText(plan)));
  },
  async invite() {
    const invitation = await askToInvite(id);
    return invitation && linkNotice(invitation);
  },
  async add() {
    const member = await ask({
      title: "Add someone who has an account",
      fields: [
        field("Username", h("input", { name: "username", required: true })),
        field("Role", roleSelect("annotator", { name: "role" })),
      ],
      action: "Add",
      submit: (values) => api.post(`corpora/${id}/members/`, values),
    });
    return member && `${member.username} is now in this corpus.`;
  },
};

const started = attempt(status, refresh);
for (const [name, change] of Object.entries(BUTTONS))
  byId(name)?.addEventListener("click", () => started.then(action(change)));
