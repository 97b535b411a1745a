// Previous and Next under a page of a list.
import { button, h, icon } from "./dom.js";

export function pager({ page, pages }, turnTo) {
  const turn = (content, target, look) => {
    const control = button(content, () => turnTo(target), `compact ${look}`);
    control.disabled = target < 1 || target > pages;
    return control;
  };
  return (
    pages > 1 &&
    h(
      "nav",
      { class: "card-foot", "aria-label": "Pages" },
      h("span", { class: "soft small" }, `Page ${page} of ${pages.toLocaleString("en")}`),
      turn([icon("left"), "Previous"], page - 1, "push"),
      turn(["Next", icon("right")], page + 1, ""),
    )
  );
}
