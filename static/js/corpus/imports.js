// A corpus's import reports, for its managers: those not yet dismissed stay on the page, and all can be opened again.
import { api, query } from "../api.js";
import { ask, showSheet } from "../ui/dialog.js";
import { button, fill, h, iconButton } from "../ui/dom.js";
import { attempt, emptyState } from "../ui/notice.js";
import { pager } from "../ui/pager.js";
import { count, when } from "../ui/wording.js";
import { importReport, sourceOf, summary } from "./report.js";

const MOST_UNREAD = 5;

const isBusy = ({ state }) => state === "running" || state === "undoing";

function askToUndo(report) {
  const { added, updated, outranked } = report.counts;
  const effects = [
    added > 0 && `removes the ${count(added, "sentence")} that it added`,
    (updated > 0 || outranked > 0) && "brings back the graphs that it replaced",
  ];
  const text = `This ${effects.filter(Boolean).join(", and ")}. A sentence that someone has worked on since stays as it is, and is listed.`;
  return ask({
    title: `Undo the import of ${report.names.join(", ") || "pasted text"}?`,
    fields: h("p", {}, report.undo ? "This tries again for the sentences that were left." : text),
    action: "Undo the import",
    danger: true,
    submit: () => api.post(`imports/${report.id}/undo/`),
  });
}

export class ImportReports {
  #route;
  #place;
  #follow;
  #slots = new Map();
  // An answer that was on its way during Dismiss must not bring the report back.
  #dismissed = new Set();

  /** `follow(job)` shows a job that a report has started, until it ends. */
  constructor(corpusId, place, follow) {
    [this.#route, this.#place, this.#follow] = [`corpora/${corpusId}/imports/`, place, follow];
  }

  async showUnread() {
    const { results } = await api.get(`${this.#route}${query({ unread: true, page_size: MOST_UNREAD })}`);
    const ids = new Set([...this.#slots.keys(), ...results.map(({ id }) => id).reverse()]);
    for (const id of ids) await this.#show(id);
  }

  /** Show the report that a job has ended in, in place of earlier ones that it has dismissed. False if it has none. */
  async showAfter(job) {
    const { results } = await api.get(this.#route);
    for (const { id, dismissed } of results) if (dismissed) this.#remove(id);
    const own = results.find((report) => report.job === job.id || report.undo_job === job.id);
    await this.showUnread();
    const id = own?.id ?? job.result?.import;
    if (job.kind === "undo-import") this.#dismissed.delete(id);
    if (id && !this.#slots.has(id)) await this.#show(id);
    return Boolean(id);
  }

  showList() {
    const content = h("div", { class: "table-frame" });
    const sheet = showSheet("Imports", content);
    const open = (id) =>
      attempt(content, async () => {
        this.#dismissed.delete(id);
        await this.#show(id);
        sheet.close();
        this.#slots.get(id)?.querySelector("button")?.focus();
      });
    const row = (report) =>
      h(
        "tr",
        {},
        h("td", { class: "main" }, sourceOf(report), h("p", { class: "soft small" }, summary(report))),
        h("td", { class: "brief optional" }, report.author),
        h("td", { class: "brief optional" }, when(report.created_at)),
        h("td", {}, !isBusy(report) && button("Open", () => open(report.id), "compact")),
      );
    const head = h(
      "tr",
      {},
      h("th", {}, "Import"),
      ["By", "When"].map((title) => h("th", { class: "optional" }, title)),
      h("th", {}, "Report"),
    );
    const load = (page) =>
      attempt(content, async () => {
        const answer = await api.get(`${this.#route}${query({ page, page_size: 10 })}`);
        const table = h("table", {}, h("thead", {}, head), h("tbody", {}, answer.results.map(row)));
        const none = emptyState("upload", "No imports yet", "Each import’s report is kept here, with its Undo.");
        fill(content, answer.count ? [table, pager(answer, load)] : none);
      });
    load(1);
  }

  async #show(id) {
    // A preview may have been discarded in another tab.
    const report = await api.get(`imports/${id}/`).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
    if (!report || isBusy(report) || this.#dismissed.has(id)) return this.#remove(id);
    if (!this.#slots.has(id)) this.#slots.set(id, this.#place.appendChild(h("div", { class: "stack tight slot" })));
    const trouble = h("div", { class: "slot" });
    const run = (act) => (control, body) =>
      attempt(
        trouble,
        async () => {
          const job = await act(body);
          if (job === false) return;
          this.#remove(id);
          if (job?.kind) this.#follow(job);
        },
        control,
      );
    const dismiss = run(async () => {
      await api.patch(`imports/${id}/`, { dismissed: true });
      this.#dismissed.add(id);
    });
    const actions = {
      confirm: run((body) => api.post(`imports/${id}/confirm/`, body)),
      discard: run(() => api.delete(`imports/${id}/`).catch((error) => error.status === 404 || Promise.reject(error))),
      undo: run(async () => (await askToUndo(report)) ?? false),
      dismiss: iconButton("close", "Dismiss", ({ currentTarget }) => dismiss(currentTarget)),
    };
    fill(this.#slots.get(id), importReport(report, actions), trouble);
  }

  #remove(id) {
    this.#slots.get(id)?.remove();
    this.#slots.delete(id);
  }
}
