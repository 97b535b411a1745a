// One thread of comments, and the box that a comment is written in.
import { api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { button, fill, h, icon, iconButton, submitOnControlEnter } from "../ui/dom.js";
import { attempt, badge, onSubmit } from "../ui/notice.js";
import { tabStorage } from "../ui/storage.js";
import { count, when } from "../ui/wording.js";
import { discard, randomKey } from "./requests.js";
import { listed } from "./status.js";

const unsentKey = (sentenceId, thread) => `comment.${document.body.dataset.user}.${sentenceId}.${thread}`;

/**
 * A form for a new thread or a reply. What is typed but not sent is still there when the user comes back.
 * With `onClose`, Esc closes it and keeps the text for next time, and Cancel closes it and drops the text.
 */
export function commentForm(sentenceId, thread, onSent, onClose = null) {
  const key = unsentKey(sentenceId, thread);
  const [label, placeholder] = thread ? ["Reply", "Reply"] : ["New comment", "Ask a question, or note a hard case"];
  const input = h("textarea", { "aria-label": label, placeholder, rows: 2, required: true }, tabStorage.get(key));
  const problem = h("div", { class: "slot" });
  const drop = () => {
    tabStorage.remove(key);
    onClose();
  };
  const cancel = onClose && button("Cancel", drop, "quiet compact push");
  const look = `button compact${cancel ? "" : " push"}`;
  const send = h("button", { type: "submit", class: look }, thread ? "Send the reply" : "Comment");
  const buttons = h("div", { class: "row" }, cancel, send);
  const form = h("form", { class: "comment-form stack tight" }, input, problem, buttons);
  input.addEventListener("input", () => tabStorage.set(key, input.value));
  submitOnControlEnter(form);
  // The page around it has keys of its own.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || onClose) event.stopPropagation();
    if (event.key === "Escape" && !event.isComposing) onClose?.();
  });
  let sendingKey = randomKey();
  onSubmit(form, problem, async () => {
    const text = input.value;
    const sent = await api.post(`sentences/${sentenceId}/comments/`, { text, thread, key: sendingKey });
    sendingKey = randomKey();
    // What was typed while it was on its way is the start of the next comment.
    if (input.value.startsWith(text)) input.value = input.value.slice(text.length).trimStart();
    if (input.value) tabStorage.set(key, input.value);
    else tabStorage.remove(key);
    await onSent(sent);
  });
  return form;
}

function askToDelete({ id, replies = [] }) {
  const also = replies.length ? `, with its ${count(replies.length, "reply", "replies")}` : "";
  return ask({
    title: "Delete this comment?",
    fields: h("p", {}, `It is deleted for everyone${also}. This cannot be undone.`),
    action: "Delete the comment",
    danger: true,
    submit: () => discard(`comments/${id}/`),
  });
}

/** A thread that keeps itself up to date. `onChange(thread)` follows each change, with null once it is deleted. */
export function threadElement(first, { mayWrite, onChange }) {
  const element = h("div", { class: "thread", tabindex: -1 });
  const problem = h("div", { class: "slot" });

  function changed(thread) {
    if (thread) {
      show(thread);
      element.focus({ preventScroll: true });
    }
    onChange(thread);
  }

  function comment(thread, each) {
    const remaining = each === thread ? null : { ...thread, replies: thread.replies.filter((reply) => reply !== each) };
    const remove = async () => (await askToDelete(each)) && changed(remaining);
    const head = h(
      "div",
      { class: "row comment-head" },
      h("strong", {}, each.author),
      h("a", { class: "soft small", href: each.url }, h("time", { datetime: each.created_at }, when(each.created_at))),
      each === thread && thread.resolved && badge({ label: "Resolved", icon: "check", tone: "good" }),
      each.removable && iconButton("bin", `Delete this comment by ${each.author}`, remove),
    );
    return h("div", { class: "comment", id: `comment-${each.id}` }, head, h("p", {}, each.text));
  }

  function show(thread) {
    const reply = () => {
      const close = () => {
        form.replaceWith(actions);
        actions.querySelector("button").focus();
      };
      const form = commentForm(thread.sentence.id, thread.id, changed, close);
      actions.replaceWith(form);
      form.querySelector("textarea").focus();
    };
    const resolve = () =>
      attempt(problem, async () => changed(await api.patch(`comments/${thread.id}/`, { resolved: !thread.resolved })));
    const actions = h(
      "div",
      { class: "row thread-actions" },
      button([icon("speech"), "Reply"], reply, "quiet compact"),
      button(thread.resolved ? "Reopen" : [icon("check"), "Resolve"], resolve, "quiet compact"),
    );
    const unseen = `Hidden from ${listed(thread.hidden_from)} until the blind lifts`;
    fill(problem);
    fill(
      element,
      [thread, ...thread.replies].map((each) => comment(thread, each)),
      thread.hidden_from.length > 0 && h("p", { class: "soft small thread-blind" }, icon("blind"), unseen),
      problem,
      mayWrite && actions,
    );
  }

  show(first);
  return element;
}
