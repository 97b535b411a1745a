// The user's links in one document: undo and redo, and saving them as drafts. No DOM.
import { ApiError, api, awaitsConnection } from "../api.js";
import { endsOf, isNode, linkKey, merged } from "./links.js";

const PAUSE_MS = 1500;
const RETRY_MS = 5000;

const sent = (end) => (isNode(end) ? { revision: end.revision, node: end.node } : end);

/** Equal for the same links on the same revisions of the graphs, at the same positions. */
const signature = (links) =>
  String(links.map((link) => [linkKey(link), endsOf(link).map((end) => [end.revision, end.position])]).sort());

export class LinkWork {
  #route;
  #listeners;
  #past = [];
  #future = [];
  /** The links that the server has. */
  #saved = [];
  #saving = Promise.resolve();
  #timer;
  links = this.#saved;
  /** What the API last said of the document's links, or null until it has. */
  status = null;

  /**
   * `onChange()` follows every change, `onMerge()` one that came from another tab, and `onRefusal(error)` an autosave
   * that was refused.
   */
  constructor(documentId, listeners) {
    this.#route = `documents/${documentId}/links/`;
    this.#listeners = listeners;
  }

  get isUnsaved() {
    return this.links !== this.#saved;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Take the server's links, on the graphs as they are now. Changes that it lacks are kept. */
  async load() {
    await this.#inTurn(async () => {
      const status = await api.get(this.#route);
      if (signature(status.links) === signature(this.#saved)) this.status = status;
      else this.#rebase(status);
    });
    this.#listeners.onChange();
  }

  /** Make these the links, as one step of undo. */
  change(links) {
    this.#past.push(this.links);
    this.#future = [];
    this.#set(links);
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /** Save with the API's `state`, `reopen` and `replaces`, after any save that is under way. */
  save(request) {
    clearTimeout(this.#timer);
    return this.#inTurn(() => this.#send(request)).finally(() => {
      this.#listeners.onChange();
      this.#plan(RETRY_MS);
    });
  }

  /** Save any changes as a draft now. */
  flush() {
    return this.save({ state: "draft", ifChanged: true });
  }

  #inTurn(task) {
    const outcome = this.#saving.then(task);
    this.#saving = outcome.catch(() => {});
    return outcome;
  }

  async #send(request) {
    if (request.ifChanged && !this.isUnsaved) return;
    const { links } = this;
    const body = {
      ...request,
      base: this.status.revision?.id ?? null,
      user: Number(document.body.dataset.user),
      links: links.map((link) => ({ ...link, source: sent(link.source), target: sent(link.target) })),
    };
    try {
      this.status = await api.post(this.#route, body);
      this.#saved = links;
    } catch (error) {
      if (error.body?.code !== "stale") throw error;
      this.#rebase(error.body.current);
      this.#listeners.onMerge();
      await this.#send(request);
    }
  }

  /** Undo would take back the other tab's work, or name nodes of graphs that have changed, so it starts afresh. */
  #rebase(status) {
    this.links = this.isUnsaved ? merged(this.#saved, this.links, status.links) : status.links;
    [this.status, this.#saved, this.#past, this.#future] = [status, status.links, [], []];
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.links);
    this.#set(from.pop());
  }

  #set(links) {
    this.links = links;
    this.#listeners.onChange();
    this.#plan(PAUSE_MS);
  }

  #plan(delay) {
    clearTimeout(this.#timer);
    if (!this.isUnsaved) return;
    const refused = (error) => {
      if (!(error instanceof ApiError)) throw error;
      if (awaitsConnection(error)) return;
      clearTimeout(this.#timer);
      this.#listeners.onRefusal(error);
    };
    this.#timer = setTimeout(() => this.flush().catch(refused), delay);
  }
}
