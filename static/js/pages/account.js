import { api } from "../api.js";
import { discard } from "../team/requests.js";
import { copyButton } from "../ui/copy.js";
import { ask } from "../ui/dialog.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { attempt, notice, onSubmit } from "../ui/notice.js";
import { when } from "../ui/wording.js";

const [form, status] = [byId("token-form"), byId("status")];

async function revoke({ id, name }) {
  const fields = h("p", {}, "Scripts that use this token will be refused from now on.");
  if (
    !(await ask({
      title: `Revoke ${name}?`,
      fields,
      action: "Revoke",
      danger: true,
      submit: () => discard(`tokens/${id}/`),
    }))
  )
    return;
  fill(status, notice("good", `The token ${name} no longer works.`));
  await showTokens();
}

async function showTokens() {
  const tokens = await api.get("tokens/");
  const row = (token) =>
    h(
      "tr",
      {},
      h("td", { class: "main" }, token.name),
      h("td", { class: "brief optional" }, when(token.created_at)),
      h(
        "td",
        {},
        button("Revoke", () => attempt(status, () => revoke(token)), "compact danger"),
      ),
    );
  const head = h(
    "tr",
    {},
    h("th", {}, "Token"),
    h("th", { class: "optional" }, "Made"),
    h("th", {}, h("span", { class: "unseen" }, "Revoke")),
  );
  fill(byId("tokens"), tokens.length > 0 && h("table", {}, h("thead", {}, head), h("tbody", {}, tokens.map(row))));
}

onSubmit(form, status, async () => {
  const { key } = await api.post("tokens/", { name: byId("token-name").value }).catch(async (error) => {
    // If only the answer was lost, the list shows the token, which can then be revoked.
    await showTokens();
    throw error;
  });
  form.reset();
  const text = [h("p", {}, "Copy this token now. It is not shown again."), h("code", { class: "secret" }, key)];
  fill(
    status,
    notice(
      "good",
      text,
      copyButton("Copy the token", () => key),
    ),
  );
  await showTokens();
});
attempt(status, showTokens);
