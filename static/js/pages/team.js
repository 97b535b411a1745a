import { api, query } from "../api.js";
import { askToAssign, mayBeAssigned, planText } from "../team/assigning.js";
import { askToInvite, invitationTable, linkNotice } from "../team/invitations.js";
import { peopleTable, progressSummary } from "../team/people.js";
import { discard } from "../team/requests.js";
import { roleSelect } from "../team/roles.js";
import { ask } from "../ui/dialog.js";
import { byId, field, fill, h } from "../ui/dom.js";
import { attempt, notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const { corpus: id, role, username: you } = byId("corpus").dataset;
const manages = role === "manager";
const status = byId("status");
let [people, links, hasLeft] = [[], [], false];

async function refresh() {
  const [progress, invitations] = await Promise.all([
    api.get(`corpora/${id}/progress/`),
    manages && api.get(`corpora/${id}/invitations/`),
  ]);
  [people, links] = [progress.people, invitations || []];
  // An administrator manages every corpus, and may annotate it, without being a member.
  if (manages && !people.some(({ username }) => username === you))
    people.push({ username: you, role: null, active: true, administrator: true });
  if (manages) byId("assign").hidden = !progress.counts.total;
  const focused = document.activeElement.ariaLabel?.replace(/^Save (.*)'s role$/, "Role of $1");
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
    if (!hasLeft) await attempt(status, refresh);
  };

const losesSentences = ({ unfinished }) => `${count(unfinished, "unfinished sentence")} will be unassigned.`;

function losesLinks({ username }) {
  const made = links.filter((link) => link.created_by === username).length;
  return made > 0 && `${count(made, "open invitation")} by ${username} will stop working.`;
}

/** What the server's answer says of a member who was added, or given a role. */
function memberText({ username, role, previous_role: previous, withdrawn, active, administrator }) {
  const title = `${role === "annotator" ? "an" : "a"} ${role}`;
  const change = previous === role ? `is already ${title}` : `is now ${previous ? "" : "in this corpus as "}${title}`;
  return [
    `${username} ${change}.`,
    withdrawn > 0 && `Took back ${count(withdrawn, "unfinished sentence")}.`,
    administrator && role !== "manager" && "As an administrator, they still manage every corpus.",
    !active && "Their account is deactivated, so they cannot sign in.",
  ]
    .filter(Boolean)
    .join(" ");
}

const setRole = action(async (person, newRole) => {
  const { username, administrator } = person;
  const submit = () => api.post(`corpora/${id}/members/`, { username, role: newRole, previous_role: person.role });
  const warnings = [
    username === you && "Only another manager can make you a manager again.",
    newRole === "viewer" && person.unfinished > 0 && losesSentences(person),
    newRole !== "manager" && losesLinks(person),
  ].filter((warning) => warning && !administrator);
  const fields = h("p", {}, warnings.join(" "));
  const question = { title: `Change the role of ${username}?`, fields, action: "Change the role" };
  const member = await (warnings.length ? ask({ ...question, submit }) : submit());
  if (member && username === you && !administrator) location.reload();
  return member && memberText(member);
});

const withdraw = action(async (person) => {
  const result = await ask({
    title: `Take back ${person.username}'s sentences?`,
    fields: h("p", {}, `${losesSentences(person)} Drafts stay. Where nobody else is still at work, the blind lifts.`),
    action: "Take them back",
    submit: () => api.delete(`corpora/${id}/assignments/${query({ annotator: person.username })}`),
  });
  if (result?.withdrawn === 0) return notice("info", `${person.username} has no unfinished sentences any more.`);
  return result && `Took back ${count(result.withdrawn, "sentence")} from ${person.username}.`;
});

const remove = action(async (person) => {
  const { username, administrator } = person;
  const leaving = username === you;
  const losses = administrator
    ? ["An administrator goes on managing every corpus, and keeps their assignments."]
    : [person.unfinished > 0 && losesSentences(person), losesLinks(person)];
  const removed = await ask({
    title: leaving ? "Leave this corpus?" : `Remove ${username}?`,
    fields: h("p", {}, ["Annotations and comments stay in the corpus.", ...losses].filter(Boolean).join(" ")),
    action: leaving ? "Leave" : "Remove",
    danger: true,
    submit: () => discard(`corpora/${id}/members/${person.member}/`),
  });
  if (!removed) return null;
  if (leaving && !administrator) {
    hasLeft = true;
    return location.assign("/corpora/");
  }
  await refresh();
  if (people.some((each) => each.username === username && each.member))
    return notice("warn", `${username} has joined again since this page was loaded, and was not removed.`);
  if (administrator) return `${username} is no longer a member, but as an administrator still manages this corpus.`;
  const open = links.some((link) => link.max_uses !== 1);
  const caution = " The open invitations no longer admit this account. Revoke them if they might make another.";
  return `${username} is no longer in this corpus.${open ? caution : ""}`;
});

const revoke = action(async (invitation) => {
  await discard(`corpora/${id}/invitations/${invitation.id}/`);
  return "That link no longer works.";
});

const BUTTONS = {
  async assign() {
    const plan = await askToAssign(id, people.filter(mayBeAssigned));
    return plan && (plan.sentences || plan.documents ? `Assigned ${planText(plan)}` : notice("warn", planText(plan)));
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
      submit: (values) => api.post(`corpora/${id}/members/`, { ...values, previous_role: null }),
    });
    return member && memberText(member);
  },
};

const started = attempt(status, refresh);
for (const [name, change] of Object.entries(BUTTONS))
  byId(name)?.addEventListener("click", () => started.then(action(change)));
