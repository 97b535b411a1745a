// Requests that may be sent twice: from a second tab, or again after a lost answer.
import { api } from "../api.js";

/** Delete something. If it is gone already, that is what was wanted. */
export const discard = (path) =>
  api.delete(path).catch((error) => {
    if (error.status !== 404) throw error;
    return null;
  });

/** `crypto.randomUUID` needs HTTPS or localhost, and a team's server may have neither. */
export const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
