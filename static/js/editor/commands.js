// Everything that the editor can do, in one table. The keys, the buttons, the menus and the "?" sheet are made from it.
import * as documents from "../documents/editor_actions.js";
import * as adding from "./actions/adding.js";
import * as aligning from "./actions/aligning.js";
import * as edges from "./actions/edges.js";
import * as finishing from "./actions/finishing.js";
import * as model from "./actions/model.js";
import * as nodes from "./actions/nodes.js";
import * as scheme from "./actions/scheme.js";
import * as selecting from "./actions/selecting.js";
import * as tokens from "./actions/tokens.js";
import { showHistory } from "./history.js";

/**
 * A command is `{id, keys, label, help, run(editor)}`; `run` may give a message for the status line. `label` is for its
 * button, and commands with the same `help` share a line of the sheet. `Mod` in a key is Ctrl or ⌘.
 * Its traits:
 * - `edits`: it waits for typed PENMAN to be valid.
 * - `moves`: it takes the focus to the selection.
 * - `asks`: it opens a field or a list, which the next keys are meant for.
 * - `concludes`: a command that stands typed in the box runs first.
 * - `own`: it is only for the sentence that was on the screen when it was given.
 * - `repeats`: a held key runs it again.
 * - `inText`: it also works while typing. `inEmptyBox`: it does in the command box, while that is empty.
 * - `onParts`: it leaves buttons their own keys.
 * - `atOnce`: it leaves the status line as it is.
 */
const command = (id, keys, label, help, run, traits = {}) => ({ id, keys: [keys].flat(), label, help, run, ...traits });

const all = (traits, commands) => commands.map((each) => ({ ...traits, ...each }));

const EDIT = { edits: true, moves: true };
const ASKS = { asks: true };
const OWN = { own: true };
const REPEATS = { repeats: true };
const TRAVELS = { edits: false, concludes: false, repeats: true, inEmptyBox: true };

const onEdgeOrNode = (onEdge, onNode) => (editor) => (editor.selection.kind === "edge" ? onEdge : onNode)(editor);

