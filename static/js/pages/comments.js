import { pagedList } from "../team/paged_list.js";
import { atLeast } from "../team/roles.js";
import { threadElement } from "../team/thread.js";
import { byId, fill, h } from "../ui/dom.js";
import { attempt, emptyState } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const { corpus: id, role } = byId("corpus").dataset;
const NOTHING = { false: "No open comments", true: "No resolved comments", "": "No comments yet" };

function entry(thread) {
  const { position, text } = thread.sentence;
  const onChange = (changed) => changed || attempt(byId("status"), load);
  return h(
    "div",
    { class: "commented" },
    h("a", { href: thread.url }, h("span", { class: "soft small" }, `Sentence ${position}`), h("span", {}, text)),
    threadElement(thread, { mayWrite: atLeast(role, "annotator"), onChange }),
  );
}

function show({ results, count: total }) {
  const advice = "Open a sentence to ask about it, or to note a hard case. Its thread is then listed here.";
  byId("matches").textContent = count(total, "thread");
  fill(byId("threads"), total ? results.map(entry) : emptyState("speech", NOTHING[byId("resolved").value], advice));
}

const load = pagedList(`corpora/${id}/comments/`, { filters: () => ({ resolved: byId("resolved").value }), show });
byId("resolved").addEventListener("change", () => attempt(byId("status"), () => load(1)));
window.addEventListener("pageshow", () => attempt(byId("status"), load));
