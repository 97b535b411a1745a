// Editing from someone's annotation: the editor's address then has `?from=REVISION`.
import { ApiError, api } from "../api.js";
import { notice } from "../ui/notice.js";

/**
 * The revision that the address names, as `{revision, view, notice}`, or null if it names none.
 * The name is taken out of the address, so that a reload does not undo the edits made since.
 */
export async function startingPoint(sentence) {
  const address = new URL(location);
  const id = address.searchParams.get("from");
  if (!id) return null;
  address.searchParams.delete("from");
  history.replaceState(history.state, "", address);

  const revisions = await api.get(`sentences/${sentence.id}/revisions/`);
  if (!revisions.some((each) => String(each.id) === id))
    throw new ApiError(404, { message: "The annotation to edit from is not one of this sentence's that you can see." });
  const revision = await api.get(`revisions/${id}/`);
  const source = revision.annotator ? `${revision.annotator}'s annotation` : "the suggestion";
  return { revision, view: revision.view, notice: notice("info", `You are editing a copy of ${source}.`) };
}
