// Which versions parse a corpus. They need not be the active ones, which may be closed to its members.
import { api, query } from "../api.js";
import { names } from "../training/words.js";

/** The names of those that serve it, for the engines that made its suggestions. Empty if it has none. */
export async function servingParsers(corpus) {
  const asked = [`corpora/${corpus}/suggestions/`, `engines/${query({ corpus })}`];
  const [used, engines] = await Promise.all(asked.map((route) => api.get(route)));
  const isUsed = ({ task, name }) => task === "parse" && used.some(({ engine }) => engine === name);
  const versions = engines.filter(isUsed).map(({ version }) => version);
  return `${names(versions)}${versions.some(({ remote }) => remote) ? ", so its text leaves this server" : ""}`;
}
