// Selecting with the mouse or a finger, and dragging one part of the graph to another.
import { h } from "../ui/dom.js";
import { targetOf } from "../view/linked_view.js";
import { moveEdge } from "./actions/edges.js";
import { selectAlignment } from "./actions/selecting.js";
import { COMMANDS } from "./commands.js";

const DRAG_THRESHOLD = 8;

export function listenToPointer(editor, { words, graph }) {
  let sweeping = false;
  const select = (change) => editor.select(change);

  words.element.addEventListener("pointerdown", (event) => {
    const target = targetOf(event.target);
    if (event.button !== 0) return;
    sweeping = Boolean(target?.tokens);
    if (sweeping) select((selection) => selection.selectWord(target.tokens[0], { extend: event.shiftKey }));
    else if (target) select(() => selectAlignment(editor, target.alignment));
    else select((selection) => selection.clear());
  });
  words.element.addEventListener("pointerover", (event) => {
    const tokens = targetOf(event.target)?.tokens;
    if (sweeping && event.buttons && tokens) select((selection) => selection.selectWord(tokens[0], { extend: true }));
  });
  window.addEventListener("pointerup", () => (sweeping = false));

  graph.element.addEventListener("click", (event) => {
    const target = targetOf(event.target);
    if (target) editor.pick(target, { add: event.shiftKey || event.ctrlKey || event.metaKey });
  });
  graph.element.addEventListener("pointerdown", (event) => dragPart(editor, event), { capture: true });

  for (const { element } of [words, graph]) {
    element.addEventListener("dblclick", (event) => {
      if (event.shiftKey || !targetOf(event.target)) return;
      const run = ({ selection, view }) =>
        COMMANDS[selection.kind === "words" && !selection.spans(view).length ? "add" : "concept"].run(editor);
      editor.perform({ ...COMMANDS.concept, run });
    });
  }
}

/** Draw a line from a node or an edge to the pointer. A finger pans the graph instead. */
function dragPart(editor, down) {
  const from = targetOf(down.target);
  if (!from || down.button !== 0 || down.pointerType === "touch") return;
  down.stopPropagation();
  const line = h("div", { class: "drag-line" });
  const dragging = new AbortController();
  const listen = (type, listener) => window.addEventListener(type, listener, { signal: dragging.signal });
  dragging.signal.addEventListener("abort", () => line.remove());
  listen("pointermove", ({ clientX, clientY }) => {
    const [x, y] = [clientX - down.clientX, clientY - down.clientY];
    if (!line.isConnected && Math.hypot(x, y) < DRAG_THRESHOLD) return;
    editor.linked.element.append(line);
    const place = { left: `${down.clientX}px`, top: `${down.clientY}px` };
    Object.assign(line.style, place, { width: `${Math.hypot(x, y)}px`, rotate: `${Math.atan2(y, x)}rad` });
  });
  listen("pointerup", ({ target }) => {
    if (line.isConnected) drop(editor, from, targetOf(target) ?? {});
    dragging.abort();
  });
  for (const type of ["pointercancel", "keydown"]) listen(type, () => dragging.abort());
}

/** Onto a word, align. A node onto a node adds an edge, and an edge onto a node hangs it there. */
function drop(editor, from, { tokens, nodes }) {
  if (tokens) {
    const words = (selection) => (selection.tokens.includes(tokens[0]) ? selection.tokens : tokens);
    editor.select((selection) => selection.selectSpan({ tokens: words(selection) }));
    editor.pick(from);
    editor.run("align");
  } else if (nodes && nodes[0] !== from.nodes?.[0]) {
    editor.select((selection) => selection.selectOnly(from));
    if (from.edge) return editor.perform({ edits: true, moves: true, run: () => moveEdge(editor, nodes[0]) });
    editor.pick({ nodes }, { add: true });
    editor.run("link");
  }
}
