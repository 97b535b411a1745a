// The small forms that ask for a concept, a role or a node. They stand aside, so that the graph stays in sight.
import { Completion } from "../ui/completion.js";
import { ask } from "../ui/dialog.js";
import { field, h } from "../ui/dom.js";
import { nodeById, nodeName, nodeOrder } from "../view/links.js";
import { isCharacter } from "./replay.js";
import { conceptItems, roleItems, valueItems } from "./suggestions.js";
import { typeAhead } from "./type_ahead.js";

const TYPING_PAUSE_MS = 1000;

/** Choose by typing, and apply by Enter. The browser's own search would miss the letters that were typed ahead. */
function listenToTyping(select) {
  let [typed, typedAt] = ["", 0];
  select.addEventListener("blur", () => (typed = ""));
  select.addEventListener("keydown", (event) => {
    if (event.timeStamp - typedAt > TYPING_PAUSE_MS) typed = "";
    if (event.key === "Enter") select.form.requestSubmit();
    else if (isCharacter(event) && (typed || event.key !== " ")) {
      [typed, typedAt] = [typed + event.key.toLowerCase(), event.timeStamp];
      // The same letter again goes on to the next choice that starts with it.
      const cycles = new Set(typed).size === 1;
      const [options, first] = [[...select.options], select.selectedIndex + cycles];
      const fits = ({ text }) => text.toLowerCase().startsWith(cycles ? typed[0] : typed);
      const found = [...options.slice(first), ...options.slice(0, first)].find(fits);
      if (found) found.selected = true;
    } else return;
    event.preventDefault();
  });
  return select;
}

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

  /** A constant under a role. An attribute offers its values. */
  constant(name, role, value) {
    const suggest = (text, untouched) => valueItems(untouched ? "" : text, role);
    return this.symbol(name, `Value of ${role}`, value, suggest);
  }

  /** A choice of one of an attribute's values, or none. */
  choice(role, values, chosen = "", autofocus = false) {
    const option = (value) => h("option", { value, selected: value === chosen }, value);
    const options = [...new Set(["", ...values, chosen])].map(option);
    return field(role, listenToTyping(h("select", { name: role, autofocus }, options)));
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
    return field(label, listenToTyping(h("select", { name, required: true, autofocus }, options)));
  }

  /** As `ask`, with the values trimmed. */
  ask({ title, fields, help, action, submit }) {
    const lists = this.#lists.length > 0 && h("div", { class: "suggestion-area" }, this.#lists);
    const trimmed = (values) => Object.fromEntries(Object.entries(values).map(([name, text]) => [name, text.trim()]));
    const send = async (values) => {
      try {
        return await submit(trimmed(values));
      } catch (error) {
        // The form stays open, and the keys that followed were not meant for it.
        typeAhead.drop();
        throw error;
      }
    };
    return ask({
      title,
      fields: [h("div", { class: "form-fields" }, fields), help && h("p", { class: "soft small" }, help), lists],
      action,
      look: "aside",
      submit: send,
    });
  }
}

export const stem = (label) => label.replace(/-\d{2,3}$/, "");

/** A role may be typed without its colon. */
export const asRole = (text) => text.replace(/^:?/, ":");
