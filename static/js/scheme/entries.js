// A scheme's entries: listing those of a table as the API gives it, and the forms that write one.
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { RolesetForm, roleList, SYMBOL, withColon } from "./roleset_form.js";

const symbol = (name, value, more = {}) => h("input", { ...SYMBOL, name, value, required: true, ...more });
const meaning = (value) => field("What it means", h("input", { name: "meaning", value, dir: "auto" }));
const roleField = (name) => field("Role", symbol("name", name && withColon(name), { placeholder: ":size" }));

const rolesetForm = (name, { description, ...roles } = {}) => {
  const form = new RolesetForm(name ? { name, description, roles } : {});
  const read = () => [form.value.name, { description: form.value.description, ...form.value.roles }];
  return { fields: form.fields, read };
};

const roleForm = (name, value) => ({
  fields: [roleField(name), meaning(value)],
  read: (typed) => [typed.name, typed.meaning],
});

const attributeForm = (name, { description, values = [], concepts } = {}) => ({
  fields: [
    roleField(name),
    meaning(description),
    field(
      "Values",
      h("textarea", { ...SYMBOL, name: "values", rows: 3 }, values.join(" ")),
      "With spaces or commas between them. They are added to any that it inherits.",
    ),
    h(
      "label",
      { class: "inline-field" },
      h("input", { type: "checkbox", name: "concepts", checked: concepts }),
      "It may also lead to a concept",
    ),
  ],
  read(typed) {
    const listed = typed.values.split(/[\s,]+/).filter(Boolean);
    return [typed.name, { description: typed.meaning, values: listed, concepts: Boolean(typed.concepts) }];
  },
});

const reificationForm = (name, [{ concept, source = "ARG1", target = "ARG2" } = {}, ...others] = []) => ({
  fields: [
    roleField(name),
    field("Concept", symbol("concept", concept, { placeholder: "have-size-91" })),
    field("Its role for the edge's source", symbol("source", withColon(source))),
    field("Its role for the edge's target", symbol("target", withColon(target))),
  ],
  read: ({ name: role, ...row }) => [role, [row, ...others]],
});

const nameForm = (name) => ({ fields: field("Name", symbol("name", name)), read: (typed) => [typed.name, true] });

const dashed = (text, more) => [text, text && more.length > 0 && " — ", more];

/** By a scheme file's section: its `noun`, whether it names roles, how to `describe` an entry, and its `form`. */
export const SECTIONS = {
  rolesets: {
    noun: "Roleset",
    describe: ({ description, ...roles }) => dashed(description, roleList(roles)),
    form: rolesetForm,
  },
  roles: { noun: "Role", ofRoles: true, describe: (text) => text, form: roleForm },
  attributes: {
    noun: "Attribute",
    ofRoles: true,
    describe: ({ description, values, concepts }) =>
      dashed(description, [...values, ...(concepts ? ["or a concept"] : [])].join(", ")),
    form: attributeForm,
  },
  "entity-types": { noun: "Entity type", form: nameForm },
  concepts: { noun: "Abstract concept", form: nameForm },
  reifications: {
    noun: "Reification",
    ofRoles: true,
    describe: (rows) => rows.map(({ concept, source, target }) => `${concept} :${source} :${target}`).join(", or "),
    form: reificationForm,
  },
  remove: { noun: "Withdrawn", describe: () => "It is inherited, but not to be used." },
  "replaced-roles": { noun: "Replaced role", ofRoles: true, describe: (role) => `Write :${role}.` },
  "tolerated-roles": { noun: "Tolerated role", ofRoles: true, describe: () => "It is not offered, but passes." },
  "skipped-checks": { noun: "Skipped check" },
};

/** A table's entries as `{section, name, value}`. */
export const entriesOf = (table) =>
  Object.keys(SECTIONS).flatMap((section) => {
    const own = table[section] ?? [];
    const pairs = Array.isArray(own) ? own.map((name) => [name, true]) : Object.entries(own);
    return pairs.map(([name, value]) => ({ section, name, value }));
  });

export const writtenName = ({ section, name }) => (SECTIONS[section].ofRoles ? withColon(name) : name);

export const ENTRY_COLUMNS = [
  { title: "Name", look: "entry-name", cell: (entry) => h("bdi", {}, writtenName(entry)) },
  { title: "Kind", look: "brief optional", cell: ({ section }) => SECTIONS[section].noun },
  { title: "Meaning", look: "main small", cell: ({ section, value }) => SECTIONS[section].describe?.(value) },
];

/**
 * Ask for an entry, and pass the API's changes to `send`. `entry` is a section alone for a new one, and has a `name`
 * but no `value` to add to one that is inherited.
 */
export function askForEntry(entry, send) {
  const { section, name, value } = entry;
  const { fields, read } = SECTIONS[section].form(name, value);
  return ask({
    title: value === undefined ? `New ${SECTIONS[section].noun.toLowerCase()}` : `Change ${writtenName(entry)}`,
    fields,
    action: "Save",
    submit(typed) {
      const [newName, newValue] = read(typed);
      const change = { section, name: newName.trim(), value: newValue, was: null };
      if (value === undefined) return send([change]);
      if (writtenName(change) === writtenName(entry)) return send([{ ...change, was: value }]);
      return send([{ section, name, value: null, was: value }, change]);
    },
  });
}
