// The client of the REST API. It has no DOM of its own.

/**
 * Fires "lost" when the server cannot be reached, "signed-out" when the session has ended, and "back" when a request
 * made since then succeeds.
 */
export const connection = new EventTarget();

const UNREACHABLE = "The server cannot be reached. Try again when the connection is back.";
const SIGNED_OUT = "You have been signed out. Sign in again, then try once more.";

/** The latest error that time or signing in may mend, until it is mended. */
let trouble = null;

function troubled(error) {
  trouble = error;
  if (error.status === 0) connection.dispatchEvent(new Event("lost"));
  if (error.status === 401) connection.dispatchEvent(new Event("signed-out"));
  return error;
}

/** A failed request. `body` is the API's error object; `status` is 0 if no answer came. */
export class ApiError extends Error {
  constructor(status, body) {
    super(body.fields ? Object.values(body.fields).flat().join(" ") : body.message);
    this.status = status;
    this.body = body;
  }
}

function csrfToken() {
  return document.cookie.match(/(?:^|;\s*)csrftoken=([^;]+)/)?.[1] ?? "";
}

/** A query string with its "?", leaving out empty values. */
export function query(parameters) {
  const text = String(new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)));
  return text && `?${text}`;
}

const MOST_UPLOAD_BYTES = 200 * 1024 * 1024;

/** The server would refuse too, but only once it had received it all. */
function refuseHugeUpload(form) {
  if ([...form.values()].reduce((bytes, value) => bytes + (value.size ?? 0), 0) > MOST_UPLOAD_BYTES)
    throw new ApiError(413, { code: "too_large", message: "This is too large: an upload may have at most 200 MB." });
}

async function request(method, path, data, options = {}) {
  if (data instanceof FormData) refuseHugeUpload(data);
  const headers = { Accept: "application/json", "X-CSRFToken": csrfToken() };
  const isJson = data !== undefined && !(data instanceof FormData);
  if (isJson) headers["Content-Type"] = "application/json";
  // Anyone may ask for the server's health, so its answer says nothing of being signed in.
  const mends = path === "health/" && trouble?.status === 401 ? null : trouble;
  let response, text;
  try {
    response = await fetch(`/api/${path}`, { method, headers, body: isJson ? JSON.stringify(data) : data, ...options });
    text = await response.text();
  } catch {
    throw troubled(new ApiError(0, { message: UNREACHABLE }));
  }
  const body = text && response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : null;
  if (response.ok && mends && mends === trouble) {
    trouble = null;
    connection.dispatchEvent(new Event("back"));
  }
  if (response.ok) return body;
  const { status } = response;
  if (status === 401) throw troubled(new ApiError(status, { ...body, message: SIGNED_OUT }));
  const error = new ApiError(status, body ?? { message: `The server answered with error ${status}.` });
  throw isPassing(error) ? troubled(error) : error;
}

export const api = {
  get: (path) => request("GET", path),
  post: (path, data = {}) => request("POST", path, data),
  /** A request that outlives its page. Nobody is left to hear how it went. */
  postAndLeave: (path, data) => request("POST", path, data, { keepalive: true }).catch(() => {}),
  put: (path, data) => request("PUT", path, data),
  patch: (path, data) => request("PATCH", path, data),
  delete: (path) => request("DELETE", path),
};

export const isUnfinished = (job) => job.state === "queued" || job.state === "running";

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Whether asking again later may help: the server is away, or the proxy in front of it says so. */
export const isPassing = (error) => error instanceof ApiError && [0, 502, 503, 504].includes(error.status);

/** Whether the same request may succeed once `connection` is "back". */
export const awaitsConnection = (error) => isPassing(error) || error.status === 401;

/**
 * Follow a job to its end, through dropped connections, and give it in its last state.
 * `onUpdate(job, {offline})` is called while it is unfinished.
 */
export async function followJob(job, onUpdate) {
  let offline = false;
  while (isUnfinished(job)) {
    onUpdate(job, { offline });
    if (offline || !job.worker_alive) await pause(1000);
    try {
      job = await api.get(`jobs/${job.id}/?wait=1`);
      offline = false;
    } catch (error) {
      if (!isPassing(error)) throw error;
      offline = true;
    }
  }
  return job;
}
