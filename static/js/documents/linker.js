// The reading view's controller: the chosen node, the link that is being drawn, and what the keys and the mouse do.
import { quietly } from "../editor/background.js";
import { commandFor, keySections } from "../editor/keys.js";
import { atLeast } from "../team/roles.js";
import { teamBadges } from "../team/status.js";
import { ask, showSheet } from "../ui/dialog.js";
import { byId, fill, h } from "../ui/dom.js";
import { attempt, badge, explain, notice, stateBadge } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { COMMAND_GROUPS, VERBS } from "./link_commands.js";
import { LinkPanel, nameOf } from "./link_panel.js";
import { LinkComparison } from "./link_versions.js";
import { LinkWork } from "./link_work.js";
import * as links from "./links.js";
import { editorAddress } from "./text.js";

const { endKey } = links;
const MOUSE =
  "With the mouse: click a word to choose its node, and again for another node on the same words. Press a button " +
  "in the panel, then click the other node. Drag one word to another to put them in one chain.";

const control = (id) => document.querySelector(`[data-command="${id}"]`);

export class Linker {
  verbs = VERBS;
  chains = [];
  /** The link that is being drawn: `{node, question, relation, relations, constants, finish(end, relation)}`. */
  asking = null;
  #chosenKey = null;
  #written = {};
  #lastRelations = new Map();
  #panel = new LinkPanel(this);
  #comparison = new LinkComparison(this);
  #turnTo;
  #role;

  /** `turnTo(position)` loads the page that has a sentence. `more` are the page's own commands, without keys. */
  constructor({ documentId, role, text, turnTo, more }) {
    this.documentId = documentId;
    this.text = text;
    this.mayEdit = atLeast(role, "annotator");
    this.#role = role;
    this.#turnTo = turnTo;
    this.work = new LinkWork(documentId, {
      onChange: () => this.render(),
      onMerge: () => {
        this.say("These links were saved in another tab too. You now have the changes of both.");
        // That tab may have changed the graphs as well.
        quietly(turnTo(text.sentences[0].position));
      },
      onRefusal: (error) => fill(byId("status"), notice("bad", `Your links are not saved: ${explain(error)}`)),
    });
    const commands = [...Object.values(COMMAND_GROUPS).flat(), ...more.map((each) => ({ keys: [], ...each }))];
    this.#listen(commands.filter(({ edits }) => this.mayEdit || !edits));
  }

