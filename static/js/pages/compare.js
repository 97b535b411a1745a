import { api } from "../api.js";
import { ParserGrid } from "../compare/grid.js";
import { byId, fill, submitOnControlEnter } from "../ui/dom.js";
import { showJob } from "../ui/job.js";
import { notice, onSubmit } from "../ui/notice.js";
import { tabStorage } from "../ui/storage.js";

const [form, text, status, results] = ["compare-form", "text", "status", "results"].map(byId);
const { user } = document.body.dataset;

onSubmit(form, status, async () => {
  if (!text.value.trim()) return fill(status, notice("info", "Type or paste a sentence first."));
  const request = { text: text.value };
  const result = await showJob(status, await api.post("compare/?wait=1", request), "Comparing");
  if (!result) return;
  byId("welcome").hidden = true;
  const grid = new ParserGrid(result);
  fill(results, grid.element);
  grid.draw();
  tabStorage.set("compare", { user, text: request.text });
});
submitOnControlEnter(form);

function compare(sentence) {
  text.value = sentence;
  form.requestSubmit();
}

for (const example of document.querySelectorAll(".example"))
  example.addEventListener("click", () => compare(example.textContent));

// This tab's last sentence, or the one that the Parse page has sent.
const last = tabStorage.get("compare");
if (last?.user === user) compare(last.text);
