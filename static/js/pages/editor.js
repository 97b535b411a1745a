import { awaitsConnection, connection } from "../api.js";
import { Editor } from "../editor/editor.js";
import { Viewer } from "../editor/viewer.js";
import { byId, fill } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";
import { startUp } from "../ui/start.js";

const { sentence, role } = byId("editor").dataset;
const page = new (role === "viewer" ? Viewer : Editor)(byId("workbench"));

async function open() {
  try {
    await page.open(Number(sentence));
    // Other early clicks are kept, but nobody may mark done what they have not seen.
    document.querySelector("[data-command=done]")?.removeAttribute("disabled");
  } catch (error) {
    const again = () => {
      fill(byId("notice"));
      attempt(byId("notice"), open);
    };
    if (awaitsConnection(error)) connection.addEventListener("back", again, { once: true });
    throw error;
  }
}

startUp(byId("notice"), open);
