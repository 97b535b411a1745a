// The table of one task's model versions.
import { score } from "../team/table.js";
import { button, h, icon } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";
import { corpusNames, metricName, names, points, sameEngine, verdictBadge } from "./words.js";

const LATEST_SHOWN = 4;

const item = (text, onclick) => h("button", { type: "button", onclick }, text);

function origin(version, versions) {
  if (version.shipped) return "Shipped with amrweb";
  if (version.uploaded) return `Uploaded · ${when(version.created_at)}`;
  const parent = versions.find(({ id }) => id === version.parent);
  return `${count(version.learnt, "sentence")}${parent ? `, fine-tuned from ${parent.name}` : ""} · ${when(version.created_at)}`;
}

function privacy({ shipped, shared, usable, private_to: sources, closed_to: closed }) {
  if (shipped || shared) return null;
  if (!usable) return "Private, and closed to you";
  const audience = `Private to ${corpusNames(sources)}`;
  return closed.length ? `${audience}, so it does not serve ${corpusNames(closed)}` : audience;
}

function result({ report }) {
  if (!report || report.verdict === "too_few") return null;
  const { new: own, difference } = report.figures;
  const words = `${metricName(report.metric)} ${score(own.value)} (${points(difference.value)})`;
  return h("div", { class: "row" }, h("span", { class: "small" }, words), verdictBadge(report.verdict));
}

/** Rolling back undoes a whole step, so the item names the versions that would go with this one. */
function rollBackItem(version, corpus, { versions, actions }) {
  const step = version.activated_with.find((each) => each.corpus === (corpus?.id ?? null));
  const others = versions.filter(({ id }) => step?.versions.includes(id));
  const text = [corpus ? `Roll back in ${corpus.name}` : "Roll back", step && h("small", {}, `With ${names(others)}`)];
  return item(text, () => actions.rollBack(version, corpus));
}

/** The latest comparison with each rival. */
function comparisonItems(version, { comparisons, actions }) {
  const own = comparisons.filter((report) => report.new.id === version.id);
  return [...Map.groupBy(own, ({ old }) => old.id).values()].map(([report]) =>
    item(`Show it against ${report.old.name}`, () => actions.showComparison(report)),
  );
}

function menu(version, context, hasRivals) {
  const { actions } = context;
  const own = (text, action) => item(text, () => action(version));
  const items = [
    actions && [
      version.run && own("Show its report", actions.showReport),
      comparisonItems(version, context),
      hasRivals && own("Compare with…", actions.compare),
      own("Activate for one corpus…", actions.activateForOne),
      version.can_roll_back && rollBackItem(version, null, context),
      version.active_in.map((corpus) => rollBackItem(version, corpus, context)),
      !version.shipped && own(version.shared ? "Make private" : "Share with everyone…", actions.share),
    ],
    version.usable &&
      context.engines.some(({ task, name, graphs }) => task === version.task && name === version.engine && graphs === "amr") &&
      h("a", { href: `/analysis/?new=1&version=${version.id}` }, "Analyse its errors…"),
    version.usable &&
      !version.shipped &&
      h("a", { href: `/api/versions/${version.id}/download/`, download: "" }, "Download"),
    actions && !version.shipped && own("Delete…", actions.remove),
  ];
  if (!items.some(Boolean)) return null;
  const summary = { class: "button quiet compact square", "aria-label": `More for ${version.name}` };
  return h("details", { class: "menu" }, h("summary", summary, icon("down")), h("div", { class: "menu-items" }, items));
}

/** "Active" is only for a version that the reader really gets. */
function use(version, actions) {
  if (version.active && version.serves_you) return badge({ label: "Active", icon: "check", tone: "good" });
  if (version.serves_you) return badge({ label: "Serves you", icon: "check", tone: "good" });
  const activate = () => actions.activate(version);
  return actions && button(version.shipped ? "Back to shipped" : "Activate", activate, "compact");
}

/** The corpora that it serves, unless that goes without saying. */
function reach(version, own) {
  const isAlone = own.every((other) => other === version || !sameEngine(other, version) || !other.serves.length);
  return version.serves.length > 0 && !(isAlone && version.serves_you) && `Serves ${corpusNames(version.serves)}`;
}

/**
 * `own` are one task's versions. `context` has all `versions` and `engines`, the `comparisons`, and the page's `actions`, which
 * someone who may only look does not have.
 */
export function versionTable(own, context) {
  const { versions, actions } = context;
  const isInUse = (version) => version.active || version.serves_you || version.serves.length || version.active_in.length;
  const isPlain = (version, place) => place >= LATEST_SHOWN && !version.shipped && !isInUse(version);
  const row = (version, place) => {
    const pinned = ({ id, name }) =>
      version.serves.some((corpus) => corpus.id === id)
        ? badge({ label: `Active in ${name}`, tone: "accent" })
        : badge({ label: `Closed to ${name}`, icon: "alert", tone: "warn" });
    const title = [
      h("strong", {}, version.name),
      !version.name.startsWith(`${version.engine} `) && h("span", { class: "soft small" }, version.engine),
      version.shared && badge({ label: "Shared", icon: "link" }),
      version.active_in.map(pinned),
    ];
    const notes = [origin(version, versions), privacy(version), reach(version, own)].filter(Boolean);
    return h(
      "tr",
      { hidden: isPlain(version, place) },
      h("td", { class: "main" }, h("div", { class: "row" }, title), h("p", { class: "soft small" }, notes.join(" · "))),
      h("td", { class: "optional held-out" }, result(version)),
      h("td", { class: "number" }, use(version, actions)),
      h("td", { class: "more" }, menu(version, context, own.length > 1)),
    );
  };
  const rows = [...Map.groupBy(own, ({ engine }) => engine).values()].flatMap((line) => line.map(row));
  const older = rows.filter(({ hidden }) => hidden);
  const showOlder = ({ currentTarget }) => {
    for (const each of older) each.hidden = false;
    currentTarget.parentElement.remove();
  };
  const head = ["Version", "Held out", "Use", "More"].map((title) => h("th", {}, title));
  return [
    h("table", { class: "versions" }, h("thead", { class: "unseen" }, h("tr", {}, head)), h("tbody", {}, rows)),
    older.length > 0 &&
      h(
        "div",
        { class: "card-foot" },
        button(`Show ${count(older.length, "older version")}`, showOlder, "quiet compact"),
      ),
  ];
}
