// A scheme as a whole: uploading files, editing its text, and going back to an earlier revision.
import { ApiError, api } from "../api.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { SYMBOL } from "./roleset_form.js";

const MOST_FILES = 100;

export const fileAddress = (corpus, revision = null) =>
  `/api/corpora/${corpus}/scheme/file/${revision ? `?revision=${revision}` : ""}`;

async function fileText(corpus, revision) {
  const response = await fetch(fileAddress(corpus, revision)).catch(() => null);
  if (!response?.ok) throw new ApiError(0, { message: "The scheme's file could not be fetched. Try again." });
  return response.text();
}

export function askToUpload(corpus) {
  const files = h("input", { type: "file", multiple: true, required: true, accept: ".toml,.xml,.zip" });
  const help = "Their entries are added, and replace the corpus's own of the same name. Many files may come as a ZIP.";
  return ask({
    title: "Upload to the scheme",
    fields: field("Scheme files (.toml) or PropBank frame files (.xml)", files, help),
    action: "Upload",
    submit() {
      if (files.files.length > MOST_FILES)
        throw new ApiError(400, { message: `Put more than ${MOST_FILES} files into a ZIP.` });
      const data = new FormData();
      for (const file of files.files) data.append("file", file);
      return api.post(`corpora/${corpus}/scheme/uploads/`, data);
    },
  });
}

export async function askForText(corpus) {
  let { revision: base } = await api.get(`corpora/${corpus}/scheme/`);
  const area = (attributes, text) => h("textarea", { ...SYMBOL, rows: 16, ...attributes }, text);
  const theirs = area({ readonly: true });
  const beside = field("As it is now", theirs, "Bring over what you want to keep. Saving again replaces this.");
  beside.hidden = true;
  const own = field("The corpus's own entries, in TOML", area({ name: "text" }, await fileText(corpus, base)));
  return ask({
    title: "Edit the scheme as text",
    look: "large",
    fields: h("div", { class: "columns" }, own, beside),
    action: "Save",
    async submit({ text }) {
      try {
        return await api.put(`corpora/${corpus}/scheme/`, { text, base });
      } catch (error) {
        if (error.status !== 409) throw error;
        const { revision } = await api.get(`corpora/${corpus}/scheme/`);
        theirs.value = await fileText(corpus, revision);
        [base, beside.hidden] = [revision, false];
        throw error;
      }
    },
  });
}

/** `base` is the latest revision that the user has seen. */
export async function restoreScheme(corpus, revision, base) {
  return api.put(`corpora/${corpus}/scheme/`, { text: await fileText(corpus, revision), base });
}
