// Requests that nobody is waiting for. No DOM.
import { ApiError } from "../api.js";

/** Let a request fail in silence: the banner already tells of a lost connection, and the editor works without it. */
export function quietly(promise) {
  return promise.catch((error) => {
    if (!(error instanceof ApiError)) throw error;
  });
}
