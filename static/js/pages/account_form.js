// A form that signs in is sent once. Its answer changes the session, after which a second sending would be refused.
const form = document.querySelector("main form");
const button = form.querySelector("[type=submit]");
// The user may have stopped the page from loading, which no event tells.
const RETRY_MS = 10_000;

function release() {
  if (button) button.ariaBusy = null;
}

form.addEventListener("submit", (event) => {
  if (button.ariaBusy === "true") return event.preventDefault();
  button.ariaBusy = "true";
  setTimeout(release, RETRY_MS);
});
window.addEventListener("pageshow", ({ persisted }) => persisted && release());
