// What every page has: the theme toggle, menus, and the banner about workers and the connection.
import { api, connection, query } from "./api.js";
import { byId, h } from "./ui/dom.js";
import { notice } from "./ui/notice.js";
import { storage } from "./ui/storage.js";

const HEALTHY_POLL_MS = 15000;
const TROUBLED_POLL_MS = 2000;
const MENU_MARGIN_PX = 8;

function toggleTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
  // Going back to the system's theme follows the system again.
  if (theme === system) {
    delete root.dataset.theme;
    storage.remove("theme");
  } else {
    root.dataset.theme = theme;
    storage.set("theme", theme);
  }
}

function closeMenus(event) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    const summary = menu.querySelector("summary");
    if (event.key === "Escape") summary.focus();
    if (event.key === "Escape" || (event.type === "click" && !summary.contains(event.target))) menu.open = false;
  }
}

/** A menu hangs from its button's right edge, which on a narrow screen may be too near the left. */
function keepMenuOnScreen({ target }) {
  const items = target.matches(".menu[open]") && target.querySelector(".menu-items");
  if (!items) return;
  items.style.translate = "";
  const overhang = MENU_MARGIN_PX - items.getBoundingClientRect().left;
  if (overhang > 0) items.style.translate = `${overhang}px`;
}

const TROUBLES = {
  offline: () =>
    notice("bad", "The connection to the server is lost. This page keeps trying, and your work stays here."),
  short: () => notice("warn", ["No worker is running, so parsing and generation must wait. ", howToStart()]),
  long: () =>
    notice("warn", ["No worker is running for long jobs, so imports and retraining must wait. ", howToStart()]),
  signedOut: () =>
    notice(
      "warn",
      "You have been signed out. Sign in again in a new tab, then carry on here.",
      h("a", { class: "button compact", href: `/login/${query({ next: "/" })}`, target: "_blank" }, "Sign in"),
    ),
};

function howToStart() {
  return h("span", {}, "Start the workers with ", h("code", {}, "amrweb serve"), ".");
}

function watchHealth(banner) {
  let trouble = null;
  let timer;

  function show(next) {
    if (next !== trouble) banner.replaceChildren(next ? TROUBLES[next]() : "");
    trouble = next;
    clearTimeout(timer);
    timer = setTimeout(check, next ? TROUBLED_POLL_MS : HEALTHY_POLL_MS);
  }

  async function check() {
    if (document.hidden) return;
    try {
      if (trouble === "signedOut") await api.get("me/");
      const { workers } = await api.get("health/");
      show(["short", "long"].find((queue) => !workers[queue]) ?? null);
    } catch (error) {
      show(error.status === 401 ? "signedOut" : "offline");
    }
  }

  connection.addEventListener("lost", () => show("offline"));
  connection.addEventListener("signed-out", () => show("signedOut"));
  document.addEventListener("visibilitychange", check);
  check();
}

byId("theme").addEventListener("click", toggleTheme);
document.addEventListener("click", closeMenus);
document.addEventListener("keydown", closeMenus);
document.addEventListener("toggle", keepMenuOnScreen, true);
if (document.body.dataset.user) watchHealth(byId("banner"));
