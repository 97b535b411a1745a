import { api, query } from "../api.js";
import { showDocumentAgreement } from "../documents/agreement.js";
import { leftOut } from "../team/left_out.js";
import { pagedList } from "../team/paged_list.js";
import { atLeast } from "../team/roles.js";
import { figure, score, table } from "../team/table.js";
import { byId, fill, h } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { attempt, emptyState, notice, stateBadge } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const { corpus: id, role } = byId("corpus").dataset;
const [status, whose, blind] = [byId("status"), byId("whose"), byId("blind")];
let latest = 0;
const SCORES = [
  { title: "Smatch", look: "number", cell: (row) => h("strong", {}, score(row.smatch)) },
  { title: "Alignment F1", look: "number", cell: (row) => score(row.alignment_f1) },
];

/** A choice of the list's menu is the query that it stands for. */
const choiceFor = (annotators, reviewed) => query({ annotators: annotators.join(","), against_reviewed: reviewed });

function scoreTable(rows, { title, reviewed, nothing }) {
  if (!rows.length) return h("p", { class: "card-body soft" }, nothing);
  const name = ({ annotators = [] }) => {
    const onclick = () => {
      whose.value = choiceFor(annotators, reviewed);
      reload();
    };
    return h("a", { href: "#list", onclick }, annotators.join(" and ") || h("strong", {}, "All pairs"));
  };
  const columns = [
    { title, look: "main", cell: name },
    { title: "Sentences", look: "number", cell: (row) => figure(row.sentences) },
    { title: "Blind", look: "number optional", cell: (row) => figure(row.blind) },
  ];
  return table([...columns, ...SCORES], rows);
}

function showScores({ overall, pairs, reviewed, hidden, pending }) {
  const hiddenText = `Left out until everyone assigned has finished: ${count(hidden, "blind sentence")}.`;
  fill(byId("hidden"), hidden > 0 && notice("info", hiddenText));
  const scored = pairs.length + reviewed.length > 0;
  byId("scores").hidden = byId("ranking").hidden = !scored;
  byId("blind-choice").hidden = !scored && !blind.checked;
  const advice = blind.checked
    ? "No finished work was done blind. For that, assign sentences with an overlap of two or more."
    : "Scores appear once two people have finished the same sentence, or a reviewer has reviewed someone's.";
  const assign =
    role === "manager" ? [h("a", { class: "button", href: `/corpora/${id}/team/` }, "Assign with overlap")] : [];
  fill(byId("nothing"), !scored && !pending && emptyState("compare", "Nothing to compare yet", advice, ...assign));

  const allPairs = pairs.length > 1 ? [...pairs, overall] : pairs;
  const [noPairs, noReviews] = [
    `No two people have finished the same sentence${blind.checked ? " blind" : ""}.`,
    "Nobody's work has been reviewed yet.",
  ];
  fill(byId("pairs"), scoreTable(allPairs, { title: "Pair", reviewed: false, nothing: noPairs }));
  fill(byId("reviewed"), scoreTable(reviewed, { title: "Annotator", reviewed: true, nothing: noReviews }));

  const chosen = whose.value;
  const option = (value, label) => h("option", { value, selected: value === chosen }, label);
  fill(
    whose,
    pairs.length > 0 && option("", "All pairs"),
    pairs.map(({ annotators }) => option(choiceFor(annotators, false), annotators.join(" and "))),
    reviewed.length > 0 && option(choiceFor([], true), "Everyone against the reviewed version"),
    reviewed.map(({ annotators }) => option(choiceFor(annotators, true), `${annotators} against the reviewed version`)),
  );
}

function showSentences({ results }) {
  const address = ({ sentence, revisions: [first, second] }) =>
    `/sentences/${sentence}/adjudicate/${query({ first, second })}`;
  const verb = ({ state }) => (atLeast(role, "reviewer") && state !== "reviewed" ? "Adjudicate" : "Compare");
  const columns = [
    { title: "No.", look: "brief number", cell: (row) => row.position },
    { title: "Sentence", look: "main", cell: (row) => h("a", { href: address(row) }, row.text) },
    { title: "Annotators", look: "brief optional", cell: (row) => row.annotators.join(", ") },
    ...SCORES,
    { title: "State", look: "optional", cell: (row) => stateBadge(row.state) },
    {
      title: "Open",
      unseen: true,
      look: "optional",
      cell: (row) => h("a", { class: "button compact", href: address(row) }, verb(row)),
    },
  ];
  const none = emptyState("check", "Nothing left to adjudicate", "All of these sentences have been reviewed.");
  fill(byId("sentences"), results.length ? table(columns, results) : none);
}

const filters = () => ({
  ...Object.fromEntries(new URLSearchParams(whose.value)),
  unreviewed: byId("unreviewed").checked,
  blind: blind.checked,
});
const loadSentences = pagedList(`corpora/${id}/agreement/sentences/`, { filters, show: showSentences });
const reload = () => attempt(status, () => loadSentences(1));

async function refresh() {
  const request = ++latest;
  const agreement = await api.get(`corpora/${id}/agreement/${query({ blind: blind.checked })}`);
  if (request !== latest) return agreement;
  showScores(agreement);
  byId("omitted").hidden = agreement.left_out.untouched === agreement.sentences;
  fill(byId("left-out"), leftOut(id, agreement, blind.checked));
  await Promise.all([loadSentences(), showDocumentAgreement(id, blind.checked)]);
  return agreement;
}

async function start() {
  if (!(await refresh()).pending) return;
  const job = await api.post(`corpora/${id}/agreement/?wait=1`);
  const result = await showJob(byId("job"), job, "Comparing", { cancellable: role === "manager" });
  const { pending } = await refresh();
  const cause = result ? "Some work is newer than this comparison" : "Cancelled";
  const text = `${cause}, so these scores leave out ${count(pending, "pair")} of annotations. Reload to compare them.`;
  fill(status, pending > 0 && notice("warn", text));
}

whose.addEventListener("change", reload);
blind.addEventListener("change", () => attempt(status, start));
byId("unreviewed").addEventListener("change", reload);
window.addEventListener("pageshow", () => attempt(status, start));
