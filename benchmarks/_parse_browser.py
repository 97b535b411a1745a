"""The Parse page in Chromium, from the click to the frame that shows the graph."""

import statistics
import tempfile
from pathlib import Path

import click

from benchmarks._parse_command import texts

ARM = """() => {
  const old = document.querySelector(".result .node");
  window.timed = new Promise((resolve, reject) => {
    let clicked;
    addEventListener("click", (event) => (clicked = event.timeStamp), { capture: true, once: true });
    const watcher = new MutationObserver(() => {
      const node = document.querySelector(".result .node");
      if (!node || node === old) return;
      watcher.disconnect();
      // A task queued from an animation frame runs once that frame is painted.
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - clicked)));
    });
    watcher.observe(document.body, { subtree: true, childList: true });
    setTimeout(() => reject(new Error("No graph was drawn")), 60000);
  });
}"""
TYPING_MS = 300


@click.command()
@click.option("--sentences", default=20, type=click.IntRange(min=1))
def browser(sentences: int) -> None:
    """From a click on Parse to the drawn graph."""
    from tests.browser.harness import chromium, create_administrator, serve

    times = []
    with tempfile.TemporaryDirectory() as home, serve(Path(home)) as server, chromium() as launched:
        page = launched.new_context(base_url=server.url, viewport={"width": 1366, "height": 768}).new_page()
        create_administrator(page, server)
        for text in texts("dev/little-prince")[: sentences + 1]:
            page.get_by_label("English text").fill(text)
            page.wait_for_timeout(TYPING_MS)
            page.evaluate(ARM)
            page.get_by_role("button", name="Parse", exact=True).click()
            times.append(page.evaluate("window.timed"))
    first, *rest = times
    print(f"The server's first parse: {first:.0f} ms")
    print(f"The next {len(rest)}: median {statistics.median(rest):.0f} ms, slowest {max(rest):.0f} ms")
