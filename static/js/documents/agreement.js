// Agreement in each document, on its graphs and on its links.
import { api, query } from "../api.js";
import { figure, score, table } from "../team/table.js";
import { byId, fill, h } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";
import { pager } from "../ui/pager.js";

const GROUPS = { coreference: "Coreference", implicit: "Implicit roles", temporal: "Temporal", modal: "Modal" };

let latest = 0;

export async function showDocumentAgreement(corpusId, blind, number = 1) {
  const request = ++latest;
  const page = await api.get(`corpora/${corpusId}/agreement/documents/${query({ blind, page: number })}`);
  if (request !== latest) return;
  const name = ({ document, name: text, links }) =>
    h("a", { href: `/documents/${document}/${query({ compare: links.pairs > 0 })}` }, text);
  const groups = Object.entries(GROUPS).filter(([group]) => page.results.some(({ links }) => links[group] !== null));
  const columns = [
    { title: "Document", look: "main", cell: name },
    { title: "Sentences", look: "number", cell: ({ graphs }) => figure(graphs.sentences) },
    { title: "Smatch", look: "number", cell: ({ graphs }) => h("strong", {}, score(graphs.smatch)) },
    { title: "Alignment F1", look: "number optional", cell: ({ graphs }) => score(graphs.alignment_f1) },
    ...groups.map(([group, title]) => ({
      title: `${title} F1`,
      look: "number",
      cell: ({ links }) => score(links[group]),
    })),
  ];
  const turnTo = (next) => attempt(byId("status"), () => showDocumentAgreement(corpusId, blind, next));
  byId("by-document").hidden = !page.count;
  fill(byId("documents"), table(columns, page.results), pager(page, turnTo));
}
