// The questions that come before activating for one corpus, comparing, sharing and uploading.
import { api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { listed, names } from "./words.js";

const option = (value, text, selected = false) => h("option", { value, selected }, text);
const corpusOptions = (corpora) => corpora.map(({ id, name }) => option(id, name));

/** Gives the corpus. */
export function askForCorpus(version, corpora) {
  const help = "It then keeps this version, whatever is activated for all corpora, until you roll it back.";
  return ask({
    title: `Activate ${version.name} for one corpus`,
    fields: field("Corpus", h("select", { name: "corpus", required: true }, corpusOptions(corpora)), help),
    action: "Activate",
    async submit({ corpus }) {
      await api.post(`versions/${version.id}/activate/`, { corpus: Number(corpus) });
      return corpora.find(({ id }) => id === Number(corpus));
    },
  });
}

/** Gives the job. */
export function askToCompare(version, versions, corpora) {
  const rivals = versions.filter((other) => other.task === version.task && other.id !== version.id);
  const likely = rivals.find((other) => other.active && other.engine === version.engine)?.id ?? version.parent;
  const help = "Both are scored on its held-out sentences, but for those that either has learnt.";
  return ask({
    title: `Compare ${version.name}`,
    fields: [
      field(
        "With",
        h(
          "select",
          { name: "old" },
          rivals.map(({ id, name }) => option(id, name, id === likely)),
        ),
      ),
      field("On", h("select", { name: "corpus" }, option("", "All corpora"), corpusOptions(corpora)), help),
    ],
    action: "Compare",
    submit: ({ old, corpus }) =>
      api.post("training/reports/", {
        old: Number(old),
        new: version.id,
        corpora: corpus ? [Number(corpus)] : undefined,
      }),
  });
}

export function askToShare(versions) {
  const sources = new Set(versions.flatMap(({ private_to: corpora }) => corpora.map(({ name }) => name)));
  const warning = `Every user can then run and download what was learnt from ${listed([...sources])}. A model holds words, names and phrases of its sentences, and can give them away.`;
  return ask({
    title: `Share ${names(versions)} with everyone?`,
    fields: h("p", {}, warning),
    action: "Share",
    async submit() {
      for (const { id } of versions) await api.post(`versions/${id}/share/`, { shared: true });
    },
  });
}

/** Gives the job. */
export function askToUpload(corpora) {
  const help =
    "A downloaded version, or a zipped folder from amrweb train. It is checked and tried before it is added.";
  const members = corpora.map(({ id, name }) => option(id, `The members of ${name}`));
  return ask({
    title: "Upload a model",
    fields: [
      field("ZIP archive", h("input", { type: "file", name: "file", accept: ".zip", required: true }), help),
      field("Open to", h("select", { name: "who" }, option("", "Administrators"), option("all", "Everyone"), members)),
    ],
    action: "Upload",
    submit({ file, who }) {
      const form = new FormData();
      form.set("file", file);
      if (who) form.set(...(who === "all" ? ["shared", true] : ["corpus", who]));
      return api.post("versions/uploads/", form);
    },
  });
}
