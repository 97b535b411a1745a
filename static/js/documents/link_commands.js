// Everything that the reading view's keys and buttons do, in one table, as the editor has its own.
import { showLinkHistory } from "./link_versions.js";

/** A command that `edits` is not for viewers. `Mod` in a key is Ctrl or ⌘. */
const command = (id, keys, help, run, traits = {}) => ({ id, keys: [keys].flat(), help, run, ...traits });

const EDITS = { edits: true };

/**
 * A verb begins a link from the chosen node. `question(name, menu)` says what is asked for. The chosen node is the
 * link's target, as in UMR, but for an implicit role, which it `has`.
 */
const verb = (id, key, label, link) => command(id, key, label, (linker) => linker.ask(link), { label, edits: true });

const coreference = (relations, words) => ({
  group: "coreference",
  relations,
  question: (name, menu) => [name, "is", menu || words, "…"],
});

export const VERBS = [
  verb("entity", "e", "Same entity", coreference([":same-entity"], "the same entity as")),
  verb("event", "v", "Same event", coreference([":same-event"], "the same event as")),
  verb("subset", "s", "Subset", coreference([":subset-of", ":part-of"])),
  verb("implicit", "i", "Implicit role", {
    group: "implicit",
    has: true,
    question: (name, menu) => ["The unspoken", menu, "of", name, "is …"],
  }),
  verb("temporal", "t", "Temporal", { group: "temporal", question: (name, menu) => [name, "is", menu, "…"] }),
  verb("modal", "m", "Modal", { group: "modal", question: (name, menu) => [name, "is", menu, "for …"] }),
];

const DIGITS = [..."123456789"];

export const COMMAND_GROUPS = {
  Move: [
    command("left", "ArrowLeft", "Previous or next node", (linker) => linker.step(-1)),
    command("right", "ArrowRight", "Previous or next node", (linker) => linker.step(1)),
    command("up", ["ArrowUp", "k"], "Previous or next sentence", (linker) => linker.stepSentence(-1)),
    command("down", ["ArrowDown", "j"], "Previous or next sentence", (linker) => linker.stepSentence(1)),
    command("earlier", "Shift+n", "Previous or next mention in the chain", (linker) => linker.stepChain(-1)),
    command("later", "n", "Previous or next mention in the chain", (linker) => linker.stepChain(1)),
    command("open", "o", "Open the sentence in the editor", (linker) => linker.openSentence()),
    command("cancel", "Escape", "Cancel, or choose nothing", (linker) => linker.cancel()),
  ],
  "Begin a link": VERBS,
  "End it": [
    command("answer", ["Enter", " "], "At this node", (linker) => linker.confirm(), { onParts: true }),
    command("constant", DIGITS, "At a constant, by its number", (linker, key) => linker.answerConstant(key - 1), EDITS),
    command("relation", "r", "Choose the next relation", (linker) => linker.nextRelation(), EDITS),
  ],
  Links: [
    command(
      "detach",
      ["x", "Delete", "Backspace"],
      "Take the node out of its chain",
      (linker) => linker.detach(),
      EDITS,
    ),
    command("flagged", "f", "Re-attach a flagged node", (linker) => linker.askToReattach(), EDITS),
    command("undo", "Mod+z", "Undo", ({ work }) => work.undo(), EDITS),
    command("redo", ["Mod+Shift+z", "Mod+y"], "Redo", ({ work }) => work.redo(), EDITS),
    command("done", "d", "Mark the links done", (linker) => linker.finish(linker.finishingState), EDITS),
    command("review", "Shift+r", "Mark them reviewed", (linker) => linker.finish("reviewed"), EDITS),
    command("reopen", "Shift+d", "Make them a draft again", (linker) => linker.finish("draft"), EDITS),
    command("compare", "c", "Compare two versions", (linker) => linker.compare()),
    command("history", "h", "History", (linker) => linker.work.flush().then(() => showLinkHistory(linker))),
    command("help", "?", "This sheet", (linker) => linker.showKeys()),
  ],
};
