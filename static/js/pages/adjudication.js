import { api, query } from "../api.js";
import { CommentsPanel } from "../team/comments.js";
import { goToNext } from "../team/queue.js";
import { atLeast } from "../team/roles.js";
import { BLIND_MEANS } from "../team/status.js";
import { askToReview, blindNotice, reviewNotice, reviewOf, whose } from "../team/verdict.js";
import { button, byId, fill, h, icon } from "../ui/dom.js";
import { attempt, badge, emptyState, notice, stateBadge, STATES } from "../ui/notice.js";
import { startUp } from "../ui/start.js";
import { Comparison } from "../view/comparison.js";

const id = byId("adjudication").dataset.sentence;
const status = byId("status");
const parameters = new URLSearchParams(location.search);
const SIDES = ["first", "second"];
const comparison = new Comparison();
const comments = new CommentsPanel();
let [sentence, annotations, latest, saving] = [null, [], 0, false];

function nameOf({ annotator, state, standing, blind }) {
  if (!annotator) return "The suggestion";
  return `${annotator}, ${standing ? STATES[state].label.toLowerCase() : `as handed in${blind ? " blind" : ""}`}`;
}

/** Those that the address names, and otherwise two annotators' finished work if there is any. */
function startingPair() {
  const order = ["done", "reviewed", "draft", "skipped", "suggested"];
  const rank = ({ state, standing }) => order.indexOf(state) + (standing ? 0 : 1.5);
  const named = SIDES.map((side) => annotations.find((each) => String(each.id) === parameters.get(side)));
  const best = annotations.toSorted((one, other) => rank(one) - rank(other));
  return [...new Set([...named, ...best])]
    .filter(Boolean)
    .slice(0, 2)
    .map((each) => each.id);
}

function head(shown, index) {
  const revision = shown[SIDES[index]];
  const onchange = ({ target }) => {
    const pair = SIDES.map((side) => shown[side].id);
    const chosen = Number(target.value);
    attempt(status, () => compare(pair.includes(chosen) ? pair.reverse() : pair.with(index, chosen), index));
  };
  const options = annotations.map((each) =>
    h("option", { value: each.id, selected: each.id === revision.id }, nameOf(each)),
  );
  const menu = h("select", { "aria-label": `${["Left", "Right"][index]} annotation`, onchange }, options);
  const { chosen, counts, state } = annotations.find((each) => each.id === revision.id) ?? {};
  const label = (chosen && "Chosen") || (counts && state === "reviewed" && "Counts");
  const mark = label && badge({ label, icon: "check", tone: "good" });
  if (!atLeast(sentence.role, "reviewer")) return [menu, mark];
  const editing = `/sentences/${id}/${query({ from: revision.id, queue: "review" })}`;
  const key = h("kbd", { "aria-hidden": "true" }, index + 1);
  const taking = button([icon("check"), "Take this", key], () => attempt(status, () => take(revision)), "primary");
  taking.ariaKeyShortcuts = index + 1;
  taking.title = "Save it as the reviewed version";
  return [menu, mark, h("a", { class: "button push", href: editing }, icon("pencil"), "Edit from this"), taking];
}

async function compare([first, second], focusedSide = null) {
  const request = ++latest;
  const shown = await api.get(`revisions/${first}/comparison/${second}/`);
  if (request !== latest) return;
  parameters.set("first", first);
  parameters.set("second", second);
  history.replaceState(null, "", `?${parameters}`);
  if (!comparison.element.isConnected) fill(byId("sides"), comparison.element);
  const names = [first, second].map((revision) => nameOf(annotations.find((each) => each.id === revision)));
  comparison.show(shown, { names, heads: [head(shown, 0), head(shown, 1)] });
  comparison.element.querySelectorAll("select")[focusedSide]?.focus();
  showVerdict([first, second]);
}

function showVerdict(pair = []) {
  const canShow = pair.length > 0 && !pair.includes(reviewOf(sentence)?.id);
  const show = (review) => attempt(status, () => compare([pair[0], review.id], 1));
  const lift = ({ target }) => attempt(status, liftAndTell, target);
  fill(byId("verdict"), reviewNotice(sentence, annotations, canShow && show), blindNotice(sentence, lift));
}

const liftBlind = () => api.delete(`sentences/${id}/assignments/`);

async function liftAndTell() {
  await liftBlind();
  await load();
  fill(status, !sentence.awaited.length && notice("good", "The blind is lifted."));
}

async function take(revision) {
  if (saving) return;
  saving = true;
  try {
    // After a second press there is nothing to save.
    const isNew = !isTaken(revision);
    const wish = isNew ? await askToReview(sentence) : {};
    if (!wish) return;
    const { saved, refusal = "The reviewed version has changed since." } = isNew ? await saveReview(revision) : {};
    if (saved && wish.lift) await liftBlind();
    if (saved && parameters.get("queue") === "review") return await next();
    await load();
    // A save whose answer was lost is refused the second time, and counts all the same.
    const counts = sentence.counting.id === saved || isTaken(revision);
    const taken = `${revision.annotator ? whose(revision) : "The suggestion"} is now the reviewed version.`;
    fill(status, counts ? notice("good", taken) : notice("warn", `${refusal} Look again.`));
  } finally {
    saving = false;
  }
}

/** Whether the user's own review counts, and says what this revision says. */
function isTaken({ id: revision }) {
  const review = reviewOf(sentence);
  return review?.own && (review.id === revision || annotations.some((each) => each.id === revision && each.chosen));
}

/** Gives the id that was `saved`, or the server's `refusal`. */
async function saveReview({ view: { penman, tokens, alignments, marks } }) {
  const known = { base: sentence.revision.id, replaces: sentence.counting.id, user: document.body.dataset.user };
  const review = { state: "reviewed", penman, tokens, alignments, marks };
  try {
    return { saved: (await api.post(`sentences/${id}/revisions/`, { ...known, ...review })).revision.id };
  } catch (error) {
    const { code, current } = error.body ?? {};
    if (code !== "stale" && code !== "reviewed") throw error;
    const cause =
      code === "stale"
        ? "You have saved this sentence elsewhere"
        : `${current.counting.annotator} has reviewed this sentence`;
    return { refusal: `${cause} since. Nothing was taken.` };
  }
}

async function next() {
  const message = await goToNext(sentence.corpus, { after: sentence.id, review: true });
  if (message) fill(status, notice("info", message));
}

async function load() {
  [sentence, annotations] = await Promise.all([api.get(`sentences/${id}/`), api.get(`sentences/${id}/annotations/`)]);
  fill(byId("state"), stateBadge(sentence.state));
  comments.show(sentence);
  comparison.describe({ language: byId("adjudication").dataset.language, tiers: sentence.tiers });
  showVerdict();
  if (sentence.blind) return fill(byId("sides"), emptyState("blind", "This sentence is still blind", BLIND_MEANS));
  if (annotations.length > 1) return compare(startingPair());
  fill(
    byId("sides"),
    emptyState("compare", "Nothing to compare yet", `“${sentence.text}” needs two annotations for that.`),
  );
}

byId("comments").append(comments.element);
byId("next")?.addEventListener("click", () => sentence && attempt(status, next, byId("next")));
startUp(status, load);
window.addEventListener("pageshow", ({ persisted }) => persisted && attempt(status, load));
document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey, repeat }) => {
  if (ctrlKey || metaKey || altKey || repeat || target.closest("select, textarea, dialog")) return;
  const controls = [...document.querySelectorAll("[aria-keyshortcuts]")];
  controls.find((control) => control.ariaKeyShortcuts === key.toLowerCase())?.click();
});
