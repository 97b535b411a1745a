// A change to a graph in one line, and the sentence that it is in.
import { h, icon } from "../ui/dom.js";

/** `before` and `after` are the API's: PENMAN without variables, and empty for nothing. */
export function changeLine({ before, after }) {
  const side = (tag, text) => (text ? h(tag, {}, text) : h("span", { class: "soft" }, "nothing"));
  return h("span", { class: "change-line" }, side("del", before), icon("right"), side("ins", after));
}

/** The words of a change, if it is tied to any, and its kind. */
export function changeTitle({ words, kind }) {
  return [words && h("strong", { dir: "auto" }, `“${words}”`), h("span", { class: "soft small" }, kind)];
}

/** From the editor, `aside` keeps the open sentence where it is. */
export function sentenceLink({ id, position, text }, { aside = false, label = `sentence ${position}` } = {}) {
  return h("a", { href: `/sentences/${id}/`, title: text, target: aside && "_blank" }, label);
}

/** "a, b and c", of elements or strings. */
export function listed(items) {
  const joint = (index) => (index === items.length - 1 ? " and " : ", ");
  return items.map((item, index) => [index > 0 && joint(index), item]);
}
