// Building elements. Strings always become text nodes, so nothing that a user wrote is ever read as markup.

const SVG = "http://www.w3.org/2000/svg";

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** Make an element. An attribute named `onx` is a listener; false and null attributes and children are left out. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

/** Replace an element's children, as `h` takes them. */
export function fill(element, ...children) {
  element.replaceChildren(...present(children));
}

const markupWhenMade = new WeakMap();

/** As `fill`, but the children at either end that would be made just as before stay, and need no new layout. */
export function refill(element, children) {
  const old = [...element.children];
  for (const child of children) markupWhenMade.set(child, child.outerHTML);
  const same = (index) => markupWhenMade.get(old.at(index)) === markupWhenMade.get(children.at(index));
  const shared = Math.min(old.length, children.length);
  let [head, tail] = [0, 0];
  while (head < shared && same(head)) head++;
  while (head + tail < shared && same(-1 - tail)) tail++;
  for (const stale of old.slice(head, old.length - tail)) stale.remove();
  const next = old[old.length - tail] ?? null;
  for (const child of children.slice(head, children.length - tail)) element.insertBefore(child, next);
}

/** One of templates/parts/icon_set.html. */
export function icon(name) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "use")).setAttribute("href", `#icon-${name}`);
  return svg;
}

export function button(content, onclick, look = "") {
  return h("button", { type: "button", class: `button ${look}`, onclick }, content);
}

export function iconButton(name, label, onclick) {
  const attributes = { type: "button", class: "button quiet compact square", title: label, "aria-label": label };
  return h("button", { ...attributes, onclick }, icon(name));
}

export function field(label, control, help) {
  return h("label", { class: "field" }, h("span", {}, label), control, help && h("span", { class: "help" }, help));
}

/** Scroll one pane, and not the page, until an element in it can be seen. */
export function scrollWithin(pane, element) {
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  const margin = 24;
  const overshoot = (before, after) =>
    before < 0 ? before - margin : after > 0 ? Math.min(before, after + margin) : 0;
  pane.scrollBy(
    overshoot(inner.left - outer.left, inner.right - outer.left - pane.clientWidth),
    overshoot(inner.top - outer.top, inner.bottom - outer.top - pane.clientHeight),
  );
}

/** Submit a form on Ctrl+Enter or ⌘+Enter. */
export function submitOnControlEnter(form) {
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.requestSubmit();
  });
}
