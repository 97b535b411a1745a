// The editor's controller: it runs commands one at a time on the session and the selection, and shows the outcome.
import { api } from "../api.js";
import { button, byId, fill, h, icon } from "../ui/dom.js";
import { explain, notice } from "../ui/notice.js";
import { count, placed, when } from "../ui/wording.js";
import { LinkedView, targetOf } from "../view/linked_view.js";
import { fragmentName, phrase, unalignedNodes } from "../view/links.js";
import { PenmanInput } from "../view/penman.js";
import { COMMAND_GROUPS, COMMANDS } from "./commands.js";
import { DraftStore } from "./drafts.js";
import { commandButton, fetchSentence, FILTERS, showHeading } from "./frame.js";
import { commandFor, keyName, showKeySheet } from "./keys.js";
import { listenToPointer } from "./pointer.js";
import { Selection } from "./selection.js";
import { Session } from "./session.js";
import { Refusal } from "./spans.js";

const TYPING_PAUSE_MS = 300;

export class Editor {
  selection = new Selection();
  session = null;
  #drafts = null;
  #queue = Promise.resolve();
  #resumed = false;
  #shownNotice = null;
  #penman = new PenmanInput({ placeholder: "(w / want-01 :ARG0 (b / boy))" });
  #textError = h("div", { class: "slot text-error" });
  #linked = new LinkedView({
    penman: this.#penman,
    belowWords: byId("tools"),
    belowPenman: this.#textError,
  });

  constructor(holder) {
    holder.prepend(this.#linked.element);
    this.#linked.element.inert = true;
    listenToPointer(this, this.#linked);
    this.#listenToCommands();
    this.#listenToText();
    window.addEventListener("pagehide", () => this.#drafts?.keep());
    window.addEventListener("beforeunload", (event) => this.#drafts?.isSafe === false && event.preventDefault());
  }

  get view() {
    return this.session.view;
  }

  get graph() {
    return this.#linked.graph;
  }

  async open(id) {
    const session = new Session(api, await fetchSentence(id), FILTERS);
    const drafts = new DraftStore(document.body.dataset.user, session);
    this.#resumed = await drafts.resume();
    [this.session, this.#drafts] = [session, drafts];
    this.selection.clear();
    this.#linked.element.inert = false;
    session.addEventListener("change", () => this.#render());
    this.#render();
    showHeading(session.sentence);
    this.say("");
  }

  /** Run a command after those before it, so that fast keys never overtake a slow answer. */
  run(id) {
    const command = COMMANDS[id];
    this.#enqueue(async () => {
      if (command.edits && !(await this.session.endTyping())) {
        this.#penman.goToFault();
        throw new Refusal("Fix the PENMAN first, or revert it.");
      }
      const message = await command.run(this);
      this.showSelection({ takeFocus: command.moves });
      this.say(message ?? "");
    });
  }

  /** Save in a state. By default a finished sentence stays finished, and any other is a draft. */
  async save(state = this.session.keptState) {
    const { session } = this;
    if (!this.view.penman) throw new Refusal("There is no graph to save yet.");
    if (!session.isChanged && session.sentence.revision.state === state) return "Already saved.";
    if (!(await session.save(state))) throw new Refusal("Not saved yet: choose between the two versions above.");
    showHeading(session.sentence);
    return state === "draft"
      ? "Saved as a draft. Mark it done when it is right."
      : "Saved as done. Retraining will learn from it.";
  }

  async go(direction) {
    if (this.session.isChanged) await this.save();
    const id = this.session.sentence[direction];
    if (!id)
      return `This is the ${direction === "next" ? "last" : "first"} sentence${FILTERS && " that fits the filter"}.`;
    await this.open(id);
  }

  async finishAndGoOn() {
    await this.save(this.session.isFinished ? undefined : "done");
    return this.go("next");
  }

  editText() {
    if (this.session.typing?.error) this.#penman.goToFault();
    else this.#penman.goToNode(this.selection.subjectNodes(this.view)[0]);
  }

  showKeys() {
    showKeySheet(COMMAND_GROUPS);
  }

  showSelection({ takeFocus = false } = {}) {
    const { tokens, nodes, cursor, head } = this.selection;
    const subject = this.selection.isAboutNodes
      ? { nodes: cursor === null ? nodes : [cursor] }
      : { tokens: head === null ? [] : [head] };
    if (takeFocus) this.#linked.focus(subject);
    this.#linked.select({ tokens, nodes });
    if (document.activeElement !== this.#penman.input) this.#linked.reveal(subject);
    const parts = [tokens.length > 0 && phrase(this.view, tokens), fragmentName(this.view, nodes)].filter(Boolean);
    byId("selected").textContent = parts.length
      ? `Selected: ${parts.join(" and ")}`
      : "Select words, pick nodes, then align.";
  }

  #enqueue(task) {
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

  #render() {
    const { session, view } = this;
    this.selection.keepTo(view);
    this.#penman.show(session.text, session.typing?.checked ? session.typing.error : null);
    this.#linked.show(view);
    this.showSelection();
    this.#renderTextError(session.typing?.error);
    this.#renderNotice();
    const unaligned = unalignedNodes(view).length;
    commandButton("unaligned").hidden = !unaligned;
    byId("unaligned").textContent = count(unaligned, "unaligned node");
    byId("unsaved").hidden = !session.isChanged;
    commandButton("undo").ariaDisabled = !session.canUndo;
    commandButton("redo").ariaDisabled = !session.canRedo;
    commandButton("done").hidden = session.isFinished;
    commandButton("reopen").hidden = !session.isFinished;
  }

  #renderTextError(error) {
    const text = error ? placed(error) : "";
    if (text === (this.#textError.dataset.text ?? "")) return;
    this.#textError.dataset.text = text;
    const actions = [
      button("Show", () => this.run("text"), "compact"),
      button("Revert", () => this.run("undo"), "compact"),
    ];
    fill(this.#textError, error && notice("bad", text, actions));
  }

  #renderNotice() {
    const { conflict, isChanged, sentence } = this.session;
    this.#resumed &&= isChanged;
    const cause = conflict ?? (this.#resumed ? this.session : sentence.error && !sentence.revision && sentence);
    if (cause === this.#shownNotice) return;
    this.#shownNotice = cause;
    if (conflict && document.fullscreenElement) document.exitFullscreen();
    if (conflict) fill(byId("notice"), this.#conflictNotice(conflict.revision));
    else if (this.#resumed)
      fill(
        byId("notice"),
        notice(
          "info",
          "Your unsaved changes to this sentence are back.",
          button("Discard them", () => this.session.discard(), "compact"),
        ),
      );
    else fill(byId("notice"), cause && notice("warn", `The parser gave no graph for this sentence: ${sentence.error}`));
  }

  #conflictNotice(revision) {
    const saveMine = () => {
      this.session.resolveConflict({ takeSaved: false });
      this.run("save");
    };
    const takeSaved = () => {
      this.session.resolveConflict({ takeSaved: true });
      showHeading(this.session.sentence);
      this.say("This is the newer revision. Undo brings yours back.");
    };
    const text = `A newer revision was saved elsewhere (${when(revision.created_at)}). Your changes are still here, and the history keeps every save.`;
    return notice(
      "warn",
      text,
      button("Save mine after it", saveMine, "compact"),
      button("Load the newer one", takeSaved, "compact"),
    );
  }

  #listenToCommands() {
    for (const control of document.querySelectorAll("[data-command]")) {
      const { id, keys, help } = COMMANDS[control.dataset.command];
      control.title = `${control.ariaLabel ?? help} (${keyName(keys[0])})`;
      if (control.closest("#tools")) control.append(h("kbd", { "aria-hidden": "true" }, keyName(keys[0])));
      control.addEventListener("click", () => this.run(id));
    }
    document.addEventListener("keydown", (event) => {
      const command = commandFor(event, Object.values(COMMANDS));
      if (!command) return;
      event.preventDefault();
      this.run(command.id);
    });
  }

  #listenToText() {
    const { input } = this.#penman;
    let timer;
    input.addEventListener("input", () => {
      this.session.type(input.value);
      clearTimeout(timer);
      timer = setTimeout(() => this.#enqueue(() => this.session.checkTyping()), TYPING_PAUSE_MS);
    });
    input.addEventListener("blur", () => {
      // Going to another window, perhaps to copy something, does not end the typing.
      if (document.activeElement !== input) this.#enqueue(() => this.session.endTyping());
    });
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      this.#linked.focus({ tokens: [this.selection.head ?? 0] });
    });
    document.addEventListener("selectionchange", () => {
      if (document.activeElement === input) this.#linked.attend(targetOf(this.#penman.mentionAtCaret()));
    });
  }
}
