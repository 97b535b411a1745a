// A sentence's revisions: look at any, and bring one back as an edit.
import { api } from "../api.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { attempt, emptyState, stateBadge } from "../ui/notice.js";
import { when } from "../ui/wording.js";
import { LinkedView } from "../view/linked_view.js";

function maker({ origin, author, version }) {
  if (origin === "model") return `Parsed by ${version?.label ?? "a model"}`;
  return `${origin === "import" ? "Imported" : "Saved"}${author ? ` by ${author}` : ""}`;
}

export async function showHistory(session, { canRestore = true } = {}) {
  const revisions = await api.get(`sentences/${session.sentence.id}/revisions/`);
  if (!revisions.length) {
    showSheet("History", emptyState("clock", "Nothing has been saved yet", "Each save adds a revision here."));
    return;
  }
  const linked = new LinkedView();
  const problem = h("div", { class: "slot" });
  let [wanted, shown] = [null, null];

  async function show(entry, revision) {
    wanted = revision;
    const { view } = await api.get(`revisions/${revision.id}/`);
    if (wanted !== revision) return;
    for (const each of entries) each.ariaCurrent = each === entry ? "true" : null;
    linked.show((shown = view));
  }

  const entries = revisions.map((revision, index) =>
    h(
      "button",
      { type: "button", class: "revision", onclick: () => attempt(problem, () => show(entries[index], revision)) },
      h("span", { class: "row" }, h("strong", {}, `Revision ${revisions.length - index}`), stateBadge(revision.state)),
      h("span", { class: "soft small" }, maker(revision)),
      h("span", { class: "soft small" }, when(revision.created_at)),
    ),
  );
  const restore = () => {
    if (!shown) return;
    dialog.close();
    session.commit(shown);
  };
  const foot = h("div", { class: "row" });
  if (canRestore) {
    const advice = h("span", { class: "soft small" }, "Restoring is an edit: undo it, or save it as a new revision.");
    fill(foot, advice, button("Restore this revision", restore, "primary push"));
  }
  const columns = h(
    "div",
    { class: "history" },
    h("div", { class: "revisions" }, entries),
    h("div", { class: "card" }, linked.element),
  );
  const dialog = showSheet("History", [columns, problem, foot]);
  dialog.classList.add("widest");
  entries[0].focus();
  entries[0].click();
}
