import { api } from "../api.js";
import { listed, sentenceLink } from "../corrections/change.js";
import { showPropagations } from "../corrections/propagations.js";
import { pagedList } from "../team/paged_list.js";
import { atLeast } from "../team/roles.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { litText } from "../ui/lit_text.js";
import { attempt, emptyState, stateBadge } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";

const { corpus: id, role } = byId("corpus").dataset;
const route = `corpora/${id}/consistency/`;
const mayWrite = atLeast(role, "annotator");
let [standing, following] = [null, false];

const part = (tag, text) => (text ? h(tag, {}, text) : h("span", { class: "soft" }, "nothing"));

function evidence({ variation, disagreement }) {
  const line = (name, ...content) => [h("dt", {}, name), h("dd", {}, content)];
  const others = ({ expected, against, alike, examples }) =>
    line(
      count(against, "other sentence"),
      part("ins", expected),
      examples.length > 0 && [against > examples.length ? " such as " : " in "],
      listed(examples.map((sentence) => sentenceLink(sentence))),
      alike > 0 && h("span", { class: "soft" }, ` (${count(alike, "other is", "others are")} like this one)`),
    );
  return h(
    "dl",
    { class: "evidence" },
    line("Here", part("del", (disagreement ?? variation).found)),
    variation && others(variation),
    disagreement && line("The parser", part("ins", disagreement.expected)),
  );
}

function entry(suspect) {
  const { sentence, marks, state, annotator, dismissed } = suspect;
  const toggle = async () => {
    await api.put(`${route}suspects/${suspect.id}/`, { dismissed: !dismissed });
    await load();
  };
  const onClick = ({ currentTarget }) => attempt(byId("status"), toggle, currentTarget);
  const facts = h("span", { class: "row soft small" }, `Sentence ${sentence.position}`, stateBadge(state), annotator);
  return h(
    "li",
    { class: "suspect" },
    h(
      "div",
      { class: "stack tight" },
      h("a", { href: `/sentences/${sentence.id}/`, dir: "auto" }, litText({ ...sentence, marks })),
      evidence(suspect),
    ),
    h(
      "div",
      { class: "suspect-side" },
      facts,
      mayWrite && button(dismissed ? "List it again" : "It is right", onClick, "compact"),
    ),
  );
}

function nothing() {
  if (byId("dismissed").value) return emptyState("check", "Nothing is marked as right", "What you dismiss is kept here.");
  if (standing.checked_at) return emptyState("check", "No likely errors", "The last check left nothing to look at.");
  const advice = "A check finds like phrases that are annotated differently, and where a confident parser disagrees.";
  return emptyState("compare", standing.unchecked ? "Not checked yet" : "No finished sentences yet", advice);
}

function show({ results, count: total }) {
  byId("matches").textContent = standing.checked_at ? count(total, "place") : "";
  fill(byId("suspects"), total ? h("ol", { class: "suspects" }, results.map(entry)) : nothing());
}

const load = pagedList(`${route}suspects/`, { filters: () => ({ dismissed: byId("dismissed").value }), show });

async function refresh() {
  standing = await api.get(route);
  const { checked_at: time, checked, unchecked, version, job } = standing;
  const facts = [
    time && `Checked ${count(checked, "sentence")} on ${when(time)}${version ? `, with ${version.label}` : ""}.`,
    time && unchecked > 0 && `${count(unchecked, "has", "have")} been finished or changed since.`,
  ];
  byId("checked").textContent = facts.filter(Boolean).join(" ");
  byId("check").hidden = !mayWrite || Boolean(job) || !(time || unchecked);
  byId("check").textContent = time ? "Check again" : `Check ${count(unchecked, "sentence")}`;
  byId("check").classList.toggle("primary", unchecked > 0);
  await load();
  if (job && !following) await follow(job);
}

async function follow(job) {
  following = true;
  byId("check").hidden = true;
  try {
    await showJob(byId("job"), job, "Checking", { cancellable: role === "manager" });
  } finally {
    following = false;
    await refresh();
  }
}

const check = async () => follow(await api.post(route));
byId("check").addEventListener("click", ({ currentTarget }) => attempt(byId("status"), check, currentTarget));
byId("propagations")?.addEventListener("click", () => showPropagations(id, refresh));
byId("dismissed").addEventListener("change", () => attempt(byId("status"), () => standing && load(1)));
window.addEventListener("pageshow", () => attempt(byId("status"), refresh));
