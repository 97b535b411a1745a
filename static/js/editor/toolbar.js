// The row of buttons under the words. It shows what suits the selection, and keeps the rest in a menu.
import { byId, fill, h, icon } from "../ui/dom.js";
import { COMMANDS } from "./commands.js";
import { keyName } from "./keys.js";

/** For each kind of selection: groups of buttons, and the menu. A group may be a verb with its two sides. */
const TOOLS = {
  words: {
    groups: [["concept", "alternatives", "add", "name"], ["align", "remove", "split", "merge"], "Extend", "Shrink"],
    more: ["role", "move", "link", "negate", "attributes", "top", "delete", "split-token", "join-tokens"],
  },
  nodes: {
    groups: [
      ["concept", "alternatives", "add", "delete"],
      ["align", "remove", "split"],
      ["link", "role", "move"],
    ],
    more: ["name", "negate", "attributes", "top", "add-top", "merge-nodes", "rename", "reify", "dereify"],
  },
  edge: {
    groups: [
      ["role", "alternatives", "reverse", "move", "delete"],
      ["align", "remove"],
      ["reify", "keep-edge"],
    ],
  },
};

// Nearly every node of a UMR graph has attributes.
if (byId("editor").dataset.scheme === "umr") TOOLS.nodes.groups[0].splice(2, 0, "attributes");

const key = (id) => h("kbd", { "aria-hidden": "true" }, keyName(COMMANDS[id].keys[0]));

function tool(id, text = COMMANDS[id].label) {
  const { label, help } = COMMANDS[id];
  const attributes = {
    type: "button",
    class: "button quiet compact",
    "data-command": id,
    "aria-label": label,
    title: help,
  };
  return h("button", attributes, text, key(id));
}

export const menuItem = (id) => h("button", { type: "button", "data-command": id }, COMMANDS[id].label, key(id));

function group(ids) {
  if (Array.isArray(ids))
    return h(
      "div",
      { class: "tool-group" },
      ids.map((id) => tool(id)),
    );
  const sides = ["left", "right"].map((side) => tool(`${ids.toLowerCase()}-${side}`, ""));
  return h("div", { class: "tool-group sides" }, h("span", {}, ids), sides);
}

function menu(ids) {
  const summary = h("summary", { class: "button quiet compact" }, "More", icon("down"));
  return h("details", { class: "menu" }, summary, h("div", { class: "menu-items" }, ids.map(menuItem)));
}

export class Toolbar {
  element = h("div", { class: "row toolbar", role: "group", "aria-label": "Actions" });
  #kind = null;

  /** `kind` is the selection's. */
  show(kind) {
    if (kind === this.#kind) return;
    this.#kind = kind;
    const tools = TOOLS[kind];
    if (tools) return fill(this.element, tools.groups.map(group), tools.more && menu(tools.more));
    const advice = ["Select words, a node or an edge to work on. ", key("help"), " lists the keys."];
    fill(this.element, h("p", { class: "soft small" }, advice));
  }
}
