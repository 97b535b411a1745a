// Around the linked view, for editors and viewers alike: which sentence is open, and the way to its neighbours.
import { api, query } from "../api.js";
import { showContext } from "../documents/context.js";
import { teamStatus } from "../team/status.js";
import { byId, fill } from "../ui/dom.js";
import { stateBadge } from "../ui/notice.js";

const parameters = new URLSearchParams(location.search);
const filters = Object.fromEntries(
  ["q", "state", "order", "document", "metadata"].map((name) => [name, parameters.get(name)]),
);

/** Its id. The corpus decides which model versions help here. */
export const CORPUS = Number(byId("editor").dataset.corpus);

/** The id of the user whom the page was made for. Someone else may have signed in since. */
export const USER = Number(document.body.dataset.user);

/** The corpus list's filters, which previous and next keep to. */
export const FILTERS = query(filters);

/** "annotate" or "review" if finishing a sentence leads to the next in the user's queue, or else null. */
export const QUEUE = parameters.get("queue");

export const commandButton = (id) => document.querySelector(`[data-command="${id}"]`);

export const fetchSentence = (id) => api.get(`sentences/${id}/${FILTERS}`);

export function showHeading(sentence) {
  const path = `/sentences/${sentence.id}/`;
  if (location.pathname !== path) history.replaceState(null, "", path + query({ ...filters, queue: QUEUE }));
  document.title = `Sentence ${sentence.position} · ${byId("corpus-link").textContent} · amrweb`;
  byId("corpus-link").search = FILTERS;
  byId("position").textContent = `Sentence ${sentence.position}`;
  byId("identifier").textContent = sentence.identifier;
  fill(byId("state"), stateBadge(sentence.standing ?? sentence.revision?.state ?? sentence.state));
  fill(byId("team-status"), teamStatus(sentence));
  showContext(sentence);
  commandButton("previous").ariaDisabled = !sentence.previous;
  commandButton("next").ariaDisabled = !sentence.next;
}
