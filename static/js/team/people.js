// The progress of a corpus, and its table of people.
import { button, h, iconButton } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { when } from "../ui/wording.js";
import { roleName, roleSelect } from "./roles.js";
import { figure, table } from "./table.js";

export function progressSummary({ counts, blind, unassigned }) {
  const finished = counts.done + counts.reviewed;
  const figures = [
    ["Sentences", counts.total],
    ["Reviewed", counts.reviewed],
    ["Done, not reviewed", counts.done],
    ["In draft", counts.draft],
    ["Skipped", counts.skipped],
    ["Being annotated blind", blind],
    ["Left to assign", unassigned],
  ];
  const entry = ([name, number]) => h("div", {}, h("dt", {}, name), h("dd", {}, number.toLocaleString("en")));
  const label = `${finished} of ${counts.total} done or reviewed`;
  return [
    h("dl", { class: "figures" }, figures.map(entry)),
    h("progress", { max: counts.total || 1, value: finished, "aria-label": label, title: label }),
  ];
}

function assignments({ assigned, unfinished, overtaken }) {
  if (!assigned) return h("span", { class: "soft small" }, "None");
  const finished = assigned - unfinished;
  return h(
    "div",
    { class: "corpus-progress" },
    h("span", { class: "soft small" }, `${finished.toLocaleString("en")} of ${assigned.toLocaleString("en")} finished`),
    h("progress", { max: assigned, value: finished, "aria-hidden": "true" }),
    overtaken > 0 && h("span", { class: "soft small" }, `${overtaken.toLocaleString("en")} reviewed meanwhile`),
  );
}

/** The arrow keys change a menu's value at each press, so the menu alone saves nothing. */
function roleChoice(person, setRole) {
  const show = () => (save.hidden = menu.value === person.role);
  const onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    menu.value = person.role;
    show();
  };
  const menu = roleSelect(person.role, { "aria-label": `Role of ${person.username}`, onchange: show, onkeydown });
  const onclick = async () => {
    if (save.ariaBusy) return;
    save.ariaBusy = "true";
    await setRole(person, menu.value);
    save.ariaBusy = null;
  };
  const save = button("Save", onclick, "primary compact");
  Object.assign(save, { hidden: true, ariaLabel: `Save ${person.username}'s role` });
  return h("div", { class: "row role-choice" }, menu, save);
}

/** `you` is the user's name. `setRole`, `withdraw` and `remove` each take a person. */
export function peopleTable(people, { you, manages, setRole, withdraw, remove }) {
  const name = ({ username, active, administrator }) => {
    const labels = [username === you && "You", administrator && "Administrator", !active && "Deactivated"];
    return [h("strong", {}, username), labels.filter(Boolean).map((label) => [" ", badge({ label })])];
  };
  const role = (person) => {
    if (!person.role) return "Not a member";
    if (!manages) return roleName(person.role);
    return roleChoice(person, setRole);
  };
  const actions = (person) => [
    manages &&
      person.unfinished > 0 &&
      iconButton("undo", `Take back ${person.username}'s unfinished sentences`, () => withdraw(person)),
    person.member &&
      (manages || person.username === you) &&
      iconButton("close", person.username === you ? "Leave the corpus" : `Remove ${person.username}`, () =>
        remove(person),
      ),
  ];
  const tally = (title, state) => ({ title, look: "number", cell: (person) => figure(person[state]) });
  return table(
    [
      { title: "Person", look: "main", cell: name },
      { title: "Role", look: "brief role", cell: role },
      { title: "Assignments", cell: assignments },
      tally("Drafts", "draft"),
      tally("Done", "done"),
      tally("Reviewed", "reviewed"),
      tally("Skipped", "skipped"),
      { title: "Last saved", look: "brief optional", cell: ({ last_saved_at: time }) => (time ? when(time) : "Never") },
      { title: "Actions", unseen: true, look: "actions", cell: actions },
    ],
    people,
  );
}
