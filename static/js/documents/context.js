// The sentences around the one that is open in the editor.
import { api } from "../api.js";
import { quietly } from "../editor/background.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { storage } from "../ui/storage.js";

const AROUND = 5;

let open = null;

export const readingAddress = ({ id, document, position }) => `/documents/${document}/?at=${position}#sentence-${id}`;

function row({ id, position, text, speaker }, label = position) {
  const words = [speaker && h("bdi", { class: "speaker" }, speaker), text];
  if (id === open.id)
    return h("li", { "aria-current": "true" }, h("span", {}, label), h("span", { dir: "auto" }, words));
  const link = h("a", { href: `/sentences/${id}/${location.search}`, dir: "auto", title: text }, words);
  return h("li", {}, h("span", {}, label), link);
}

function draw(context) {
  const { name, before, after, metadata } = context;
  const isWide = storage.get("context.wide") === true;
  const edge = (label, text) => h("li", {}, h("span", {}, label), h("span", {}, text));
  const near = [
    before.length ? row(before.at(-1), "Before") : edge("Before", "The document begins here."),
    after.length ? row(after[0], "After") : edge("After", "The document ends here."),
  ];
  const all = [...before, { ...open, speaker: metadata.speaker }, ...after].map((each) => row(each));
  const toggle = () => {
    storage.set("context.wide", !isWide);
    draw(context);
    byId("context").querySelector("button").focus();
  };
  const whole = h("a", { class: "button quiet compact", href: readingAddress(open), title: name }, "Read the document");
  byId("context").classList.toggle("wide", isWide);
  fill(
    byId("context"),
    h("ol", {}, isWide ? all : near),
    h("div", { class: "row" }, button(isWide ? "Less context" : "More context", toggle, "quiet compact"), whole),
  );
}

export function showContext(sentence) {
  if (sentence.id === open?.id) return;
  open = sentence;
  byId("context").hidden = !sentence.document;
  if (!sentence.document) return;
  // Another sentence's neighbours would mislead.
  byId("context").querySelector("ol")?.style.setProperty("visibility", "hidden");
  const fetched = api.get(`sentences/${sentence.id}/context/?around=${AROUND}`);
  quietly(fetched.then((context) => sentence.id === open.id && draw(context)));
}
