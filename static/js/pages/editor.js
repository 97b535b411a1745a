import { Editor } from "../editor/editor.js";
import { Viewer } from "../editor/viewer.js";
import { byId } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";

const { sentence, role } = byId("editor").dataset;
const page = new (role === "viewer" ? Viewer : Editor)(byId("workbench"));
attempt(byId("notice"), () => page.open(Number(sentence)));
