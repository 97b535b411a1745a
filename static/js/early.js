// Holds what the user does before the page is ready for it, and then plays it again, in order.
// A classic script, so that it listens before anything is drawn. A page is ready once its modules have run and
// whatever they gave to `startUp` in ui/start.js has ended.
(() => {
  const held = [];
  let awaited = 1;
  let modulesHaveRun = false;

  /** The element that is waiting for a script, if any. Links, menus and forms that post need none. */
  function addressee(event) {
    const { target, type } = event;
    if (!(target instanceof Element) || target.closest("form[method=post]")) return null;
    if (modulesHaveRun && !target.closest("main")) return null;
    if (type === "click") return target.closest("button");
    if (type !== "keydown") return target;
    return event.key === "Enter" && (event.ctrlKey || event.metaKey) && target.closest("form") ? target : null;
  }

  function hold(event) {
    const element = awaited > 0 && addressee(event);
    if (!element) return;
    // Typing goes on to whatever already listens, which may be what draws the letters.
    if (event.type !== "input") {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
    if (event.type === "click") element.ariaBusy = "true";
    const entry = { element, event, text: event.inputType === undefined ? null : element.value };
    // Whoever sees no answer presses again, and means it once.
    const earlier = held.find((each) => each.element === element && each.event.type === event.type);
    if (earlier) Object.assign(earlier, entry);
    else held.push(entry);
  }

  function replay({ element, event, text }) {
    // A script that fills in its form has not seen what was typed there first.
    if (text !== null && element.value !== text) element.value = text;
    if (event.type === "click") {
      element.ariaBusy = null;
      element.click();
    } else if (event.type === "submit") element.requestSubmit();
    else element.dispatchEvent(new event.constructor(event.type, event));
  }

  function release() {
    awaited -= 1;
    if (awaited === 0) for (const each of held.splice(0)) replay(each);
  }

  function reportMissingScript({ target }) {
    if (!(target instanceof HTMLScriptElement)) return;
    const show = () => document.getElementById("unloaded").removeAttribute("hidden");
    if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", show);
    else show();
  }

  for (const type of ["click", "submit", "input", "change", "keydown"]) window.addEventListener(type, hold, true);
  window.addEventListener("error", reportMissingScript, true);
  // Without its script, such a form would load the page again, and lose what was typed.
  window.addEventListener("submit", (event) => event.target.hasAttribute("method") || event.preventDefault());
  document.addEventListener("starting", ({ detail: work }) => {
    awaited += 1;
    work.then(release, release);
  });
  document.addEventListener("DOMContentLoaded", () => {
    modulesHaveRun = true;
    release();
  });
})();
