// The table of one task's model versions.
import { button, h } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";

function origin(version, versions) {
  if (version.shipped) return "Shipped with amrweb";
  const parent = versions.find(({ id }) => id === version.parent);
  return `${count(version.sentences, "sentence")}${parent ? `, onward from ${parent.label}` : ""} · ${when(version.created_at)}`;
}

/** `activate(version)` is null for someone who may only look. */
export function versionTable(versions, activate) {
  const row = (version) => {
    const action =
      activate && button(version.shipped ? "Back to shipped" : "Activate", () => activate(version), "compact");
    return h(
      "tr",
      {},
      h(
        "td",
        { class: "main" },
        h("strong", {}, version.label),
        h("p", { class: "soft small" }, origin(version, versions)),
      ),
      h("td", { class: "number" }, version.active ? badge({ label: "Active", icon: "check", tone: "good" }) : action),
    );
  };
  const head = h("tr", {}, h("th", {}, "Version"), h("th", {}, "Use"));
  return h("table", { class: "versions" }, h("thead", { class: "unseen" }, head), h("tbody", {}, versions.map(row)));
}
