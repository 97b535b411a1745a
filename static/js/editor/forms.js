// The small forms that ask for a concept, a role or a node. They stand aside, so that the graph stays in sight.
import { Completion } from "../ui/completion.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { nodeById, nodeName, nodeOrder } from "../view/links.js";
import { conceptItems, roleItems } from "./suggestions.js";

export class Form {
  #view;
  #lists = [];

  constructor(view) {
    this.#view = view;
  }

  symbol(name, label, value, suggest = null) {
    const plain = { class: "mono", required: true, spellcheck: "false", autocapitalize: "off" };
    const input = h("input", { name, value, ...plain });
    if (suggest) {
      const offer = async (text) => ({ items: await suggest(text.trim(), text === value, input.form.elements) });
      this.#lists.push(new Completion(input, offer).element);
    }
    return field(label, input);
  }

  /** Until it is typed in, it offers the other senses of its concept. */
  concept(name, label, value) {
    return this.symbol(name, label, value, (text, untouched) => conceptItems(untouched ? stem(text) : text));
  }

  entityType(name, label, value) {
    return this.symbol(name, label, value, (text, untouched) => conceptItems(untouched ? "" : text, "entity"));
  }

  /** `source(elements)` gives the node whose frame describes the roles. */
  role(name, value, source) {
    return this.symbol(name, "Role", value, (text, untouched, elements) =>
      roleItems(untouched ? "" : text, nodeById(this.#view, source(elements))?.label),
    );
  }

  /** A choice among the graph's concepts. Typing the start of one chooses it. */
  node(name, label, chosen, { except = null, autofocus = false } = {}) {
    const view = this.#view;
    const ids = nodeOrder(view).filter((id) => id === chosen || (id !== except && !nodeById(view, id).constant));
    const text = (id) => (nodeById(view, id).constant ? nodeById(view, id).label : `${nodeName(view, id)} (${id})`);
    const options = ids.map((id) => h("option", { value: id, selected: id === chosen }, text(id)));
    return field(label, h("select", { name, required: true, autofocus }, options));
  }

  /** As `ask`, with the values trimmed. */
  ask({ title, fields, help, action, submit }) {
    const lists = this.#lists.length > 0 && h("div", { class: "suggestion-area" }, this.#lists);
    const trimmed = (values) => Object.fromEntries(Object.entries(values).map(([name, text]) => [name, text.trim()]));
    return ask({
      title,
      fields: [h("div", { class: "form-fields" }, fields), help && h("p", { class: "soft small" }, help), lists],
      action,
      look: "aside",
      submit: (values) => submit(trimmed(values)),
    });
  }
}

export const stem = (label) => label.replace(/-\d{2,3}$/, "");

/** A role may be typed without its colon. */
export const asRole = (text) => text.replace(/^:?/, ":");
