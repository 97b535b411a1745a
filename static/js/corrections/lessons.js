// In the editor: an untouched suggestion is brought up to date as it opens, and what lessons changed in it is marked.
import { api, followJob, isUnfinished, pause } from "../api.js";
import { quietly } from "../editor/background.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { edgeByKey, edgeInto, edgeKey, edgeName, nodeById, nodeName } from "../view/links.js";
import { listed, sentenceLink } from "./change.js";

const WAIT_SECONDS = 3;
const FRESH_FOR_MS = 60_000;

const isUntouched = (session) => session.sentence.revision?.state === "suggested" && !session.isUnsaved;

/** Whether a view still has a part as its lesson left it. */
const holds = (view, { node, edge, label }) =>
  edge ? Boolean(edgeByKey(view, edgeKey(edge))) : nodeById(view, node)?.label === label;

/** A new node brings its edges and its constants, which need no words of their own. */
function outermost(view, parts) {
  const nodes = new Set(parts.map((part) => part.node));
  const isHeld = (id) => nodeById(view, id).constant && nodes.has(edgeInto(view, id).source);
  return parts.filter(({ node, edge }) => (edge ? !nodes.has(edge.source) && !nodes.has(edge.target) : !isHeld(node)));
}

export class Lessons {
  #editor;
  #slot = byId("lessons");
  /** By session: the parts that lessons changed. */
  #taught = new WeakMap();
  /** The sessions whose newer suggestion came after they were shown. */
  #late = new WeakSet();
  /** The update of the sentence that may come next: `{id, time, standing}`. Any save outdates it. */
  #ahead = null;
  #shown = "";

  constructor(editor) {
    this.#editor = editor;
  }

  /** Call this before a session is shown. It holds that up for a few seconds at most, and never fails. */
  async open(session) {
    const { id, revision } = session.sentence;
    session.addEventListener("saved", this.#forgetAhead);
    if (isUntouched(session) && revision.version) {
      const ahead = this.#ahead?.id === id && Date.now() - this.#ahead.time < FRESH_FOR_MS && this.#ahead.standing;
      const updated = quietly(this.#takeIn(session, ahead || this.#update(id)));
      await Promise.race([updated, pause(WAIT_SECONDS * 1000 + 500)]);
    } else if (session.sentence.standing === "draft") {
      quietly(api.get(`sentences/${id}/suggestion/`).then((standing) => this.#note(session, standing)));
    }
  }

  /** Whoever only leafs through suggestions need not wait for each. */
  lookAhead({ sentence: { next, revision } }) {
    if (!next || revision?.origin !== "model") return;
    this.#ahead = { id: next, time: Date.now(), standing: quietly(this.#update(next)) };
  }

  show() {
    const { session, view, linked } = this.#editor;
    const parts = session.isFinished ? [] : (this.#taught.get(session) ?? []).filter((part) => holds(view, part));
    const marked = new Set(parts.map(({ node, edge }) => node ?? edgeKey(edge)));
    for (const element of linked.graph.element.querySelectorAll(".node, .edge"))
      element.classList.toggle("taught", marked.has(element.dataset.node ?? element.dataset.edge));
    const isLate = this.#late.has(session) && isUntouched(session);
    const shown = JSON.stringify([session.sentence.id, parts, isLate]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    fill(this.#slot, isLate ? this.#lateNotice() : parts.length > 0 && this.#taughtNotice(view, parts));
  }

  #forgetAhead = () => {
    this.#ahead = null;
  };

  /** Gives the API's standing of a suggestion. If a worker is still at it, `job` is what to wait for. */
  async #update(id) {
    const standing = await api.get(`sentences/${id}/suggestion/`);
    if (!standing.outdated) return standing;
    const job = await api.post(`sentences/${id}/suggestion/?wait=${WAIT_SECONDS}`);
    if (isUnfinished(job) && job.worker_alive) return { ...standing, job };
    // With no worker, a job for each sentence that is opened would only pile up.
    if (isUnfinished(job)) await api.post(`jobs/${job.id}/cancel/`);
    if (job.result?.revision !== standing.revision) this.#editor.sameMistake.recount();
    return job.result ?? standing;
  }

  async #takeIn(session, asked) {
    const standing = await asked;
    if (!standing) return;
    if (standing.job) {
      const ended = followJob(standing.job, () => {});
      quietly(ended.then(({ result }) => this.#takeIn(session, result)));
    }
    if (standing.revision !== session.sentence.revision.id) {
      const news = await session.saved.fetchNews();
      // A graph that is on the screen never changes by itself.
      if (session === this.#editor.session) this.#late.add(session);
      else session.catchUp(news);
    }
    this.#note(session, standing);
  }

  #note(session, { taught }) {
    this.#taught.set(session, taught);
    if (session === this.#editor.session) this.show();
  }

  #lateNotice() {
    const run = async ({ session }) => {
      this.#late.delete(session);
      session.catchUp(await session.saved.fetchNews());
      return "This is the newer suggestion.";
    };
    const use = button("Use it", () => this.#editor.perform({ own: true, run }), "compact");
    return notice("info", "There is a newer suggestion, which has learnt from the latest corrections.", use);
  }

  #taughtNotice(view, parts) {
    const { linked } = this.#editor;
    const chip = ({ node, edge }) => {
      const target = edge ? { edge: edgeKey(edge) } : { nodes: [node] };
      const attributes = {
        type: "button",
        class: "taught-part",
        onclick: () => this.#editor.perform({ moves: true, run: ({ selection }) => selection.selectOnly(target) }),
        onpointerenter: () => linked.attend(target),
        onpointerleave: () => linked.attend(null),
      };
      return h("button", attributes, edge ? edgeName(view, edgeByKey(view, target.edge)) : nodeName(view, node));
    };
    const groups = [...Map.groupBy(outermost(view, parts), (part) => part.sentence.id).values()].map((own, index) => [
      index > 0 && "; ",
      listed(own.map(chip)),
      " as in ",
      sentenceLink(own[0].sentence, { aside: true }),
    ]);
    return notice("info", ["Learnt from corrections: ", groups]);
  }
}
