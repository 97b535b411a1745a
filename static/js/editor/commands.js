// Everything that the editor can do, in one table. The keys, the buttons and the "?" sheet are all made from it.
import { fragmentName, isSpan, nodeName, nodeOrder, phrase, unalignedNodes } from "../view/links.js";
import { askForConcept, askForNewConcept } from "./concept_dialogs.js";
import { showHistory } from "./history.js";
import * as spans from "./spans.js";
import { Refusal } from "./spans.js";

function selectedSpans({ selection, view }) {
  const found = selection.spans(view);
  if (!found.length) throw new Refusal("Select a span first: a word with a concept under it.");
  return found;
}

function subjectNodes({ selection, view }) {
  const nodes = selection.subjectNodes(view);
  if (!nodes.length) throw new Refusal("Select a span or pick a node first.");
  return nodes;
}

/** A command that edits spans. It reports what it did, and any node that lost its words on the way. */
function spanEdit(verb, edit) {
  return (editor) => {
    const before = editor.view;
    const { alignments, span } = edit(editor);
    const view = { ...before, alignments };
    editor.selection.selectSpan(span);
    editor.session.commit(view);
    const freed = unalignedNodes(view).filter((id) => !unalignedNodes(before).includes(id));
    const result = `${verb} ${phrase(view, span.tokens)}${span.nodes.length ? ` → ${fragmentName(view, span.nodes)}` : ""}.`;
    return freed.length ? `${result} Now unaligned: ${fragmentName(view, freed)}.` : result;
  };
}

function alignSelection({ selection: { tokens, nodes }, view }) {
  if (!tokens.length) throw new Refusal("Select the words to align first.");
  if (nodes.length) return spans.align(view, tokens, nodes);
  const found = spans.spansWithTokens(view, tokens);
  if (!found.length) throw new Refusal(`Pick the nodes that ${phrase(view, tokens)} stands for, then align.`);
  return spans.confirm(view, found);
}

function splitSelection(editor) {
  const { selection, view } = editor;
  const [span] = [...spans.spansWithTokens(view, selection.tokens), ...selectedSpans(editor)];
  return spans.split(view, span, selection.tokens, selection.nodes);
}

const resize = (verb, edit, side) => spanEdit(verb, (editor) => edit(editor.view, selectedSpans(editor)[0], side));

async function changeConcept(editor) {
  const { session, view } = editor;
  const nodes = subjectNodes(editor);
  if (await askForConcept(view, nodes, (operations) => session.operate(operations))) {
    return session.view === view ? "" : `Changed to ${fragmentName(session.view, nodes)}.`;
  }
}

async function addConcept({ session, selection, view }) {
  const { tokens } = selection;
  if (!tokens.length) throw new Refusal("Select the words that the new concept stands for.");
  const add = async ({ label, role, parent }) => {
    if (parent) return session.operate([{ op: "add_node", parent, role, label, tokens }]);
    const variable = label.match(/^[a-z]/)?.[0] ?? "x";
    await session.replace({
      penman: `(${variable} / ${label})`,
      alignments: spans.align(view, tokens, [variable]).alignments,
    });
    return variable;
  };
  const node = await askForNewConcept(view, tokens, selection.nodes, add);
  if (!node) return "";
  selection.selectSpan({ tokens });
  return `Added ${phrase(view, tokens)} → ${nodeName(session.view, node)}.`;
}

async function deleteNode(editor) {
  const { session, view } = editor;
  const [node] = subjectNodes(editor);
  await session.operate([{ op: "delete_node", node }]);
  const others = view.nodes.length - session.view.nodes.length - 1;
  return `Deleted ${nodeName(view, node)}${others > 0 ? `, and ${others} more that hung on it` : ""}.`;
}

function pickNextUnaligned({ selection, view }) {
  const [order, unaligned] = [nodeOrder(view), unalignedNodes(view)];
  if (!unaligned.length) return "Every node is aligned.";
  selection.pickNode(unaligned.find((id) => order.indexOf(id) > order.indexOf(selection.cursor)) ?? unaligned[0]);
}

function selectWholeSpan(editor) {
  editor.selection.selectSpan(selectedSpans(editor)[0], { withNodes: true });
}

export function selectAlignment({ selection, view }, index) {
  const alignment = view.alignments[index];
  selection.selectSpan(alignment, { withNodes: isSpan(alignment) });
}

const moveWord =
  (step, extend) =>
  ({ selection, view }) =>
    selection.moveWord(view, step, { extend });
const moveNode =
  (step, add) =>
  ({ selection, view }) =>
    selection.moveNode(view, step, { add });

/**
 * A command is `{id, keys, help, run(editor)}`; `run` may give a message for the status line.
 * `Mod` in a key is Ctrl or ⌘. One that `edits` waits for typed PENMAN to be valid; one that `moves` takes the
 * focus to the selection; one marked `inText` also works while typing; `onParts` leaves buttons their own keys.
 * Commands with the same `help` share a line of the sheet.
 */
