// A page's first requests, which its buttons and forms must wait for.
import { attempt } from "./notice.js";

/** As `attempt`, but what the user does meanwhile is held by early.js, and takes effect afterwards. */
export function startUp(slot, action) {
  const work = attempt(slot, action);
  document.dispatchEvent(new CustomEvent("starting", { detail: work }));
  return work;
}
