// The table of one task's model versions.
import { score } from "../team/table.js";
import { button, h, icon } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { count, when } from "../ui/wording.js";
import { listed, metricName, points, verdictBadge } from "./words.js";

const LATEST_SHOWN = 4;

const names = (corpora) => listed(corpora.map(({ name }) => name));

function origin(version, versions) {
  if (version.shipped) return "Shipped with amrweb";
  if (version.uploaded) return `Uploaded · ${when(version.created_at)}`;
  const parent = versions.find(({ id }) => id === version.parent);
  return `${count(version.learnt, "sentence")}${parent ? `, onward from ${parent.label}` : ""} · ${when(version.created_at)}`;
}

function privacy({ shipped, shared, usable, private_to: sources, closed_to: closed }) {
  if (shipped || shared) return null;
  if (!usable) return "Private, and closed to you";
  const audience = `Private to ${names(sources)}`;
  return closed.length ? `${audience}, so it does not serve ${names(closed)}` : audience;
}

function result({ report }) {
  if (!report || report.verdict === "too_few") return null;
  const { new: own, difference } = report.figures;
  const words = `${metricName(report.metric)} ${score(own.value)} (${points(difference.value)})`;
  return h("div", { class: "row" }, h("span", { class: "small" }, words), verdictBadge(report.verdict));
}

function menu(version, actions, hasRivals) {
  const item = (text, action) => h("button", { type: "button", onclick: () => action(version) }, text);
  const items = [
    actions && [
      version.run && item("Show its report", actions.showReport),
      hasRivals && item("Compare with…", actions.compare),
      item("Activate for one corpus…", actions.activateForOne),
      version.can_roll_back && item("Roll back", actions.rollBack),
      version.active_in.map((corpus) => item(`Roll back in ${corpus.name}`, () => actions.rollBack(version, corpus))),
      !version.shipped && item(version.shared ? "Make private" : "Share with everyone…", actions.share),
    ],
    version.usable &&
      version.engine !== "sdp" &&
      h("a", { href: `/analysis/?new=1&version=${version.id}` }, "Analyse its errors…"),
    version.usable &&
      !version.shipped &&
      h("a", { href: `/api/versions/${version.id}/download/`, download: "" }, "Download"),
  ];
  if (!items.some(Boolean)) return null;
  const summary = { class: "button quiet compact square", "aria-label": `More for ${version.label}` };
  return h("details", { class: "menu" }, h("summary", summary, icon("down")), h("div", { class: "menu-items" }, items));
}

/** `actions` are the page's, or null for someone who may only look. */
export function versionTable(versions, actions) {
  const isPlain = (version, place) =>
    place >= LATEST_SHOWN && !version.shipped && !version.active && !version.active_in.length;
  const row = (version, place) => {
    const activate = () => actions.activate(version);
    const use = version.active
      ? badge({ label: "Active", icon: "check", tone: "good" })
      : actions && button(version.shipped ? "Back to shipped" : "Activate", activate, "compact");
    const title = [
      h("strong", {}, version.label),
      version.shared && badge({ label: "Shared", icon: "link" }),
      version.active_in.map(({ name }) => badge({ label: `Active in ${name}`, tone: "accent" })),
    ];
    const notes = [origin(version, versions), privacy(version)].filter(Boolean);
    return h(
      "tr",
      { hidden: isPlain(version, place) },
      h("td", { class: "main" }, h("div", { class: "row" }, title), h("p", { class: "soft small" }, notes.join(" · "))),
      h("td", { class: "optional held-out" }, result(version)),
      h("td", { class: "number" }, use),
      h("td", { class: "more" }, menu(version, actions, versions.length > 1)),
    );
  };
  const rows = [...Map.groupBy(versions, ({ engine }) => engine).values()].flatMap((own) => own.map(row));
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
