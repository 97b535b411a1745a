// Each role may do all that the ones before it may.
import { h } from "../ui/dom.js";

const ROLES = ["viewer", "annotator", "reviewer", "manager"];

export const atLeast = (role, least) => ROLES.indexOf(role) >= ROLES.indexOf(least);

export const roleName = (role) => role[0].toUpperCase() + role.slice(1);

export function roleSelect(chosen, attributes) {
  return h(
    "select",
    attributes,
    ROLES.map((role) => h("option", { value: role, selected: role === chosen }, roleName(role))),
  );
}
