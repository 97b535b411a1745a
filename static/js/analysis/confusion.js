// The confusion matrix of roles: a row for each gold role, and a column for each predicted one.
import { fill, h } from "../ui/dom.js";
import { card, framed } from "./card.js";
import { countLink, linkTo } from "./scope.js";
import { sideName } from "./wording.js";

const KINDS = ["right_role", "wrong_role", "missing_role", "extra_role"];
const COMMONEST = 14;
const SHADES = 4;

const kindOf = (gold, predicted) => KINDS[!gold ? 3 : !predicted ? 2 : gold === predicted ? 0 : 1];
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const inOrder = (one, other) =>
  other.startsWith(":ARG") - one.startsWith(":ARG") || one.localeCompare(other, "en", { numeric: true });

/** Every role, the commonest first. */
function rolesOf(facts) {
  const uses = new Map();
  for (const { gold, predicted, counts } of facts) {
    for (const role of new Set([gold, predicted])) if (role) uses.set(role, (uses.get(role) ?? 0) + sum(counts));
  }
  return [...uses.keys()].sort((one, other) => uses.get(other) - uses.get(one));
}

function matrix(facts, roles, side) {
  const shown = new Set(roles);
  const rows = Map.groupBy(facts, ({ gold }) => gold);
  const count = (gold, test) => sum((rows.get(gold) ?? []).filter(test).map(({ counts }) => counts[side]));
  const errors = facts.filter(({ gold, predicted }) => gold !== predicted).flatMap(({ counts }) => counts);
  const most = Math.max(1, ...errors);
  const goldRoles = roles.filter((role) => rows.has(role));
  const isOther = ({ predicted }) => predicted && !shown.has(predicted);
  const hasOthers = facts.some(isOther);

  function cell(number, selection, words, right = false) {
    const shade = Math.ceil(SHADES * Math.sqrt(number / most));
    const link = number > 0 && countLink(number, { ...selection, side }, { title: `${words}: ${number}` });
    return h("td", { class: right ? "agreed" : `shade-${shade}` }, link);
  }

  function exact(gold, predicted) {
    const words = !gold ? `Extra ${predicted}` : !predicted ? `Missing ${gold}` : `${gold} predicted as ${predicted}`;
    const number = count(gold, (fact) => fact.predicted === predicted);
    return cell(number, { kinds: kindOf(gold, predicted), gold, predicted }, words, gold === predicted);
  }

  function others(gold) {
    const found = (rows.get(gold) ?? []).filter((fact) => isOther(fact) && fact.counts[side]);
    const selection = { kinds: gold ? "wrong_role" : "extra_role", gold, not_predicted: roles.join(",") };
    return cell(count(gold, isOther), selection, found.map(({ predicted }) => predicted).join(", "));
  }

  function row(gold) {
    const [all, right] = [count(gold, () => true), count(gold, ({ predicted }) => predicted === gold)];
    const selection = { kinds: KINDS.slice(0, 3).join(","), gold, side };
    const recall = all > 0 && linkTo(selection, `${Math.round((100 * right) / all)}%`);
    return h(
      "tr",
      {},
      h("th", { scope: "row", class: gold ? "role" : null }, gold || "Extra"),
      roles.map((predicted) => exact(gold, predicted)),
      hasOthers && others(gold),
      gold ? [exact(gold, ""), h("td", {}, countLink(all, selection)), h("td", {}, recall)] : h("td", { colspan: 3 }),
    );
  }

  const heading = (text, look) => h("th", { scope: "col", class: look }, text);
  const head = [
    heading("Gold ↓ Predicted →"),
    roles.map((role) => heading(role, "role")),
    [hasOthers && "Other", "Missing", "In gold", "Right"].filter(Boolean).map((text) => heading(text)),
  ];
  const body = [...goldRoles, ""].map(row);
  return h("table", { class: "confusion" }, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
}

export function confusionCard(report) {
  const facts = KINDS.flatMap((kind) => report.facts[kind]?.rows ?? []);
  const roles = rolesOf(facts);
  if (!roles.length) return null;
  let [side, everyRole] = [0, false];
  const frame = framed();
  const draw = () => fill(frame, matrix(facts, roles.slice(0, everyRole ? undefined : COMMONEST).sort(inOrder), side));

  const choice = (_, index) => {
    const onchange = () => {
      side = index;
      draw();
    };
    const radio = h("input", { type: "radio", name: "matrix", checked: index === 0, onchange });
    return h("label", { class: "inline-field" }, radio, sideName(report.evaluations, index));
  };
  const toggle = h("button", { type: "button", class: "button compact push" }, `All ${roles.length} roles`);
  toggle.addEventListener("click", () => {
    everyRole = !everyRole;
    toggle.textContent = everyRole ? "The commonest roles" : `All ${roles.length} roles`;
    draw();
  });
  draw();
  return card("Role confusion", "whole", frame, {
    tools: [report.evaluations.length > 1 && report.evaluations.map(choice), roles.length > COMMONEST && toggle],
    foot: "Boxed cells are right. A predicted role in -of points the other way. An edge is missing if the prediction has none between its two nodes.",
  });
}
