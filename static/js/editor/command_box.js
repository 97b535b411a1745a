// The line for typed commands, such as `w :ARG0 boy`. The server reads them.
import { api } from "../api.js";
import { Completion } from "../ui/completion.js";
import { byId } from "../ui/dom.js";
import { edgeByKey, edgeKey, edgeName, fragmentName, nodeById } from "../view/links.js";
import { indexAt } from "../view/penman_syntax.js";
import { freedNodes } from "./actions/subjects.js";
import { quietly } from "./background.js";
import { Refusal } from "./spans.js";
import { commandOffer } from "./suggestions.js";

export class CommandBox {
  #editor;
  #input = byId("command");
  #earlier = [];
  #recalled = 0;
  /** The commands that the server knows: `[{example, help}]`. */
  examples = [];

  constructor(editor) {
    this.#editor = editor;
    const suggest = (text, caret) => commandOffer(editor.view, this.#verbs(), text, caret);
    this.completion = new Completion(this.#input, suggest, { inline: true });
    this.#input.after(this.completion.element);
    this.#input.addEventListener("keydown", (event) => this.#press(event));
    this.#input.addEventListener("input", () => (this.#input.ariaInvalid = null));
    quietly(api.get("commands/").then((examples) => (this.examples = examples)));
  }

  get hasFocus() {
    return document.activeElement === this.#input;
  }

  open() {
    this.#input.focus();
  }

  /** Start a command with the selected node's variable. */
  openAtNode() {
    const { selection, view } = this.#editor;
    const node = selection.subjectNodes(view).find((id) => !nodeById(view, id).constant) ?? view.top;
    this.#input.value = node ? `${node} :` : "top ";
    this.open();
    this.completion.update();
  }

  #verbs() {
    const byVerb = Map.groupBy(this.examples, ({ example }) => example.split(" ")[0]);
    const verbs = [...byVerb].filter(([verb]) => verb.length > 1);
    return verbs.map(([value, uses]) => ({ value, detail: uses.map(({ example }) => example).join("  ·  ") }));
  }

  #press(event) {
    if (event.isComposing || event.ctrlKey || event.metaKey) return;
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step) this.#recall(step);
    else if (event.key === "Enter") this.#submit();
    else if (event.key === "Escape") this.#editor.focusSelection();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #recall(step) {
    this.#recalled = Math.min(Math.max(this.#recalled + step, 0), this.#earlier.length);
    this.#input.value = this.#earlier[this.#recalled] ?? "";
  }

  /** The box is free for the next command at once. One that fails comes back, with the caret at its fault. */
  #submit() {
    const text = this.#input.value;
    this.completion.close();
    if (!text.trim()) return this.#editor.focusSelection();
    this.#input.value = "";
    this.#recalled = this.#earlier.push(text);
    const giveBack = (column) => {
      if (this.#input.value) return;
      Object.assign(this.#input, { value: text, ariaInvalid: "true" });
      const caret = column ? indexAt(text, 1, column) : text.length;
      this.#input.setSelectionRange(caret, caret);
    };
    const run = (editor) =>
      runCommand(editor, text).catch((error) => {
        giveBack(error.body?.column);
        throw error.status === 400 ? new Refusal(error.message) : error;
      });
    this.#editor.perform({ edits: true, run });
  }
}

async function runCommand({ session, selection, view }, text) {
  const after = await session.operate([{ op: "command", text, tokens: selection.freeTokens(view) }]);
  const added = after.nodes.filter((node) => !nodeById(view, node.id)).map((node) => node.id);
  const edge = after.focus_edge && edgeByKey(after, edgeKey(after.focus_edge));
  selection.clear();
  if (after.nodes.length > view.nodes.length) {
    selection.pickNode(after.focus ?? added[0]);
    return `Added ${fragmentName(after, added)}.${freedNodes(view, after)}`;
  }
  if (edge) selection.pickEdge(edgeKey(edge));
  else if (after.focus) selection.pickNode(after.focus);
  return `${selection.edge ? `Now ${edgeName(after, edge)}` : `Done: ${text.trim()}`}.${freedNodes(view, after)}`;
}
