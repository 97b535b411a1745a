// The dialog that deletes versions, with the room that each takes.
import { api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { explain, notice } from "../ui/notice.js";
import { names } from "./words.js";

const WHAT_STAYS =
  "Their files go for good, and rolling back passes over them. Their suggestions, reports and evaluations stay.";

function size(bytes) {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;
}

function choice({ version, bytes, needed }, checked) {
  const box = h("input", { type: "checkbox", name: version.id, checked: checked && !needed, disabled: Boolean(needed) });
  return h(
    "label",
    { class: "corpus-choice" },
    box,
    h("span", { class: "corpus-name" }, version.name),
    h("span", { class: "soft small" }, needed ? `${needed} · ${size(bytes)}` : size(bytes)),
  );
}

/** One that is refused does not keep the others. Gives the notices that tell what happened. */
async function remove(chosen) {
  const [gone, refusals] = [[], []];
  for (const entry of chosen) {
    try {
      await api.delete(`versions/${entry.version.id}/`);
      gone.push(entry);
    } catch (error) {
      refusals.push(notice("bad", error.status === 409 ? explain(error) : `${entry.version.name}: ${explain(error)}`));
    }
  }
  const freed = size(gone.reduce((sum, { bytes }) => sum + bytes, 0));
  const deleted = names(gone.map(({ version }) => version));
  return [gone.length > 0 && notice("good", `Deleted ${deleted}, which frees ${freed}.`), refusals];
}

/** Offer every version, with `wanted` ticked. Gives the notices to show, or null if the user cancelled. */
export async function askToDelete(wanted) {
  const usage = await api.get("versions/usage/");
  const own = usage.find(({ version }) => version.id === wanted.id);
  if (!own) return notice("info", `The ${wanted.name} has been deleted already.`);
  if (own.needed) return notice("warn", `The ${wanted.name} cannot be deleted. ${own.needed}.`);
  const entries = [own, ...usage.filter((entry) => entry !== own)];
  const boxes = entries.map((entry) => choice(entry, entry === own));
  return ask({
    title: "Delete versions",
    fields: [h("p", {}, WHAT_STAYS), h("div", { role: "group", "aria-label": "Versions" }, boxes)],
    action: "Delete",
    danger: true,
    submit: (ticked) => remove(entries.filter(({ version }) => ticked[version.id])),
  });
}
