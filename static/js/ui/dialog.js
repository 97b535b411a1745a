// Modal dialogs. The browser keeps the focus inside one, and gives it back afterwards.
import { button, h, iconButton } from "./dom.js";
import { onSubmit } from "./notice.js";

function open(title, content, look = "") {
  const close = iconButton("close", "Close", () => dialog.close());
  close.classList.add("push");
  const head = h("div", { class: "row dialog-head" }, h("h2", {}, title), close);
  const dialog = h("dialog", { class: look, "aria-label": title }, h("div", { class: "stack" }, head, content));
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export const showSheet = (title, content, look = "large") => open(title, content, look);

/**
 * Ask with a form. `submit(values)` does the work; if a request fails, the dialog shows why and stays open.
 * Gives what `submit` gave, or null if the user cancelled.
 */
export function ask({ title, fields, action, danger = false, look, submit }) {
  return new Promise((resolve) => {
    const problem = h("div", { class: "slot" });
    const cancel = button("Cancel", () => dialog.close(), "push");
    const confirm = h("button", { type: "submit", class: `button ${danger ? "danger" : "primary"}` }, action);
    const form = h(
      "form",
      { class: "stack", autocomplete: "off" },
      fields,
      problem,
      h("div", { class: "row" }, cancel, confirm),
    );
    const dialog = open(title, form, look);
    const first = form.querySelector("[autofocus]") ?? form.querySelector("input") ?? cancel;
    first.focus();
    first.select?.();
    // Closing the dialog does not call back a request that is on its way, so its outcome is still given.
    let sent = null;
    dialog.addEventListener("close", () => Promise.allSettled([sent]).then(([{ value }]) => resolve(value ?? null)));
    onSubmit(form, problem, async () => {
      sent = Promise.resolve(submit(Object.fromEntries(new FormData(form)))).then((result) => result ?? true);
      const result = await sent;
      dialog.close();
      resolve(result);
    });
  });
}
