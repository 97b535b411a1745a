// JSON values in the browser's storage, which may be full or switched off.

function store(area, prefix = "amrweb.") {
  return {
    get(key) {
      try {
        return JSON.parse(window[area].getItem(prefix + key));
      } catch {
        return null;
      }
    },
    /** Tells whether the value was stored. */
    set(key, value) {
      try {
        window[area].setItem(prefix + key, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
    /** The stored keys that start so. */
    keys(start) {
      try {
        const names = Object.keys(window[area]).filter((name) => name.startsWith(prefix + start));
        return names.map((name) => name.slice(prefix.length));
      } catch {
        return [];
      }
    },
    remove(key) {
      if (this.get(key) !== null) window[area].removeItem(prefix + key);
    },
  };
}

export const storage = store("localStorage");

const user = document.body.dataset.user ?? "";
const wholeTab = store("sessionStorage");
const tabOf = (owner) => store("sessionStorage", `amrweb.user.${owner}.`);

/** What this tab keeps for the user who is signed in. The next user of the tab has their own. */
export const tabStorage = tabOf(user);

// The first release kept one set of keys for a tab. Those of unsent comments name their owner.
for (const key of wholeTab.keys("").filter((each) => !each.startsWith("user"))) {
  if (tabOf(key.match(/^comment\.(\d+)\./)?.[1] ?? user).set(key, wholeTab.get(key))) wholeTab.remove(key);
}

// Back may bring a page out of the browser's memory just as its last user left it.
wholeTab.set("user", user);
window.addEventListener("pageshow", ({ persisted }) => {
  if (!persisted || (wholeTab.get("user") ?? user) === user) return;
  document.body.replaceChildren();
  location.reload();
});
