// The list of warnings. Each leads to its node or word.
import { button, fill, h, icon } from "../ui/dom.js";
import { findingTarget, nodeById } from "../view/links.js";
import { proposeRoleset } from "./actions/scheme.js";

export class ChecksPanel {
  element = h("div", { class: "checks" });
  #editor;
  #findings = null;

  constructor(editor) {
    this.#editor = editor;
  }

  show() {
    const { findings, penman } = this.#editor.view;
    if (findings === this.#findings) return;
    this.#findings = findings;
    const allWell = h(
      "p",
      { class: "soft all-well" },
      icon("check"),
      penman ? "No warnings." : "No graph to check yet.",
    );
    const advice = h("p", { class: "soft small" }, "Warnings never stop a save.");
    fill(this.element, findings.length ? [findings.map((finding) => this.#entry(finding)), advice] : allWell);
  }

  #entry(finding) {
    const [editor, target] = [this.#editor, findingTarget(finding)];
    const select = () => editor.perform({ moves: true, run: ({ selection }) => selection.selectOnly(target) });
    const attributes = {
      type: "button",
      class: "finding",
      onclick: select,
      onpointerenter: () => editor.linked.attend(target),
      onpointerleave: () => editor.linked.attend(null),
    };
    const run = () => proposeRoleset(editor, nodeById(editor.view, finding.node));
    const propose = () => editor.perform({ edits: true, asks: true, own: true, run });
    return [
      h("button", attributes, icon("alert"), h("span", {}, finding.message)),
      ["unknown-frame", "unknown-argument"].includes(finding.code) &&
        button("Propose a roleset…", propose, "compact quiet finding-action"),
    ];
  }
}
