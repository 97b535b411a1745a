// What a reader must know before trusting a report's figures.
import { h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { count } from "../ui/wording.js";
import { linkTo, reportAddress, scope } from "./scope.js";

const FEW = 30;

const action = (text, href) => h("a", { class: "button compact", href }, text);

function training({ evaluations, trained, sentences }) {
  if (scope.unseen) {
    const text = "Sentences that a model was trained on are left out.";
    return notice("info", text, action("Count them too", reportAddress({ unseen: null })));
  }
  return evaluations.map(({ name }, side) => {
    const all = trained[side] === sentences;
    const which = linkTo({ trained: true, side }, `${all ? "all" : trained[side].toLocaleString("en")} of these sentences`);
    const text = [`${name} was trained on `, which, ", so it scores higher here than it would on new text."];
    const leaveOut = !all && action("Leave them out", reportAddress({ unseen: true }));
    return trained[side] > 0 && notice("warn", text, leaveOut);
  });
}

function failures({ evaluations, failed }) {
  return evaluations.map(({ name }, side) => {
    const which = linkTo({ failed: true, side }, count(failed[side], "sentence"));
    return failed[side] > 0 && notice("warn", [`${name} has no usable prediction for `, which, ". Each scores 0."]);
  });
}

export function notes(report) {
  const { evaluations, hidden, unshared, sentences } = report;
  const apart = unshared.map((number, side) => `${number.toLocaleString("en")} of ${"AB"[side]}`).join(" and ");
  const own = ({ name, notes: texts }) => texts.map((text) => (evaluations.length > 1 ? `${name}: ${text}` : text));
  const remarks = [
    hidden > 0 && `Left out until everyone assigned has finished: ${count(hidden, "blind sentence")}.`,
    unshared.some(Boolean) && `Only sentences that both have, with the same gold revision, count. Left out: ${apart}.`,
    sentences > 0 && sentences < FEW && "With so few sentences, even the intervals are only a rough guide.",
    ...evaluations.flatMap(own),
  ];
  return [training(report), failures(report), remarks.filter(Boolean).map((text) => notice("info", text))];
}
