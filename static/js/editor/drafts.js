// Unsaved work, kept in the browser so that it outlives its tab. No DOM.
//
// Each opening of a sentence writes under a key of its own, `draft.USER.SENTENCE.WRITER`, so that no tab overwrites
// another's work. Version 1 had no writer in the key, and none of the fields that `#stamped` adds. A draft is removed
// only once its work is in a revision or in another draft, or when the user discards it.
import { storage, tabStorage } from "../ui/storage.js";
import { quietly } from "./background.js";
import { USER } from "./frame.js";

const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/** A tab keeps its id through a reload, and a page does not. */
const TAB = tabStorage.get("tab") ?? newId();
const PAGE = newId();
tabStorage.set("tab", TAB);

// The browser lets go of a lock when its page ends, even by a crash. Without HTTPS or localhost there are no locks.
navigator.locks?.request(PAGE, () => new Promise(() => {})).catch(() => {});

async function otherOpenPages() {
  const locks = await navigator.locks?.query().catch(() => null);
  return (locks?.held ?? []).filter(({ name, mode }) => mode === "exclusive" && name !== PAGE).map(({ name }) => name);
}

/** Resolves when a page has ended, which it may do without a word. */
const endOf = (page) => navigator.locks.request(page, { mode: "shared" }, () => {});

/** The stored drafts of a sentence, newest first, with those of a deleted one that had the same text. */
export function storedDrafts({ id, text }) {
  const stored = storage.keys(`draft.${USER}.`).map((key) => ({ key, draft: storage.get(key) }));
  // Another installation may have been served from this address, with the same sentence id.
  return stored
    .filter(({ key, draft }) => draft?.text === text && (Number(key.split(".")[2]) === id || draft.orphan))
    .sort((one, other) => (other.draft.time ?? 0) - (one.draft.time ?? 0));
}

/** Whether a draft is stored as it was read. Its tab may have gone on writing. */
const isStored = ({ key, draft }) => JSON.stringify(storage.get(key)) === JSON.stringify(draft);

const forget = (offer) => isStored(offer) && storage.remove(offer.key);

export class DraftStore {
  #session;
  #key;
  #onOffers;
  #offers = [];
  /** Offers that the user has taken up. Undoing that puts them on offer again. */
  #taken = [];
  #watchedPages = new Set();
  /** True while the page is closing. */
  isClosed = false;
  /** False if the browser refused to store the latest draft. */
  isSafe = true;

  /** `onOffers()` follows changes of `offers`. */
  constructor(session, onOffers) {
    [this.#session, this.#onOffers] = [session, onOffers];
    this.#key = this.#newKey();
  }

  /**
   * Other unsaved work on the sentence: `[{key, draft, work, isOpen}]`. `work` is null if the server cannot read it,
   * and `isOpen` says that its tab is still at it.
   */
  get offers() {
    return this.#offers;
  }

  /** Bring back the work that was left off, offer any other, then keep every change. Tells whether any is back. */
  async resume() {
    const session = this.#session;
    this.#offers = await this.#unsavedDrafts();
    const left = this.#offers.filter(({ draft, work, isOpen }) => work && !isOpen && !draft.aside && !draft.orphan);
    const resumed =
      left.find(({ draft }) => draft.tab === TAB) ??
      left.find(({ draft }) => !draft.tab || session.saved.precedes(draft));
    if (resumed) {
      session.adopt(resumed.work);
      session.saved.resume(resumed.draft);
    }
    for (const type of ["change", "sending"]) session.addEventListener(type, () => this.keep());
    session.addEventListener("saved", () => (this.#taken = []));
    this.keep();
    return Boolean(resumed);
  }

  keep() {
    const session = this.#session;
    this.isSafe = true;
    if (session.isUnsaved || session.isOperating) this.isSafe = storage.set(this.#key, this.#stamped());
    else storage.remove(this.#key);

    const undone = this.#taken.filter(({ work }) => !session.buildsOn(work));
    this.#taken = this.#taken.filter((offer) => !undone.includes(offer));
    for (const { draft, work } of undone) this.#offer(draft, work);

    const shown = this.#offers.filter(({ work }) => work && session.shows(work));
    if (this.isSafe) shown.forEach(forget);
    this.#offers = this.#offers.filter((offer) => !shown.includes(offer));
  }

  /** Replace the work by `change()`. Whatever was unsaved goes on offer. */
  setAside(change) {
    const { isChanged, work } = this.#session;
    const draft = this.#stamped();
    const offer = isChanged && this.#offer(draft, work, { shown: false });
    change();
    if (offer) this.#offers.unshift(offer);
    this.keep();
    this.#onOffers();
  }

  take(offer) {
    this.setAside(() => {
      this.#taken = [];
      this.#session.adopt(offer.work);
      this.#taken = [offer];
    });
  }

  discard(offer) {
    forget(offer);
    this.#offers = this.#offers.filter((each) => each !== offer);
    this.#onOffers();
  }

  /** Follow what another tab did to the drafts. One that closed on an older revision had its last save refused. */
  async review() {
    const { saved } = this.#session;
    const isOffered = ({ key }) => this.#offers.some((each) => each.key === key && !each.isOpen && isStored(each));
    const isRefused = ({ draft, isOpen }) => !isOpen && (draft.closed || navigator.locks) && draft.base < saved.base;
    const found = await this.#unsavedDrafts((each) => isRefused(each) && !isOffered(each));
    const arrivals = found.filter((each) => !isOffered(each));
    const earlier = this.#offers.filter(({ key }) => !arrivals.some((each) => each.key === key));
    this.#offers = [...arrivals, ...earlier].filter((offer) => offer.isUnstored || isStored(offer));
    this.#onOffers();
  }

  /** The other drafts, each with whether its tab is still at it. The end of such a tab calls for a review. */
  async #otherDrafts() {
    const others = storedDrafts(this.#session.sentence).filter(({ key }) => key !== this.#key);
    const openPages = others.length ? await otherOpenPages() : [];
    for (const { page } of others.map(({ draft }) => draft)) {
      if (!openPages.includes(page) || this.#watchedPages.has(page)) continue;
      this.#watchedPages.add(page);
      endOf(page).then(() => quietly(this.review()));
    }
    const isOpen = ({ closed, aside, page }) => !closed && !aside && openPages.includes(page);
    return others.map((each) => ({ ...each, isOpen: isOpen(each.draft) }));
  }

  async #unsavedDrafts(isWanted = () => true) {
    const session = this.#session;
    const unsaved = [];
    for (const { key, draft, isOpen } of (await this.#otherDrafts()).filter(isWanted)) {
      const work = await session.read(draft).catch((error) => {
        // A draft that the server refuses must not lock its sentence for good.
        if (error.status !== 400) throw error;
        return null;
      });
      const isSaved = work && !work.typing && (await session.saved.hasReceived(draft, work.view));
      if (!isSaved) unsaved.push({ key, draft, work, isOpen });
      else if (!isOpen) forget({ key, draft });
    }
    return unsaved;
  }

  #offer(earlier, work, { shown = true } = {}) {
    const [key, draft] = [this.#newKey(), { ...earlier, aside: true }];
    const offer = { key, draft, work, isOpen: false, isUnstored: !storage.set(key, draft) };
    if (shown) this.#offers.unshift(offer);
    return offer;
  }

  #stamped() {
    const session = this.#session;
    const writer = { tab: TAB, page: PAGE, closed: this.isClosed };
    return { ...session.toDraft(), ...writer, time: Date.now(), orphan: session.saved.isGone };
  }

  #newKey() {
    return `draft.${USER}.${this.#session.sentence.id}.${newId()}`;
  }
}
