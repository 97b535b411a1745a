// The editor's commands that change a sentence's place in its document.
import { followJob } from "../api.js";
import { Refusal } from "../editor/spans.js";
import { typeAhead } from "../editor/type_ahead.js";
import { readingAddress } from "./context.js";
import { askForSentenceDetails } from "./dialogs.js";
import { askToJoin, askToReword, askToSplit } from "./mend_dialogs.js";

/** The server carries over only the work that it has. Keys that were typed ahead are no answer to a dialog. */
async function saveFirst({ session }) {
  typeAhead.drop();
  if (session.view.penman && !(await session.save({ state: "draft", ifChanged: true })))
    throw new Refusal("Not saved yet: choose between the two versions above.");
}

const thenReload = (dialog) => async (editor) => {
  await saveFirst(editor);
  const answer = await dialog(editor.session.sentence, editor);
  if (!answer) return;
  document.getElementById("workbench").inert = true;
  // With no worker the parse would never come, and what was carried over will do.
  await new Promise((resolve) => {
    const onUpdate = (job) => (job.worker_alive ? editor.say("Parsing it again…") : resolve());
    (answer.job ? followJob(answer.job, onUpdate) : Promise.resolve()).then(resolve, resolve);
  });
  location.reload();
};

export const reword = thenReload(askToReword);

export const split = thenReload((sentence, { view, selection }) =>
  askToSplit(sentence, view.tokens, selection.tokens[0]),
);

export const join = thenReload(askToJoin);

export const editDetails = thenReload(askForSentenceDetails);

export async function read(editor) {
  const { sentence } = editor.session;
  if (!sentence.document)
    throw new Refusal("This sentence is in no document. A manager can group it, under Documents.");
  await saveFirst(editor);
  location.assign(readingAddress(sentence));
}
