// What a sentence means for the user in their team.
import { h, icon } from "../ui/dom.js";
import { badge } from "../ui/notice.js";
import { atLeast } from "./roles.js";

export const BLIND_MEANS = "Others' annotations and comments are hidden until everyone assigned has finished.";

export const listed = (names) => new Intl.ListFormat("en-GB").format(names);

export function teamBadges({ assigned, blind, awaited = [] }) {
  const label = blind ? "Blind" : `Blind, waiting for ${listed(awaited)}`;
  const blindBadge = (blind || awaited.length > 0) && badge({ label, icon: "blind" });
  if (blindBadge) blindBadge.title = blind ? BLIND_MEANS : "Its annotators cannot see your work or your comments yet.";
  return [assigned && badge({ label: "Assigned to you", icon: "person", tone: "accent" }), blindBadge].filter(Boolean);
}

/** The badges, and a link to adjudication if there are annotations to compare. */
export function teamStatus(sentence) {
  const isOvertaken = sentence.state === "reviewed" && sentence.awaited?.length > 0;
  const link = h(
    "a",
    { class: "button compact", href: `/sentences/${sentence.id}/adjudicate/` },
    icon("compare"),
    atLeast(sentence.role, "reviewer") ? "Adjudicate" : "Compare",
  );
  return [...teamBadges(sentence), (sentence.annotators > 1 || isOvertaken) && link].filter(Boolean);
}
