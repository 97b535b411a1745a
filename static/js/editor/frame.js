// Around the linked view, for editors and viewers alike: which sentence is open, and the way to its neighbours.
import { api, query } from "../api.js";
import { byId, fill } from "../ui/dom.js";
import { stateBadge } from "../ui/notice.js";

const parameters = new URLSearchParams(location.search);

/** The corpus list's filters, which previous and next keep to. */
export const FILTERS = query({ q: parameters.get("q"), state: parameters.get("state") });

export const commandButton = (id) => document.querySelector(`[data-command="${id}"]`);

export const fetchSentence = (id) => api.get(`sentences/${id}/${FILTERS}`);

export function showHeading(sentence) {
  history.replaceState(null, "", `/sentences/${sentence.id}/${FILTERS}`);
  document.title = `Sentence ${sentence.position} · ${byId("corpus-link").textContent} · amrweb`;
  byId("corpus-link").search = FILTERS;
  byId("position").textContent = `Sentence ${sentence.position}`;
  byId("identifier").textContent = sentence.identifier;
  fill(byId("state"), stateBadge(sentence.revision?.state ?? sentence.state));
  commandButton("previous").ariaDisabled = !sentence.previous;
  commandButton("next").ariaDisabled = !sentence.next;
}
