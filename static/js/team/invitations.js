// Inviting by link, and the list of open invitations.
import { api } from "../api.js";
import { copyButton } from "../ui/copy.js";
import { ask } from "../ui/dialog.js";
import { button, field, h } from "../ui/dom.js";
import { notice } from "../ui/notice.js";
import { when } from "../ui/wording.js";
import { roleName, roleSelect } from "./roles.js";
import { table } from "./table.js";

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

export function askToInvite(corpusId) {
  const select = (name, options, chosen) =>
    h(
      "select",
      { name },
      options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)),
    );
  const days = [
    [1, "1 day"],
    [7, "7 days"],
    [30, "30 days"],
    [90, "90 days"],
  ];
  const uses = [
    [1, "One person"],
    ["", "Anyone with the link"],
  ];
  return ask({
    title: "Invite by link",
    fields: [
      field("Who it is for", h("input", { name: "note", maxlength: 200 }), "Optional. Only managers see this."),
      h(
        "div",
        { class: "field-row" },
        field("Role", roleSelect("annotator", { name: "role" })),
        field("Lets in", select("max_uses", uses, 1)),
        field("Expires after", select("days", days, 7)),
      ),
    ],
    action: "Make the link",
    submit: (values) => api.post(`corpora/${corpusId}/invitations/`, { ...values, max_uses: values.max_uses || null }),
  });
}

export function linkNotice({ link }) {
  const local =
    LOOPBACK.includes(new URL(link).hostname) &&
    h(
      "p",
      { class: "soft small" },
      "This address works only on this computer. For others to reach it, start ",
      h("code", {}, "amrweb serve"),
      " with ",
      h("code", {}, "--host"),
      " and open it under its network name.",
    );
  const shown = h(
    "div",
    { class: "row" },
    h("code", { class: "secret" }, link),
    copyButton("Copy the link", () => link),
  );
  return notice(
    "good",
    h("div", { class: "stack tight" }, "Send this link. It is shown only this once.", shown, local),
  );
}

export function invitationTable(invitations, revoke) {
  if (!invitations.length)
    return h(
      "p",
      { class: "card-body soft" },
      "None. A link lets a newcomer make an account, or a user join with theirs.",
    );
  const used = ({ uses, max_uses: most }) => (most ? `${uses} of ${most}` : `${uses}, with no limit`);
  return table(
    [
      { title: "For", look: "main", cell: ({ note }) => note || h("span", { class: "soft" }, "No note") },
      { title: "Role", look: "brief", cell: ({ role }) => roleName(role) },
      { title: "Used", look: "brief", cell: used },
      { title: "Made by", look: "brief optional", cell: (each) => each.created_by },
      { title: "Expires", look: "brief optional", cell: (each) => when(each.expires_at) },
      { title: "Revoke", unseen: true, cell: (each) => button("Revoke", () => revoke(each), "compact danger") },
    ],
    invitations,
  );
}
