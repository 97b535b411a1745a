// Selecting with the mouse or a finger.
import { targetOf } from "../view/linked_view.js";
import { selectAlignment } from "./commands.js";

export function listenToPointer(editor, { words, graph }) {
  let dragging = false;
  const select = (change) => {
    change(editor.selection);
    editor.showSelection();
    editor.say("");
  };

  words.element.addEventListener("pointerdown", (event) => {
    const target = targetOf(event.target);
    if (event.button !== 0) return;
    dragging = Boolean(target?.tokens);
    if (dragging) select((selection) => selection.selectWord(target.tokens[0], { extend: event.shiftKey }));
    else if (target) select(() => selectAlignment(editor, target.alignment));
    else select((selection) => selection.clear());
  });
  words.element.addEventListener("pointerover", (event) => {
    const tokens = targetOf(event.target)?.tokens;
    if (dragging && event.buttons && tokens) select((selection) => selection.selectWord(tokens[0], { extend: true }));
  });
  window.addEventListener("pointerup", () => (dragging = false));

  graph.element.addEventListener("click", (event) => {
    const nodes = targetOf(event.target)?.nodes;
    if (nodes)
      select((selection) => selection.pickNode(nodes[0], { add: event.shiftKey || event.ctrlKey || event.metaKey }));
  });

  for (const { element } of [words, graph]) {
    element.addEventListener("dblclick", (event) => {
      if (event.shiftKey || !event.target.closest(".word, .span, .node")) return;
      editor.run(
        editor.selection.subjectNodes(editor.view).length && !event.target.matches(".bare") ? "concept" : "add",
      );
    });
  }
}