// prettier-ignore
export const COMMAND_GROUPS = {
  Select: all({ moves: true, repeats: true }, [
    command("word-left", "ArrowLeft", "", "Move through the words", selecting.moveWord(-1)),
    command("word-right", "ArrowRight", "", "Move through the words", selecting.moveWord(1)),
    command("more-left", "Shift+ArrowLeft", "", "Select more words", selecting.moveWord(-1, true)),
    command("more-right", "Shift+ArrowRight", "", "Select more words", selecting.moveWord(1, true)),
    command("first-word", "Home", "", "First or last word", selecting.moveWord(-Infinity)),
    command("last-word", "End", "", "First or last word", selecting.moveWord(Infinity)),
    command("node-up", "ArrowUp", "", "Move through the nodes or edges", selecting.moveInGraph(-1)),
    command("node-down", "ArrowDown", "", "Move through the nodes or edges", selecting.moveInGraph(1)),
    command("more-up", "Shift+ArrowUp", "", "Pick more nodes", selecting.moveInGraph(-1, true)),
    command("more-down", "Shift+ArrowDown", "", "Pick more nodes", selecting.moveInGraph(1, true)),
    command("keep", " ", "", "Keep this node picked, and move on", ({ selection }) => selection.toggleKept(), { onParts: true }),
    command("edges", "g", "", "From a node to its edge, and back", selecting.switchNodesAndEdges),
    command("whole-span", "Enter", "", "Select the whole span and its nodes", selecting.selectWholeSpan, { onParts: true }),
    command("warning", "w", "Next warning", "Go to the next warning", selecting.selectNextWarning),
    command("doubt", "q", "Next doubt", "Go to the model's next doubt", selecting.selectNextDoubt),
    command("unaligned", "u", "Next unaligned", "Pick the next unaligned node", selecting.pickNextUnaligned),
    command("clear", "Escape", "", "Select nothing", ({ selection }) => selection.clear()),
  ]),
  Words: all(EDIT, [
    command("align", "a", "Align", "Align words to nodes or an edge", aligning.align),
    command("remove", "x", "Unalign", "Remove the alignment", aligning.unalign),
    command("extend-left", "[", "Extend left", "Extend the span left or right", aligning.extend("left"), REPEATS),
    command("extend-right", "]", "Extend right", "Extend the span left or right", aligning.extend("right"), REPEATS),
    command("shrink-left", "{", "Shrink left", "Shrink it from the left or right", aligning.shrink("left"), REPEATS),
    command("shrink-right", "}", "Shrink right", "Shrink it from the left or right", aligning.shrink("right"), REPEATS),
    command("split", "s", "Split", "Split the selected words off", aligning.split),
    command("merge", "m", "Merge", "Merge the spans, or with the next", aligning.merge),
    command("split-token", "Shift+s", "Split the word", "Split a word into tokens", tokens.splitToken, ASKS),
    command("join-tokens", "Shift+j", "Join the words", "Join words into one token", tokens.joinTokens),
  ]),
  Nodes: all(EDIT, [
    command("concept", "c", "Change concept", "Change the concept or constant", onEdgeOrNode(edges.changeRole, nodes.changeConcept), ASKS),
    command("add", "n", "Add concept", "Add a concept or constant", adding.addConcept, ASKS),
    command("name", "Shift+n", "Named entity", "Make the words a named entity", adding.addName, ASKS),
    command("negate", "!", "Negate", "Add or remove :polarity -", nodes.toggleNegation),
    command("attributes", "Shift+a", "Attributes", "Set attributes, such as :mode or :aspect", scheme.setAttributes, ASKS),
    command("top", "t", "Make it the top", "Make it the top", nodes.setTop),
    command("add-top", "Shift+t", "Add above the top", "Add a concept above the top", adding.addTop, ASKS),
    command("merge-nodes", "Shift+m", "Merge nodes", "Merge it into another node", nodes.mergeNodes, ASKS),
    command("rename", "F2", "Rename the variable", "Rename the variable", nodes.renameVariable, ASKS),
    command("delete", ["Delete", "Backspace"], "Delete", "Delete the node or edge", onEdgeOrNode(edges.deleteEdge, nodes.deleteNode)),
  ]),
  Edges: all(EDIT, [
    command("link", "l", "Add edge", "Add an edge: a re-entrancy", edges.addEdge, ASKS),
    command("role", "r", "Change role", "Change the role", edges.changeRole, ASKS),
    command("reverse", "f", "Reverse", "Reverse the edge", edges.reverseEdge),
    command("move", "o", "Re-attach", "Re-attach either end", edges.moveEdge, ASKS),
    command("reify", "i", "Reify", "Reify an edge, de-reify a node", edges.reify),
    command("dereify", "Shift+i", "De-reify", "Reify an edge, de-reify a node", edges.dereify),
    command("keep-edge", "y", "Keep", "Keep the edge as yours, or let it go", edges.keepEdge),
  ]),
  "Help from the model": [
    command("alternatives", "v", "Alternatives", "Alternatives for the concept or role", model.offerAlternatives, { ...EDIT, ...ASKS }),
    command("redo-edges", "Shift+e", "Redo the edges", "Redo the edges, keeping yours", model.redoEdges, EDIT),
    command("same-mistake", "Shift+f", "Same mistake elsewhere", "Mend the same mistake elsewhere", ({ sameMistake }) => sameMistake.offer(), { edits: true, concludes: true }),
    command("read-back", "b", "Read it back", "Read it back in English", ({ readBack }) => readBack.toggle()),
  ],
  View: [
    command("command", "/", "", "Type a command", ({ commandBox }) => commandBox.open(), { atOnce: true }),
    command("command-here", ":", "", "Type a role and concept for this node", ({ commandBox }) => commandBox.openAtNode()),
    command("text", "e", "", "Edit the PENMAN text; Esc leaves it", ({ text }) => text.enter()),
    command("checks", "Shift+w", "Checks", "Show or hide the checks", ({ panels }) => panels.toggle("checks")),
    command("propbank", "p", "PropBank", "Look the word up in PropBank", ({ panels }) => panels.enter("propbank")),
    command("propose", "Shift+p", "Propose a roleset", "Propose a roleset", ({ panels }) => panels.propbank.propose(), { edits: true, ...ASKS }),
    command("guidelines", "F1", "Guidelines", "Show or hide the corpus's guidelines", ({ panels }) => panels.consultGuidelines(), { inText: true }),
    command("comments", "Shift+c", "Comments", "Comments", ({ panels }) => panels.enter("comments")),
    command("layout", "\\", "Switch the layout", "Graph, text or both", (editor) => editor.switchLayout()),
    command("zoom-in", ["+", "="], "", "Zoom in, zoom out, fit", ({ graph }) => graph.zoomIn(), REPEATS),
    command("zoom-out", "-", "", "Zoom in, zoom out, fit", ({ graph }) => graph.zoomOut(), REPEATS),
    command("fit", "0", "", "Zoom in, zoom out, fit", ({ graph }) => graph.viewport.fit()),
    command("help", "?", "", "This sheet", (editor) => editor.showKeys()),
  ],
  "In its document": all({ edits: true, concludes: true, own: true }, [
    command("reword", "Shift+u", "Mend the text…", "Mend the sentence's text", documents.reword),
    command("split-sentence", "Shift+b", "Split the sentence…", "Split it before the selected word", documents.split),
    command("join-sentences", "Shift+l", "Join with the next…", "Join it with the next sentence", documents.join),
    command("details", "Shift+o", "Speaker, paragraph, metadata…", "Speaker, paragraph, metadata", documents.editDetails),
    command("read", "Shift+v", "Read the document", "Read the document, and link its nodes", documents.read),
  ]),
  Sentence: all({ edits: true, concludes: true }, [
    command("undo", "Mod+z", "", "Undo", ({ session }) => session.undo(), TRAVELS),
    command("redo", ["Mod+Shift+z", "Mod+y"], "", "Redo", ({ session }) => session.redo(), TRAVELS),
    command("save", "Mod+s", "", "Save now", finishing.save, { inText: true }),
    command("done", "d", "", "Mark done", finishing.finish, OWN),
    command("done-next", "Mod+Enter", "Done and next", "Mark done and go on", finishing.finishAndGoOn, { inText: true, ...OWN }),
    command("review", "Shift+r", "Mark reviewed", "Mark reviewed", finishing.review, OWN),
    command("reopen", "Shift+d", "Back to draft", "Make it a draft again", finishing.reopen, OWN),
    command("skip", "Shift+x", "Skip and go on", "Skip it and go on", finishing.skipAndGoOn, OWN),
    command("previous", ["k", "PageUp"], "", "Previous or next sentence", (editor) => finishing.go(editor, "previous"), REPEATS),
    command("next", ["j", "PageDown"], "", "Previous or next sentence", (editor) => finishing.go(editor, "next"), REPEATS),
    command("queued", "Shift+q", "Next in my queue", "Next in your queue", finishing.goToQueued),
    command("history", "h", "", "History", (editor) => showHistory(editor.session.sentence, (view) => editor.restore(view)), { edits: false, concludes: false }),
  ]),
};

export const COMMANDS = Object.fromEntries(
  Object.values(COMMAND_GROUPS)
    .flat()
    .map((each) => [each.id, each]),
);
