// The offer of a graph that was reviewed for the same text elsewhere.
import { showSheet } from "../ui/dialog.js";
import { button, h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { LinkedView } from "../view/linked_view.js";

/** `reviewed` is the API's. With `use(view)`, the graph can be taken as an edit. */
export function reviewedNotice(reviewed, use = null) {
  const { sentence, position, corpus_name: corpus, reviewer, view } = reviewed;
  const take = (done = () => {}) => use && button("Use the reviewed graph", () => done(use(view)), "primary compact");
  const show = () => {
    const linked = new LinkedView();
    const foot =
      use &&
      h(
        "div",
        { class: "row" },
        h("span", { class: "push" }),
        take(() => sheet.close()),
      );
    const sheet = showSheet("The reviewed graph", [h("div", { class: "card" }, linked.element), foot]);
    linked.show(view);
  };
  const place = h("a", { href: `/sentences/${sentence}/` }, `sentence ${position} of ${corpus}`);
  const text = ["This text has a reviewed graph: ", place, reviewer ? `, by ${reviewer}.` : "."];
  return notice("good", text, button("Show it", show, "compact"), take());
}
