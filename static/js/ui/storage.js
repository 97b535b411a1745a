// JSON values in the browser's storage, which may be full or switched off.

function store(area) {
  return {
    get(key) {
      try {
        return JSON.parse(window[area].getItem(`amrweb.${key}`));
      } catch {
        return null;
      }
    },
    /** Tells whether the value was stored. */
    set(key, value) {
      try {
        window[area].setItem(`amrweb.${key}`, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
    /** The stored keys that start so. */
    keys(start) {
      try {
        const names = Object.keys(window[area]).filter((name) => name.startsWith(`amrweb.${start}`));
        return names.map((name) => name.slice("amrweb.".length));
      } catch {
        return [];
      }
    },
    remove(key) {
      if (this.get(key) !== null) window[area].removeItem(`amrweb.${key}`);
    },
  };
}

export const storage = store("localStorage");
export const tabStorage = store("sessionStorage");
