// The fields that describe a roleset, for a manager who adds one and an annotator who proposes one.
import { ApiError } from "../api.js";
import { button, field, h, icon, iconButton } from "../ui/dom.js";

export const SYMBOL = { class: "mono", spellcheck: "false", autocapitalize: "off" };

export const withColon = (role) => role.replace(/^:?/, ":");

/** ":ARG0 who stacks · :ARG1 the blocks" */
export const roleList = (roles) =>
  Object.entries(roles).map(([role, meaning], index) => [
    index > 0 && " · ",
    h("span", { class: "role-name" }, withColon(role)),
    meaning && ` ${meaning}`,
  ]);

export class RolesetForm {
  #name;
  #description;
  #rows = h("div", { class: "role-rows" });

  /** `roles` maps each role to its meaning. */
  constructor({ name = "", description = "", roles = { ":ARG0": "", ":ARG1": "" } } = {}) {
    this.#name = h("input", { ...SYMBOL, value: name, required: true, maxlength: 200, placeholder: "stack-20" });
    this.#description = h("input", { value: description, maxlength: 1000, dir: "auto" });
    for (const [role, meaning] of Object.entries(roles)) this.#addRow(withColon(role), meaning);
    const another = button([icon("plus"), "Another role"], () => this.#addNextRow(), "compact quiet");
    this.fields = [
      field("Name", this.#name, "The word and its sense's number."),
      field("What it means", this.#description),
      h("div", { class: "stack tight", role: "group", "aria-label": "Roles" }, this.#rows, h("div", {}, another)),
    ];
  }

  /** `{name, description, roles}` */
  get value() {
    const rows = [...this.#rows.children].map((row) => [...row.querySelectorAll("input")].map((each) => each.value));
    const pairs = rows.map(([role, meaning]) => [withColon(role.trim()), meaning.trim()]);
    const twice = pairs.find(([role], index) => pairs.findIndex(([other]) => other === role) < index);
    if (twice) throw new ApiError(400, { message: `${twice[0]} is given twice.` });
    const [name, description] = [this.#name.value.trim(), this.#description.value.trim()];
    return { name, description, roles: Object.fromEntries(pairs) };
  }

  #addRow(role, meaning) {
    const name = h("input", { ...SYMBOL, value: role, required: true, "aria-label": "Role" });
    const attributes = { value: meaning, maxlength: 1000, dir: "auto", placeholder: "Who or what fills it" };
    const text = h("input", { ...attributes, "aria-label": `Meaning of ${role}` });
    name.addEventListener("input", () => text.setAttribute("aria-label", `Meaning of ${name.value}`));
    const row = h("div", { class: "role-row" }, name, text);
    row.append(iconButton("close", "Remove this role", () => row.remove()));
    this.#rows.append(row);
    return text;
  }

  #addNextRow() {
    const numbers = [...this.#rows.querySelectorAll(".mono")].map(({ value }) => value.match(/ARG(\d+)/i)?.[1] ?? -1);
    this.#addRow(`:ARG${Math.max(-1, ...numbers) + 1}`, "").focus();
  }
}
