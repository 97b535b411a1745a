// The editor's controller: it runs commands one at a time on the session and the selection, and shows the outcome.
import { connection } from "../api.js";
import { Lessons } from "../corrections/lessons.js";
import { SameMistake } from "../corrections/same_mistake.js";
import { startingPoint } from "../team/starting_point.js";
import { byId, fill } from "../ui/dom.js";
import { storage } from "../ui/storage.js";
import { count } from "../ui/wording.js";
import { LinkedView } from "../view/linked_view.js";
import { doubtfulNodes, edgeByKey, edgeName, fragmentName, isDoubtful, phrase } from "../view/links.js";
import { quietly } from "./background.js";
import { CommandBox } from "./command_box.js";
import { COMMAND_GROUPS, COMMANDS } from "./commands.js";
import { Desk } from "./desk.js";
import { commandButton } from "./frame.js";
import { commandFor, isCommandKey, keyName, showKeySheet } from "./keys.js";
import { hideModelsOfOtherLanguages, LANGUAGE } from "./language.js";
import { Panels } from "./panels.js";
import { listenToPointer } from "./pointer.js";
import { ReadBack } from "./read_back.js";
import { isField } from "./replay.js";
import { Selection } from "./selection.js";
import { Refusal } from "./spans.js";
import { Standing } from "./standing.js";
import { StatusLine } from "./status_line.js";
import { TextEditing } from "./text_editing.js";
import { menuItem, Toolbar } from "./toolbar.js";
import { typeAhead } from "./type_ahead.js";

const LAYOUTS = ["both", "graph", "text"];
const SENTENCE_MENU = ["done-next", "review", "reopen", "skip", "queued", "reword", "split-sentence", "join-sentences", "details"];

export class Editor {
  selection = new Selection();
  session = null;
  drafts = null;
  readBack = new ReadBack();
  text = new TextEditing(this);
  sameMistake = new SameMistake(this);
  #lessons = new Lessons(this);
  #toolbar = new Toolbar();
  #standing = new Standing(this);
  #status = new StatusLine();
  #queue = Promise.resolve();
  #desk = new Desk({
    onChange: (session) => session === this.session && this.#render(),
    onRefusal: ({ sentence }, error) =>
      this.#status.report(error, { before: `Sentence ${sentence.position} is not saved: ` }),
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
    quietly(hideModelsOfOtherLanguages(holder));
    this.#setLayout(storage.get("layout") ?? LAYOUTS[0]);
    listenToPointer(this, this.linked);
    this.#listenToCommands();
    connection.addEventListener("back", () => this.enqueue(() => this.#finishChecks()));
    // The draft in the browser has only the edits that have begun.
    window.addEventListener("beforeunload", (event) => {
      if (typeAhead.isWaiting || this.commandBox.hasUnrun) event.preventDefault();
    });
  }

  get view() {
    return this.session.view;
  }

  get graph() {
    return this.linked.graph;
  }

  async open(id) {
    const { session, drafts, resumed, early } = await this.#desk.take(id);
    await this.#lessons.open(session);
    const start = this.session
      ? null
      : await startingPoint(session.sentence).catch((error) => this.#status.report(error));
    if (start) drafts.setAside(() => session.commit(start.view));
    if (resumed && !start) this.#standing.announceResumed();
    else this.#standing.announce(start?.notice ?? null);
    if (session !== this.session) {
      this.selection.clear();
      this.commandBox.forgetAbandoned();
    }
    [this.session, this.drafts] = [session, drafts];
    byId("workbench").inert = false;
    this.#render();
    quietly(this.#lookAhead(session, early));
  }

  run(id) {
    this.perform(COMMANDS[id]);
  }

  /** Run a command after all the input before it, so that fast keys never overtake a slow answer. */
  perform(command) {
    if (!this.session) return;
    if (command.concludes) this.commandBox.runWhatIsTyped();
    typeAhead.inTurn((seen) => typeAhead.during(this.enqueue(() => this.#execute(command, seen))));
  }

  /** Run a task of the editor's own between commands. */
  enqueue(task) {
    const reported = async () => {
      try {
        if (this.session) await task();
      } catch (error) {
        this.#status.report(error);
      }
    };
    return (this.#queue = this.#queue.then(reported).catch(reportError));
  }

  say(message) {
    this.#status.say(message);
  }

  restore(view) {
    const run = ({ session }) => {
      session.commit(view);
      return "Restored. Undo takes it back.";
    };
    this.perform({ own: true, run });
  }

  /** Change the selection by the pointer, after the commands that were meant for the old one. */
  select(change) {
    typeAhead.inTurn((seen) => {
      if (seen !== this.session) return;
      change(this.selection);
      this.showSelection();
      this.say("");
    });
  }

  /** Pick a node or an edge, and leave the words selected. */
  pick({ nodes, edge }, options) {
    this.select((selection) => (edge ? selection.pickEdge(edge) : selection.pickNode(nodes[0], options)));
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
    if (takeFocus && !isField(document.activeElement)) this.linked.focus(target);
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

  /** `seen` is the session that was on the screen when the user gave the command. */
  async #execute({ run, edits, moves, own, asks }, seen) {
    try {
      if (own && seen !== this.session)
        throw new Refusal(`Sentence ${this.session.sentence.position} had not opened yet, so it was left as it is.`);
      if (edits && !(await this.session.endTyping())) {
        this.text.enter();
        throw new Refusal("Fix the PENMAN first, or revert it.");
      }
      const message = await run(this);
      this.showSelection({ takeFocus: moves });
      this.say(message ?? "");
    } catch (error) {
      const after = typeAhead.drop({ fieldExpected: asks }) ? "What you did after it was ignored." : "";
      this.#status.report(error, { after, whenBack: "Connected again. Your last action may need repeating." });
    }
  }

  /** Ask the server what could not be asked without a connection. */
  async #finishChecks() {
    quietly(this.session.recheck());
    if (document.activeElement !== this.text.pane.input) await this.session.endTyping();
  }

  /** Fetch the sentences that may come next, and catch up on this one if it was fetched early. */
  async #lookAhead(session, early) {
    // The sentence is painted first.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    if (early) {
      const news = await session.saved.fetchNews();
      await this.enqueue(() => session.catchUp(news));
    }
    this.#lessons.lookAhead(session);
    await this.#desk.prefetch(session.sentence.next);
    await this.#desk.prefetch(session.sentence.previous);
  }

  #render() {
    const { session, view } = this;
    this.text.show();
    this.linked.words.describe({ language: LANGUAGE, tiers: session.sentence.tiers });
    this.linked.show(view);
    this.showSelection();
    this.#standing.show();
    this.#lessons.show();
    this.sameMistake.show();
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
      if (control) typeAhead.inTurn(() => this.run(control.dataset.command));
    });
    const commands = Object.values(COMMANDS);
    typeAhead.listen({
      shown: () => this.session,
      isCommand: (event) => isCommandKey(event, commands),
      onWait: (isWaiting) => this.#status.showWaiting(isWaiting),
      onDrop: () => this.commandBox.giveBack(),
    });
    document.addEventListener("keydown", (event) => {
      const command = commandFor(event, commands);
      if (!command) return;
      event.preventDefault();
      if (event.repeat && !command.repeats) return;
      if (command.atOnce) command.run(this);
      else this.perform(command);
    });
  }
}
