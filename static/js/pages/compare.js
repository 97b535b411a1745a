import { ParserGrid } from "../compare/grid.js";
import { byId, fill, submitOnControlEnter } from "../ui/dom.js";
import { LiveForm } from "../ui/live_form.js";
import { ModelChoice } from "../ui/model_choice.js";
import { notice } from "../ui/notice.js";
import { startUp } from "../ui/start.js";
import { storage, tabStorage } from "../ui/storage.js";

const [form, text, status, results] = ["compare-form", "text", "status", "results"].map(byId);
const { user } = document.body.dataset;
const choice = new ModelChoice("parse");
const withRemote = byId("with-remote");
withRemote.checked = storage.get("compare.remote") ?? true;

const live = new LiveForm(form, {
  request() {
    if (text.value.trim()) return { text: text.value, corpus: choice.corpus, remote: withRemote.checked };
    fill(status, notice("info", "Type or paste a sentence first."));
  },
  async run(request, work) {
    const { result } = await work("compare/?wait=1", request, "Comparing");
    byId("welcome").hidden = true;
    const grid = new ParserGrid(result, request.corpus);
    fill(results, grid.element);
    grid.draw();
    tabStorage.set("compare", { user, ...request });
  },
  clear() {
    fill(results);
    byId("welcome").hidden = false;
  },
});
submitOnControlEnter(form);
withRemote.addEventListener("change", () => {
  storage.set("compare.remote", withRemote.checked);
  choice.apply(live);
});

function compare(sentence) {
  text.value = sentence;
  form.requestSubmit();
}

for (const example of document.querySelectorAll(".example"))
  example.addEventListener("click", () => compare(example.textContent));

startUp(status, async () => {
  // This tab's last sentence, or the one that the Parse page has sent.
  const stored = tabStorage.get("compare");
  const last = stored?.user === user ? stored : null;
  await choice.load(() => choice.apply(live), last);
  withRemote.parentElement.hidden = !choice.hasRemote;
  if (!last || (text.value && text.value !== last.text)) return;
  if (choice.leaves) text.value = last.text;
  else compare(last.text);
});
