// The editor's controller: it runs commands one at a time on the session and the selection, and shows the outcome.
import { startingPoint } from "../team/starting_point.js";
import { byId, fill, icon } from "../ui/dom.js";
import { explain } from "../ui/notice.js";
import { storage } from "../ui/storage.js";
import { count } from "../ui/wording.js";
import { LinkedView } from "../view/linked_view.js";
import { doubtfulNodes, edgeByKey, edgeName, fragmentName, isDoubtful, phrase } from "../view/links.js";
import { quietly } from "./background.js";
import { CommandBox } from "./command_box.js";
import { COMMAND_GROUPS, COMMANDS } from "./commands.js";
import { Desk } from "./desk.js";
import { commandButton } from "./frame.js";
import { commandFor, keyName, showKeySheet } from "./keys.js";
import { Panels } from "./panels.js";
import { listenToPointer } from "./pointer.js";
import { ReadBack } from "./read_back.js";
import { Selection } from "./selection.js";
import { Refusal } from "./spans.js";
import { Standing } from "./standing.js";
import { TextEditing } from "./text_editing.js";
import { menuItem, Toolbar } from "./toolbar.js";

const LAYOUTS = ["both", "graph", "text"];
const SENTENCE_MENU = ["done-next", "review", "reopen", "skip", "queued"];

export class Editor {
  selection = new Selection();
  session = null;
  readBack = new ReadBack();
  text = new TextEditing(this);
  #toolbar = new Toolbar();
  #standing = new Standing(this);
  #queue = Promise.resolve();
  #desk = new Desk({
    onChange: (session) => session === this.session && this.#render(),
    onRefusal: (error) => this.say(`Not saved: ${explain(error)}`, { refused: true }),
  });

  constructor(holder) {
    this.commandBox = new CommandBox(this);
    this.panels = new Panels(this);
    byId("tools").append(this.#toolbar.element);
    fill(byId("sentence-menu"), SENTENCE_MENU.map(menuItem));
    this.linked = new LinkedView({
      penman: this.text.pane,
      belowWords: byId("tools"),
      belowPenman: this.text.errorSlot,
      graphTools: byId("graph-tools"),
      beside: this.panels.element,
    });
    holder.prepend(this.linked.element);
    holder.inert = true;
    this.#setLayout(storage.get("layout") ?? LAYOUTS[0]);
    listenToPointer(this, this.linked);
    this.#listenToCommands();
  }

  get view() {
    return this.session.view;
  }

  get graph() {
    return this.linked.graph;
  }

  async open(id) {
    const { session, resumed, early } = await this.#desk.take(id);
    const start = this.session
      ? null
      : await startingPoint(session.sentence).catch((error) => this.say(explain(error), { refused: true }));
    if (start) session.commit(start.view);
    if (resumed && !start) this.#standing.announceResumed();
    else this.#standing.announce(start?.notice ?? null);
    if (session.sentence.id !== this.session?.sentence.id) this.selection.clear();
    this.session = session;
    byId("workbench").inert = false;
    this.#render();
    quietly(this.#lookAhead(session, early));
  }

  run(id) {
    this.perform(COMMANDS[id]);
  }

  /** Run a command after those before it, so that fast keys never overtake a slow answer. */
  perform({ run, edits = false, moves = false }) {
    this.enqueue(async () => {
      if (edits && !(await this.session.endTyping())) {
        this.text.enter();
        throw new Refusal("Fix the PENMAN first, or revert it.");
      }
      const message = await run(this);
      this.showSelection({ takeFocus: moves });
      this.say(message ?? "");
    });
  }

  enqueue(task) {
    const reported = async () => {
      try {
        if (this.session) await task();
      } catch (error) {
        this.say(error instanceof Refusal ? error.message : explain(error), { refused: true });
      }
    };
    this.#queue = this.#queue.then(reported).catch(reportError);
  }

  say(message, { refused = false } = {}) {
    byId("message").classList.toggle("refused", refused);
    fill(byId("message"), refused && icon("alert"), message);
  }

  restore(view) {
    this.session.commit(view);
    this.say("Restored. Undo takes it back.");
  }

  /** Pick a node or an edge, and leave the words selected. */
  pick({ nodes, edge }, options) {
    if (edge) this.selection.pickEdge(edge);
    else this.selection.pickNode(nodes[0], options);
    this.showSelection();
    this.say("");
  }

  /** Take the focus out of a field, so that the keys are commands again. */
  focusSelection() {
    document.activeElement.blur();
    this.linked.focus(this.selection.kind === "nothing" ? { tokens: [0] } : this.selection.target);
  }

  showSelection({ takeFocus = false } = {}) {
    const { selection, view } = this;
    selection.keepTo(view);
    const { tokens, nodes, edge, target } = selection;
    if (takeFocus && !this.commandBox.hasFocus) this.linked.focus(target);
    this.linked.select({ tokens, nodes, edge });
    if (document.activeElement !== this.text.pane.input) this.linked.reveal(target);
    const picked = edge ? edgeName(view, edgeByKey(view, edge)) : fragmentName(view, nodes);
    const parts = [tokens.length > 0 && phrase(view, tokens), picked].filter(Boolean);
    byId("selected").textContent = parts.length ? `Selected: ${parts.join(" and ")}` : "";
    this.#toolbar.show(selection.kind);
    this.panels.show();
  }

  showKeys() {
    showKeySheet(COMMAND_GROUPS, this.commandBox.examples);
  }

  switchLayout() {
    const layout = LAYOUTS[(LAYOUTS.indexOf(this.linked.element.dataset.layout) + 1) % LAYOUTS.length];
    this.#setLayout(layout);
    return {
      both: "Showing the graph and the text.",
      graph: "Showing only the graph.",
      text: "Showing only the text.",
    }[layout];
  }

  showText() {
    if (this.linked.element.dataset.layout === "graph") this.#setLayout("both");
  }

  #setLayout(layout) {
    this.linked.element.dataset.layout = layout;
    storage.set("layout", layout);
  }

  /** Fetch the sentences that may come next, and catch up on this one if it was fetched early. */
  async #lookAhead(session, early) {
    const { id, next, previous } = session.sentence;
    // The sentence is painted first.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    if (early && (await this.#desk.hasNews(session))) this.enqueue(() => this.session === session && this.open(id));
    else if (this.session === session) this.#standing.show();
    await this.#desk.prefetch(next);
    await this.#desk.prefetch(previous);
  }

  #render() {
    const { session, view } = this;
    this.text.show();
    this.linked.show(view);
    this.showSelection();
    this.#standing.show();
    this.readBack.show(view);
    const doubts = doubtfulNodes(view).size + view.edges.filter(isDoubtful).length;
    commandButton("doubt").hidden = !doubts;
    byId("doubts").textContent = count(doubts, "doubt");
    quietly(session.recheck());
  }

  #listenToCommands() {
    for (const control of document.querySelectorAll("[data-command]")) {
      const { keys, help } = COMMANDS[control.dataset.command];
      control.title = `${control.ariaLabel ?? help} (${keyName(keys[0])})`;
    }
    document.addEventListener("click", ({ target }) => {
      const control = target.closest("[data-command]");
      if (control) this.run(control.dataset.command);
    });
    document.addEventListener("keydown", (event) => {
      const command = commandFor(event, Object.values(COMMANDS));
      if (!command) return;
      event.preventDefault();
      if (command.atOnce) command.run(this);
      else this.perform(command);
    });
  }
}
