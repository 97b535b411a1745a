// Saying, before anything is sent, that an engine runs on another server.
import { h, icon } from "./dom.js";

const LIST = new Intl.ListFormat("en");

/** A line that says where the input of `engines` goes, or null if all of them run here. */
export function leavingNote(engines, { withExamples = false } = {}) {
  const remote = engines.filter((engine) => engine?.remote);
  if (!remote.length) return null;
  const what = remote[0].task === "generate" ? "The graph" : "The text";
  const sends = ({ name, destination }) => `${name} sends it to ${destination || "another server"}`;
  const examples = withExamples && remote.some((engine) => engine.examples > 0);
  return h(
    "p",
    { class: "leaving small" },
    icon("alert"),
    h(
      "span",
      {},
      `${what} leaves this server: ${LIST.format(remote.map(sends))}.`,
      examples && " Similar finished sentences of the corpus go with it, as examples.",
    ),
  );
}
