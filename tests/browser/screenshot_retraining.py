"""Remake the picture of a report: python -m tests.browser.screenshot_retraining [FILE]

It needs the open data, and trains for about a minute. Graphs of a new domain stand in for corrections.
"""

import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from amrcore.open_data import open_data_folder
from annotation.texts import text_key

from .harness import Api, chromium, create_administrator, serve

TAUGHT = 45


def corrections():
    """All that will be held out, and only a few others, so that the run is short."""
    blocks = (open_data_folder() / "amr/dialects/spatial.amr").read_text(encoding="utf-8").split("\n\n")[:400]
    keys = {block: text_key(found[1]) for block in blocks if (found := re.search("::snt (.*)", block))}
    held_out = [block for block, key in keys.items() if int(key, 16) % 10 == 0]
    return "\n\n".join([*held_out, *[block for block in keys if block not in held_out][:TAUGHT]])


def retrain(page):
    api = Api(page.context)
    api.corpus("Building game", corrections(), state="done")
    api.post("training/runs/", tasks=["parse"])
    page.goto("/training/")
    expect(page.locator("#status")).to_contain_text("Retrained", timeout=900_000)


def picture_report(page, path):
    page.goto("/training/")
    expect(page.locator(".change-row").first).to_be_visible()
    page.wait_for_load_state("networkidle")
    page.screenshot(path=path)


def main(path):
    expect.set_options(timeout=60_000)
    with TemporaryDirectory() as home, serve(Path(home)) as server, chromium() as browser:
        page = browser.new_page(base_url=server.url, viewport={"width": 1280, "height": 800}, device_scale_factor=1.5)
        create_administrator(page, server)
        retrain(page)
        picture_report(page, path)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[2] / "docs" / "images" / "retraining.png")
