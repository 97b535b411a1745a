// After an import: the offer of a scheme of its own to a corpus whose graphs are in a dialect.
import { api } from "../api.js";
import { h, iconButton } from "../ui/dom.js";
import { notice } from "../ui/notice.js";

// Graphs of plain AMR have a few such warnings too.
const [LEAST_GRAPHS, LEAST_SHARE] = [10, 0.3];

export async function offerToDerive(place, { id, counts }) {
  if (counts.total < LEAST_GRAPHS) return;
  // It only adds to the import's report, so a failure to ask is not worth a word.
  const scheme = await api.get(`corpora/${id}/scheme/`).catch(() => null);
  if (!scheme || scheme.revision || scheme.unknown < Math.max(LEAST_GRAPHS, LEAST_SHARE * counts.total)) return;
  const text = `${scheme.unknown.toLocaleString("en")} graphs use roles or rolesets that ${scheme.extends.toUpperCase()} lacks. A scheme of the corpus's own would stop those warnings.`;
  const link = h("a", { class: "button compact", href: `/corpora/${id}/scheme/` }, "Derive a scheme");
  const offer = notice(
    "info",
    text,
    link,
    iconButton("close", "Dismiss", () => offer.remove()),
  );
  place.replaceChildren(offer);
}
