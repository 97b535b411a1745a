import { fill, h, icon, iconButton } from "./dom.js";

const CONFIRMATION_MS = 1500;

async function writeClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // The clipboard API needs HTTPS or localhost; a team's server may have neither.
    const [focused, holder] = [document.activeElement, h("textarea", { class: "unseen" }, text)];
    focused.after(holder);
    holder.select();
    const copied = document.execCommand("copy");
    holder.remove();
    focused.focus();
    return copied;
  }
}

export function copyButton(label, getText) {
  const control = iconButton("copy", label, async () => {
    const copied = await writeClipboard(getText());
    fill(
      control,
      icon(copied ? "check" : "alert"),
      h("span", { class: "unseen", role: "status" }, copied ? "Copied" : "Not copied"),
    );
    setTimeout(() => fill(control, icon("copy")), CONFIRMATION_MS);
  });
  return control;
}
