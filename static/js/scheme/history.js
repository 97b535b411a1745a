// The list of a scheme's or of the guidelines' revisions.
import { api, query } from "../api.js";
import { table } from "../team/table.js";
import { showSheet } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { attempt, emptyState } from "../ui/notice.js";
import { pager } from "../ui/pager.js";
import { when } from "../ui/wording.js";

/** `choose(revision, latest)` is run, under the name `action`, for an earlier revision. The list then closes. */
export function showRevisions(route, { action, choose }) {
  const [content, problem] = [h("div", { class: "table-frame" }), h("div", { class: "slot" })];
  const sheet = showSheet("History", [problem, content]);
  let latest = null;
  const chosen = async (revision) => {
    await choose(revision, latest);
    sheet.close();
  };
  const control = (revision) =>
    choose &&
    revision.id !== latest.id &&
    button(action, ({ currentTarget }) => attempt(problem, () => chosen(revision), currentTarget), "compact");
  const columns = [
    { title: "When", look: "brief", cell: ({ created_at }) => when(created_at) },
    { title: "By", look: "brief", cell: ({ author }) => author },
    { title: "Change", look: "main", cell: ({ summary }) => summary ?? "Edited" },
    { title: "Actions", unseen: true, cell: control },
  ];
  const load = (page) =>
    attempt(problem, async () => {
      const answer = await api.get(`${route}${query({ page, page_size: 10 })}`);
      latest ??= answer.results[0];
      const none = emptyState("clock", "No changes yet", "Each change is kept here.");
      fill(content, answer.count ? [table(columns, answer.results), pager(answer, load)] : none);
    });
  load(1);
}
