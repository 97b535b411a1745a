"""Time the editor in Chromium, from a key press to the frame that shows its result, on Bio dev graphs.

    python -m benchmarks.editor [SENTENCES]

The base is a bare round trip, timed alike: a key press that fetches /api/me/ and then changes one word of the page.
The sentences are spread evenly over the corpus in order of size, so the largest is always among them.
"""

import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from playwright.sync_api import Page

from amrcore.formats import read_file, write
from amrcore.open_data import open_data_file, open_data_folder
from amrcore.record import Record
from tests.browser.harness import USERNAME, Api, chromium, create_administrator, serve

BASE = "a bare round trip"
READING_MS = 1000
ARM = """([selector, text]) => {
  const shown = () => [...document.querySelectorAll(selector)].some((each) => each.textContent.endsWith(text));
  if (shown()) throw new Error(`${text} shows before the key is pressed`);
  window.timed = new Promise((resolve, reject) => {
    let pressed;
    addEventListener("keydown", (event) => (pressed = event.timeStamp), { capture: true, once: true });
    const watcher = new MutationObserver(() => {
      if (!shown()) return;
      watcher.disconnect();
      // A task queued from an animation frame runs once that frame is painted.
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
    });
    watcher.observe(document.body, { subtree: true, childList: true, characterData: true });
    setTimeout(() => reject(new Error(`${text} never showed`)), 60000);
  });
}"""
ROUND_TRIP_KEY = """() => {
  const word = document.querySelector("header").appendChild(document.createElement("output"));
  addEventListener("keydown", async ({ key }) => {
    if (key !== "F9") return;
    word.textContent = (await (await fetch("/api/me/")).json()).username;
  });
}"""


def sample(count: int) -> list[Record]:
    path = open_data_file("amr/dev/bio.amr") or sys.exit("This needs the Bio corpus: run amrweb data get bio")
    records = sorted((each for each in read_file(path) if isinstance(each, Record)), key=lambda r: len(r.graph.nodes))
    return [records[(index + 1) * len(records) // count - 1] for index in range(count)]


def add_corpus(api: Api, records: list[Record]) -> list[tuple[int, str]]:
    """Give each sentence's id and top. Every node and edge gets a confidence, as a parse has."""
    found = []
    for sentence in api.corpus("Bio", "".join(write(records)))[1]:
        revision = api.get(f"sentences/{sentence}/")["revision"]
        view = revision["view"]
        edges = [edge | {"confidence": 0.9} for edge in view["edges"]]
        marks = {"nodes": {node["id"]: 0.9 for node in view["nodes"]}, "edges": edges}
        api.post(f"sentences/{sentence}/revisions/", **view | {"marks": marks}, base=revision["id"], state="draft")
        found.append((sentence, view["top"]))
    return found


def timed(page: Page, key: str, selector: str, text: str) -> float:
    page.evaluate(ARM, [selector, text])
    page.keyboard.press(key)
    return float(page.evaluate("window.timed"))


def measure(page: Page, sentences: list[tuple[int, str]]) -> dict[str, list[float]]:
    times = defaultdict(list)
    page.goto(f"/sentences/{sentences[0][0]}/")
    page.wait_for_selector(".node")
    page.evaluate(ROUND_TRIP_KEY)
    for position, (_, top) in enumerate(sentences, 1):
        page.wait_for_timeout(READING_MS)
        times[BASE].append(timed(page, "F9", "header output", USERNAME))
        page.evaluate("document.querySelector('header output').textContent = ''")
        page.locator("#command").fill(f"{top} :mod marker")
        page.wait_for_timeout(READING_MS / 4)
        times["an edit"].append(timed(page, "Enter", ".node text", "/ marker"))
        page.keyboard.press("Escape")
        if position < len(sentences):
            times["next, with an edit to save"].append(timed(page, "j", "#position", f"Sentence {position + 1}"))
    page.reload()
    page.wait_for_selector(".node")
    for position in range(len(sentences) - 1, 0, -1):
        times["previous, with no pause"].append(timed(page, "k", "#position", f"Sentence {position}"))
    return times


def main(count: int) -> None:
    records = sample(count)
    sizes = [len(record.graph.nodes) for record in records]
    print(f"{count} graphs of {min(sizes)} to {max(sizes)} nodes, median {statistics.median(sizes):.0f}")
    with (
        tempfile.TemporaryDirectory() as home,
        serve(Path(home), AMRWEB_OPEN_DATA=str(open_data_folder())) as server,
        chromium() as browser,
    ):
        context = browser.new_context(base_url=server.url, viewport={"width": 1366, "height": 768})
        page = context.new_page()
        create_administrator(page, server)
        times = measure(page, add_corpus(Api(context), records))
    base = statistics.median(times[BASE])
    print(f"{'':28}{'median':>10}{'90%':>10}{'slowest':>10}{'median / base':>15}")
    for name, each in times.items():
        median, most = statistics.median(each), statistics.quantiles(each, n=10, method="inclusive")[-1]
        print(f"{name:28}{median:7.0f} ms{most:7.0f} ms{max(each):7.0f} ms{median / base:15.1f}")


if __name__ == "__main__":
    main(max(3, int(sys.argv[1])) if len(sys.argv) > 1 else 30)
