// What a sentence means for the user in their team.
import { h, icon } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { atLeast } from "./roles.js";

export const BLIND_MEANS = "Others' annotations and comments are hidden until everyone assigned has finished.";

export function teamBadges({ assigned, blind }) {
  const blindBadge = blind && badge({ label: "Blind", icon: "blind" });
  if (blindBadge) blindBadge.title = BLIND_MEANS;
  return [assigned && badge({ label: "Assigned to you", icon: "person", tone: "accent" }), blindBadge].filter(Boolean);
}

/** The badges, and a link to adjudication if there are annotations to compare. */
export function teamStatus(sentence) {
  const link = h(
    "a",
    { class: "button compact", href: `/sentences/${sentence.id}/adjudicate/` },
    icon("compare"),
    atLeast(sentence.role, "reviewer") ? "Adjudicate" : "Compare",
  );
  return [...teamBadges(sentence), sentence.annotators > 1 && link].filter(Boolean);
}
