// Playing a key press that was held back. A browser acts only on real presses, so its part is done here.

const STOPS = "a[href], button, input, select, summary, textarea, [tabindex]";

/** Whether text can be typed into an element. The field of a dialog that has just closed may still have the focus. */
export const isField = (element) => element.matches("input, textarea") && element.checkVisibility();

/** Whether a key press types something. Windows reports AltGr as Ctrl with Alt. */
export const isCharacter = ({ key, ctrlKey, metaKey, altKey }) =>
  Array.from(key).length === 1 && !metaKey && (!ctrlKey || altKey);

/** Unlike setting the value, this fires "input" and keeps the field's own undo history. */
export function insertText(text) {
  if (isField(document.activeElement)) document.execCommand("insertText", false, text);
}

/** Press a key again, wherever the focus is now. */
export function replayKey(pressed) {
  const target = document.activeElement.closest("dialog:not([open])") ? document.body : document.activeElement;
  const event = new KeyboardEvent("keydown", pressed);
  if (!target.dispatchEvent(event)) return;
  const { key, shiftKey } = event;
  if ((event.ctrlKey || event.metaKey) && !isCharacter(event)) {
    if (key === "a" && isField(target)) target.select();
  } else if (key === "Escape") document.querySelector("dialog[open]")?.close();
  else if (key === "Tab") moveFocus(target, shiftKey ? -1 : 1);
  else if (isField(target)) typeInto(target, event);
  else if (target.matches("select")) moveChoice(target, key);
  else if ((key === "Enter" || key === " ") && target.matches("a, button, summary")) target.click();
}

function moveFocus(from, step) {
  // A Tab that found nothing to complete must not send the letters after it out of the text, to run as commands.
  if (step > 0 && from.matches("textarea[aria-autocomplete]")) return;
  const all = [...(from.closest("dialog") ?? document).querySelectorAll(STOPS)];
  const stops = all.filter((each) => each === from || (each.tabIndex >= 0 && !each.disabled && each.checkVisibility()));
  const next = stops.at((stops.indexOf(from) + step) % stops.length);
  next.focus();
  if (next.matches("input")) next.select();
}

function moveChoice(select, key) {
  const { selectedIndex: index, length } = select;
  const next = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: length - 1 }[key];
  if (next >= 0 && next < length) select.selectedIndex = next;
}

function typeInto(field, event) {
  const { key } = event;
  if (isCharacter(event)) insertText(key);
  else if (key === "Backspace") document.execCommand("delete");
  else if (key === "Delete") document.execCommand("forwardDelete");
  else if (key !== "Enter") moveCaret(field, event);
  else if (field.matches("textarea")) insertText("\n");
  else field.form?.requestSubmit();
}

function moveCaret(field, { key, shiftKey }) {
  const { value, selectionStart: start, selectionEnd: end } = field;
  const [anchor, caret] = field.selectionDirection === "backward" ? [end, start] : [start, end];
  const lineStart = (index) => value.slice(0, index).lastIndexOf("\n") + 1;
  const lineEnd = (index) => `${value}\n`.indexOf("\n", index);
  const inLineOf = (index) => Math.min(lineStart(index) + caret - lineStart(caret), lineEnd(index));
  const collapses = start < end && !shiftKey;
  const place = {
    ArrowLeft: () => (collapses ? start : caret - (Array.from(value.slice(0, caret)).at(-1)?.length ?? 0)),
    ArrowRight: () => (collapses ? end : caret + (Array.from(value.slice(caret))[0]?.length ?? 0)),
    ArrowUp: () => (lineStart(caret) > 0 ? inLineOf(lineStart(caret) - 1) : 0),
    ArrowDown: () => (lineEnd(caret) < value.length ? inLineOf(lineEnd(caret) + 1) : value.length),
    Home: () => lineStart(caret),
    End: () => lineEnd(caret),
  }[key]?.();
  if (place === undefined) return;
  const from = shiftKey ? anchor : place;
  field.setSelectionRange(Math.min(from, place), Math.max(from, place), place < from ? "backward" : "forward");
}
