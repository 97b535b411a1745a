// Key presses as commands, and the sheet that lists them.
import { showSheet } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { legend } from "../view/linked_view.js";

const IS_APPLE = /Mac|iPad|iPhone/.test(navigator.platform);
const KEY_NAMES = {
  Mod: IS_APPLE ? "⌘" : "Ctrl",
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  " ": "Space",
  Escape: "Esc",
  Delete: "Del",
};

/** A key press as the command table writes it. */
function chord(event) {
  // On an Arabic or a Cyrillic layout, a key is the Latin letter in its place.
  const isForeign = /^Key/.test(event.code) && /^(?![\p{sc=Latin}])[\p{L}\p{M}]{1,2}$/u.test(event.key);
  const typed = isForeign && !event.altKey ? event.code.at(-1) : event.key;
  const isSign = /^[^a-z ]$/i.test(typed);
  // Many layouts type brackets with AltGr or Option, and Windows reports AltGr as Ctrl with Alt.
  if (event.altKey) return isSign ? event.key : null;
  const key = typed.length === 1 ? typed.toLowerCase() : typed;
  return [(event.ctrlKey || event.metaKey) && "Mod", event.shiftKey && !isSign && "Shift", key]
    .filter(Boolean)
    .join("+");
}

/** Whether a key press is a command anywhere. */
export const isCommandKey = (event, commands) => commands.some(({ keys }) => keys.includes(chord(event)));

/** The command that a key press means where it was made, if any. */
export function commandFor(event, commands) {
  if (event.isComposing || event.defaultPrevented || document.querySelector("dialog[open], .menu[open]")) return null;
  const command = commands.find(({ keys }) => keys.includes(chord(event)));
  if (!command) return null;
  const worksHere = command.inText || (command.inEmptyBox && event.target.id === "command" && !event.target.value);
  if (event.target.closest("input, textarea, select") && !worksHere) return null;
  return command.onParts && event.target.closest("a, button, summary") ? null : command;
}

export function keyName(keys) {
  return keys
    .split(/\+(?=.)/)
    .map((key) => KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key))
    .join(" ");
}

/** The keys of commands, under the titles of their groups. */
export function keySections(groups) {
  const section = ([title, commands]) => {
    const lines = [...Map.groupBy(commands, (command) => command.help)].map(([help, same]) =>
      h(
        "div",
        {},
        h("dt", {}, help),
        h(
          "dd",
          {},
          same.map(({ keys }) => h("kbd", {}, keyName(keys[0]))),
        ),
      ),
    );
    return h("section", {}, h("h3", {}, title), h("dl", {}, lines));
  };
  return h("div", { class: "key-sheet" }, Object.entries(groups).map(section));
}

/** `examples` are those of the command box: `[{example, help}]`. */
export function showKeySheet(groups, examples) {
  const mouse =
    "With the mouse: click or drag over words, click a node or an edge, and Shift-click for more. Double-click to " +
    "change a concept or a role. Drag a node to another to add an edge, an edge to a node to re-attach it, and " +
    "either to a word to align it. Drag the background to pan; Ctrl and the wheel zoom.";
  const typed = examples.map(({ example, help }) =>
    h("div", {}, h("dt", {}, help), h("dd", {}, h("code", {}, example))),
  );
  const content = [
    keySections(groups),
    h("section", { class: "key-sheet typed" }, h("h3", {}, "In the command box"), h("dl", {}, typed)),
    h("p", { class: "soft small" }, mouse),
    legend({ editing: true }),
  ];
  showSheet("Keyboard and mouse", content, "widest");
}
