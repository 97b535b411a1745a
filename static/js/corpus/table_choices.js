// The fields of an import that name a table's columns and sheet.
import { field, h } from "../ui/dom.js";

const TABLE_NAME = /\.(csv|tsv|xlsx|jsonl|ndjson)$/i;
const FIELDS = [
  ["text_column", "Column of sentences", "text or sentence"],
  ["id_column", "Column of ids", "id"],
  ["sheet", "Sheet of a workbook", "the one with that column"],
];
const HEADERS = [
  ["", "Find out"],
  ["true", "The first row"],
  ["false", "There is none"],
];

export class TableChoices {
  #inputs = FIELDS.map(([name, , placeholder]) => h("input", { name, placeholder, maxlength: 200 }));

  #header = h(
    "select",
    { name: "header" },
    ...HEADERS.map(([value, text]) => h("option", { value }, text)),
  );

  details = h(
    "details",
    { class: "table-choices" },
    h("summary", {}, "Columns of a table"),
    h(
      "div",
      {},
      ...FIELDS.map(([, label], index) => field(label, this.#inputs[index])),
      field("Header", this.#header),
    ),
    h("p", { class: "soft small" }, "Each row is one sentence, and its other columns are kept as metadata."),
  );

  /** Shows the fields once a table is chosen. */
  offerFor(files) {
    if ([...files].some((file) => TABLE_NAME.test(file.name) && !/^corpus\b.*\.jsonl$/.test(file.name)))
      this.details.open = true;
  }

  get options() {
    const filled = [...this.#inputs, this.#header].filter((input) => input.value.trim());
    return Object.fromEntries(filled.map((input) => [input.name, input.value.trim()]));
  }
}
