"""A page's network in the test's hands: requests wait, fail or lose their answers when it says so."""

# In the page and not by routes, so that the test can tell, without any timer, when nothing more is on its way.
_SCRIPT = """
const send = window.fetch;
window.network = { rules: {}, held: [], open: 0 };
window.fetch = async (address, options) => {
  const request = `${options.method} ${address}`;
  const fateNow = () => Object.entries(network.rules).find(([route]) => request.match(route))?.[1];
  while (fateNow() === "hold") await new Promise((resolve) => network.held.push(resolve));
  const fate = fateNow();
  if (fate === "drop") throw new TypeError("Failed to fetch");
  network.open++;
  try {
    const response = await send(address, options);
    const text = await response.text();
    if (fate === "lose") throw new TypeError("Failed to fetch");
    return Object.assign(response, { text: async () => text });
  } finally {
    network.open--;
  }
};
"""
ALL, PREVIEW, SAVE, COMPLETION = ".", "/preview/", "POST .*/revisions/", "/(roles|concepts)/"


class Network:
    """Make it before the page loads. A reload clears its rules."""

    def __init__(self, page):
        self._page = page
        page.add_init_script(_SCRIPT)

    def rule(self, route, fate):
        """The one rule, also for held requests: those that match ``hold``, ``drop``, or ``lose`` their answers."""
        self._set({route: fate})

    def mend(self):
        self._set({})

    def strand(self):
        """Let new requests through, while those that are held never arrive."""
        self._page.evaluate("Object.assign(network, { rules: {}, held: [] }) && null")

    def reconnect(self):
        self.mend()
        self._page.evaluate("dispatchEvent(new Event('online'))")

    def wait_until_quiet(self):
        self._page.wait_for_function("() => network.open === 0")

    def _set(self, rules):
        self._page.evaluate("rules => { network.rules = rules; network.held.splice(0).forEach((go) => go()); }", rules)