export const COMMAND_GROUPS = {
  Select: [
    { id: "word-left", keys: ["ArrowLeft"], help: "Move through the words", run: moveWord(-1) },
    { id: "word-right", keys: ["ArrowRight"], help: "Move through the words", run: moveWord(1) },
    { id: "more-left", keys: ["Shift+ArrowLeft"], help: "Select more words", run: moveWord(-1, true) },
    { id: "more-right", keys: ["Shift+ArrowRight"], help: "Select more words", run: moveWord(1, true) },
    { id: "first-word", keys: ["Home"], help: "First or last word", run: moveWord(-Infinity) },
    { id: "last-word", keys: ["End"], help: "First or last word", run: moveWord(Infinity) },
    { id: "node-up", keys: ["ArrowUp"], help: "Move through the nodes", run: moveNode(-1) },
    { id: "node-down", keys: ["ArrowDown"], help: "Move through the nodes", run: moveNode(1) },
    { id: "more-up", keys: ["Shift+ArrowUp"], help: "Pick more nodes", run: moveNode(-1, true) },
    { id: "more-down", keys: ["Shift+ArrowDown"], help: "Pick more nodes", run: moveNode(1, true) },
    {
      id: "keep",
      keys: [" "],
      help: "Keep this node picked, and move on",
      onParts: true,
      run: ({ selection }) => selection.toggleKept(),
    },
    {
      id: "whole-span",
      keys: ["Enter"],
      help: "Select the whole span and its nodes",
      onParts: true,
      run: selectWholeSpan,
    },
    { id: "unaligned", keys: ["u"], help: "Pick the next unaligned node", run: pickNextUnaligned },
    { id: "clear", keys: ["Escape"], help: "Select nothing", run: ({ selection }) => selection.clear() },
  ].map((command) => ({ ...command, moves: true })),
  Spans: [
    {
      id: "align",
      keys: ["a"],
      help: "Align words to nodes, or confirm a span",
      run: spanEdit("Aligned", alignSelection),
    },
    {
      id: "extend-left",
      keys: ["["],
      help: "Extend to the left or right",
      run: resize("Extended to", spans.extend, "left"),
    },
    {
      id: "extend-right",
      keys: ["]"],
      help: "Extend to the left or right",
      run: resize("Extended to", spans.extend, "right"),
    },
    {
      id: "shrink-left",
      keys: ["{"],
      help: "Shrink from the left or right",
      run: resize("Shrunk to", spans.shrink, "left"),
    },
    {
      id: "shrink-right",
      keys: ["}"],
      help: "Shrink from the left or right",
      run: resize("Shrunk to", spans.shrink, "right"),
    },
    { id: "split", keys: ["s"], help: "Split the selected words off", run: spanEdit("Split off", splitSelection) },
    {
      id: "merge",
      keys: ["m"],
      help: "Merge the selected spans, or with the next",
      run: spanEdit("Merged", (editor) => spans.merge(editor.view, selectedSpans(editor))),
    },
    {
      id: "remove",
      keys: ["x"],
      help: "Remove the span, keeping its nodes",
      run: spanEdit("Removed the span", (editor) => spans.remove(editor.view, selectedSpans(editor))),
    },
  ].map((command) => ({ ...command, edits: true, moves: true })),
  Graph: [
    { id: "concept", keys: ["c"], help: "Change the concept", edits: true, moves: true, run: changeConcept },
    { id: "add", keys: ["n"], help: "Add a concept for the selected words", edits: true, moves: true, run: addConcept },
    { id: "delete", keys: ["Delete", "Backspace"], help: "Delete the node", edits: true, moves: true, run: deleteNode },
    { id: "text", keys: ["e"], help: "Edit the PENMAN text; Esc leaves it", run: (editor) => editor.editText() },
    { id: "zoom-in", keys: ["+", "="], help: "Zoom in, zoom out, fit", run: ({ graph }) => graph.zoomIn() },
    { id: "zoom-out", keys: ["-"], help: "Zoom in, zoom out, fit", run: ({ graph }) => graph.zoomOut() },
    { id: "fit", keys: ["0"], help: "Zoom in, zoom out, fit", run: ({ graph }) => graph.viewport.fit() },
  ],
  Sentence: [
    { id: "undo", keys: ["Mod+z"], help: "Undo", run: ({ session }) => session.undo() },
    { id: "redo", keys: ["Mod+Shift+z", "Mod+y"], help: "Redo", run: ({ session }) => session.redo() },
    { id: "save", keys: ["Mod+s"], help: "Save", edits: true, inText: true, run: (editor) => editor.save() },
    { id: "done", keys: ["d"], help: "Mark done", edits: true, run: (editor) => editor.save("done") },
    {
      id: "reopen",
      keys: ["Shift+d"],
      help: "Make it a draft again",
      edits: true,
      run: (editor) => editor.save("draft"),
    },
    {
      id: "done-next",
      keys: ["Mod+Enter"],
      help: "Mark done and go to the next",
      edits: true,
      inText: true,
      run: (editor) => editor.finishAndGoOn(),
    },
    {
      id: "previous",
      keys: ["k", "PageUp"],
      help: "Previous or next sentence, saving first",
      edits: true,
      run: (editor) => editor.go("previous"),
    },
    {
      id: "next",
      keys: ["j", "PageDown"],
      help: "Previous or next sentence, saving first",
      edits: true,
      run: (editor) => editor.go("next"),
    },
    { id: "history", keys: ["h"], help: "Revision history", run: (editor) => showHistory(editor.session) },
    { id: "help", keys: ["?"], help: "This sheet", run: (editor) => editor.showKeys() },
  ],
};

export const COMMANDS = Object.fromEntries(
  Object.values(COMMAND_GROUPS)
    .flat()
    .map((command) => [command.id, command]),
);
