// The line for typed commands, such as `w :ARG0 boy`. The server reads them.
import { api } from "../api.js";
import { Completion } from "../ui/completion.js";
import { byId } from "../ui/dom.js";
import { edgeByKey, edgeKey, edgeName, fragmentName, nodeById } from "../view/links.js";
import { indexAt } from "../view/penman_syntax.js";
import { freedNodes } from "./actions/subjects.js";
import { quietly } from "./background.js";
import { isField } from "./replay.js";
import { Refusal } from "./spans.js";
import { commandOffer } from "./suggestions.js";

export class CommandBox {
  #editor;
  #input = byId("command");
  #earlier = [];
  #recalled = 0;
  /** The commands that were entered and have not run yet: `[{text, column}]`, with the column of any fault. */
  #waiting = [];
  /** Whether the box's text is not meant to run: the user left it by Esc, or has added nothing to its opening. */
  #isAbandoned = false;
  /** The commands that the server knows: `[{example, help}]`. */
  examples = [];

  constructor(editor) {
    this.#editor = editor;
    const suggest = (text, caret) => commandOffer(editor.view, this.#verbs(), text, caret);
    this.completion = new Completion(this.#input, suggest, { inline: true });
    this.#input.after(this.completion.element);
    this.#input.addEventListener("keydown", (event) => this.#press(event));
    this.#input.addEventListener("input", () => (this.#input.ariaInvalid = null));
    for (const type of ["focus", "input"]) this.#input.addEventListener(type, () => (this.#isAbandoned = false));
    quietly(api.get("commands/").then((examples) => (this.examples = examples)));
  }

  get hasUnrun() {
    return this.#input.value.trim() !== "" && !this.#isAbandoned;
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
    this.#isAbandoned = true;
    this.completion.update();
  }

  runWhatIsTyped() {
    if (this.hasUnrun) this.#submit();
  }

  /** Clear text that was left for another sentence. It can still be recalled. */
  forgetAbandoned() {
    if (!this.#isAbandoned || !this.#input.value) return;
    this.#recalled = this.#earlier.push(this.#input.value);
    Object.assign(this.#input, { value: "", ariaInvalid: null });
  }

  /** After a failure, put the commands that did not run before whatever is being typed, or the caret at the fault. */
  giveBack() {
    const waiting = this.#waiting.splice(0);
    if (!waiting.length) return;
    const typed = this.hasUnrun ? [this.#input.value] : [];
    const value = [...waiting.map(({ text }) => text), ...typed].join("; ");
    Object.assign(this.#input, { value, ariaInvalid: "true" });
    this.#isAbandoned = false;
    if (!isField(document.activeElement)) this.open();
    const [{ column }] = waiting;
    const caret = column && !typed.length ? indexAt(value, 1, column) : value.length;
    this.#input.setSelectionRange(caret, caret);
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
    else if (event.key === "Escape") this.#abandon();
    // A Tab with nothing to complete stays, or the rest of the command would run as keys.
    else if (event.key !== "Tab" || event.shiftKey || !this.#input.value) return;
    event.preventDefault();
    event.stopPropagation();
  }

  #abandon() {
    this.#editor.focusSelection();
    this.#isAbandoned = true;
  }

  #recall(step) {
    this.#recalled = Math.min(Math.max(this.#recalled + step, 0), this.#earlier.length);
    this.#input.value = this.#earlier[this.#recalled] ?? "";
  }

  /** The box is free for the next command at once. */
  #submit() {
    const text = this.#input.value;
    this.completion.close();
    if (!text.trim()) return this.#editor.focusSelection();
    this.#input.value = "";
    this.#recalled = this.#earlier.push(text);
    const entered = { text };
    this.#waiting.push(entered);
    const run = async (editor) => {
      try {
        const message = await runCommand(editor, text);
        this.#waiting = this.#waiting.filter((each) => each !== entered);
        return message;
      } catch (error) {
        entered.column = error.body?.column;
        throw error.status === 400 ? new Refusal(error.message) : error;
      }
    };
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