  get chosen() {
    return this.text.node(this.#chosenKey);
  }

  /** Whoever is adjudicating finishes by reviewing. */
  get finishingState() {
    const { standing, blind, assigned } = this.work.status;
    const adjudicates = this.#comparison.isOpen && !blind && !assigned && this.#people > 1;
    return atLeast(this.#role, "reviewer") && (adjudicates || standing === "reviewed") ? "reviewed" : "done";
  }

  get #people() {
    return this.work.status.versions.filter(({ annotator }) => annotator).length;
  }

  say(message) {
    byId("outcome").textContent = message;
  }

  change(changed, message) {
    this.asking = null;
    this.work.change(changed);
    this.say(message);
  }

  choose(node) {
    this.#chosenKey = node && endKey(node);
    this.render();
    this.text.focus();
  }

  async goTo(end) {
    if (!this.text.node(endKey(end))) await attempt(byId("status"), () => this.#turnTo(end.position));
    this.choose(end);
  }

  step(by) {
    const { nodes } = this.text;
    this.choose(this.chosen ? (nodes[nodes.indexOf(this.chosen) + by] ?? this.chosen) : nodes[0]);
  }

  stepSentence(by) {
    const { chosen } = this;
    const firsts = this.text.nodes.filter((node, index, all) => node.sentence !== all[index - 1]?.sentence);
    const here = firsts.findIndex(({ sentence }) => sentence === chosen?.sentence);
    this.choose(chosen ? (firsts[here + by] ?? chosen) : firsts[0]);
  }

  stepChain(by) {
    const chain = this.chosen && links.chainWith(this.chains, this.chosen)?.filter(({ lost }) => !lost);
    if (!chain) return this.say("Choose a node that is in a chain first.");
    return this.goTo(chain.at((chain.findIndex((end) => endKey(end) === this.#chosenKey) + by) % chain.length));
  }

  async openSentence() {
    if (!this.chosen) return this.say("Choose a node first.");
    await this.work.flush();
    location.assign(editorAddress({ id: this.chosen.sentence, document: this.documentId }));
  }

  cancel() {
    const node = this.asking?.node;
    this.asking = null;
    this.say("");
    this.choose(node && !node.lost ? node : null);
  }

  ask({ group, question, has, relations = this.work.status.relations[group] }) {
    const node = this.asking && !this.asking.node.lost ? this.asking.node : this.chosen;
    if (!node) return this.say("Choose a node first.");
    const finish = (end, relation) => {
      this.#lastRelations.set(relations[0], relation);
      this.add({ group, relation, source: has ? node : end, target: has ? end : node });
      this.choose(node);
    };
    const relation = this.#lastRelations.get(relations[0]) ?? relations[0];
    this.asking = { node, question, relation, relations, constants: this.work.status.constants[group], finish };
    this.say("");
    this.choose(this.chosen ?? node);
  }

  askToReattach(lost = links.lostEnds(this.work.links)[0]) {
    if (!lost) return this.say("No link is flagged.");
    const finish = (node) => {
      this.change(links.reattached(this.work.links, lost, node), `The links of “${nameOf(lost)}” are re-attached.`);
      this.choose(node);
    };
    this.asking = { node: lost, question: (name) => [name, "is now …"], relations: [], constants: [], finish };
    this.choose(this.text.nodes.find(({ sentence }) => sentence === lost.sentence) ?? this.chosen);
  }

  setRelation(relation) {
    this.asking.relation = relation;
    this.choose(this.chosen);
  }

  nextRelation() {
    const { relations, relation } = this.asking ?? { relations: [] };
    if (relations.length) this.setRelation(relations[(relations.indexOf(relation) + 1) % relations.length]);
  }

  answer(end) {
    if (endKey(end) === endKey(this.asking.node)) return this.say("A link needs another node.");
    this.asking.finish(end, this.asking.relation);
  }

  answerConstant(index) {
    if (this.asking?.constants[index]) this.answer(this.asking.constants[index]);
  }

  confirm() {
    if (this.asking && this.chosen) this.answer(this.chosen);
    else if (!this.chosen) this.choose(this.text.nodeAt(document.activeElement));
  }

  add(link) {
    const words = `“${nameOf(link.source)}” ${link.relation} “${nameOf(link.target)}”`;
    if (!links.holds(this.work.links, link))
      return this.change(links.withLink(this.work.links, link), `Linked: ${words}.`);
    this.asking = null;
    this.say(`Already linked: ${words}.`);
  }

  remove(link) {
    this.change(links.without(this.work.links, link), "Removed the link.");
  }

  detach() {
    const { chosen } = this;
    if (!chosen || !links.chainWith(this.chains, chosen)) return this.say("Choose a node that is in a chain first.");
    this.change(links.withoutMention(this.work.links, chosen), `Took “${nameOf(chosen)}” out of its chain.`);
    this.text.focus();
  }

  dissolve(chain) {
    const isOwn = (link) => links.isIdentity(link) && chain.some((end) => links.touches(link, end));
    this.change(
      this.work.links.filter((link) => !isOwn(link)),
      "Removed the chain. Undo brings it back.",
    );
  }

  forget(end) {
    const rest = links.withoutMention(this.work.links, end).filter((link) => !links.touches(link, end));
    this.change(rest, `Removed the links of “${nameOf(end)}”.`);
  }

  async compare() {
    if (this.#comparison.isOpen) return this.#comparison.close();
    await this.work.flush();
    await this.work.load();
    if (this.work.status.versions.length < 2) return this.say("There is no second version to compare with.");
    await this.#comparison.open();
  }

  async finish(state, replaces = null) {
    try {
      await this.work.save({ state, replaces, reopen: state === "draft" });
    } catch (error) {
      if (error.body?.code !== "reviewed") throw error;
      const { id, annotator } = error.body.current.counting;
      const fields = h("p", {}, `${error.message}. Yours would count in its place, and the history keeps both.`);
      const agreed = await ask({ title: `Replace ${annotator}'s review?`, fields, action: "Replace it", submit() {} });
      return agreed && this.finish(state, id);
    }
    const { counting, revision } = this.work.status;
    const flagged = links.lostEnds(this.work.links).length;
    const other = counting.id !== revision.id ? ` But ${counting.annotator}'s version is the one that counts.` : "";
    const left = flagged ? ` ${count(flagged, "node is", "nodes are")} still flagged.` : "";
    this.say(`Saved as ${state === "draft" ? "a draft" : state}.${other}${left}`);
  }

  showKeys() {
    showSheet("Keyboard and mouse", [keySections(COMMAND_GROUPS), h("p", { class: "soft small" }, MOUSE)]);
  }

  render() {
    if (!this.work.status) return;
    const all = this.work.links;
    // Moving from node to node changes neither.
    if (all !== this.#written.links) this.chains = links.chainsOf(all);
    if (all !== this.#written.links || this.text.sentences !== this.#written.sentences) this.text.write(all);
    this.#written = { links: all, sentences: this.text.sentences };
    const { chosen } = this;
    const partners = all.filter((link) => chosen && links.touches(link, chosen)).flatMap(links.endsOf);
    const lit = [...partners, ...((chosen && links.chainWith(this.chains, chosen)) ?? [])];
    this.text.mark({ links: all, chains: this.chains, chosen, held: this.asking?.node, lit });
    this.#panel.show();
    this.#comparison.show();
    this.#showStanding();
  }

  #showStanding() {
    const { status, isUnsaved, canUndo, canRedo } = this.work;
    const { standing, revision } = status;
    const state = standing ?? revision?.state;
    const isAmended = standing && standing !== "draft" && revision.state === "draft";
    const note = isUnsaved ? "Unsaved changes" : isAmended && `Changed since marked ${standing}`;
    const whose = !standing && revision?.annotator && h("span", { class: "soft small" }, `by ${revision.annotator}`);
    fill(
      byId("links-state"),
      state && stateBadge(state),
      whose,
      note && badge({ label: note, tone: "warn" }),
      teamBadges(status),
    );
    control("compare").hidden = status.versions.length < 2;
    if (!this.mayEdit) return;
    control("undo").ariaDisabled = !canUndo;
    control("redo").ariaDisabled = !canRedo;
    control("suggest").hidden = !status.can_suggest;
    control("done").disabled = false;
    control("lift")?.toggleAttribute("hidden", !status.awaited.length && !status.blind);
    byId("finish").textContent = `Mark links ${this.finishingState}`;
  }

  #listen(commands) {
    const run = (command, key, button) => {
      if (command && this.work.status) attempt(byId("status"), () => command.run(this, key), button);
    };
    document.addEventListener("click", ({ target }) => {
      const button = target.closest("[data-command]");
      run(
        commands.find(({ id }) => id === button?.dataset.command),
        null,
        button,
      );
    });
    document.addEventListener("keydown", (event) => {
      const command = commandFor(event, commands);
      if (!command) return;
      event.preventDefault();
      if (!event.repeat || !command.edits) run(command, event.key);
    });
    this.#listenToPointer(byId("text"));
    window.addEventListener("beforeunload", (event) => {
      if (!this.work.isUnsaved) return;
      run({ run: ({ work }) => work.flush() });
      event.preventDefault();
    });
  }

  #listenToPointer(element) {
    let pressed = null;
    element.addEventListener("mousedown", (event) => {
      pressed = event.button === 0 ? this.text.nodeAt(event.target) : null;
      // Dragging from a node draws a link, and selects no text.
      if (pressed) event.preventDefault();
    });
    element.addEventListener("mouseup", ({ target }) => {
      const [from, to] = [pressed, this.text.nodeAt(target)];
      pressed = null;
      if (!from || !to || endKey(from) === endKey(to) || !this.mayEdit || this.asking) return;
      const relation = [from, to].every(({ label }) => /-\d\d$/.test(label)) ? ":same-event" : ":same-entity";
      this.add({ group: "coreference", source: to, relation, target: from });
      this.choose(from);
    });
    element.addEventListener("click", ({ target }) => {
      const node = this.text.nodeAt(target);
      if (!node) return;
      if (this.asking) return this.answer(node);
      const alike = this.text.sharing(node);
      this.say("");
      this.choose(alike.includes(this.chosen) ? alike[(alike.indexOf(this.chosen) + 1) % alike.length] : node);
    });
  }
}
