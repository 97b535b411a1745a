"""Remake the picture of an evaluation's sentences: python -m tests.browser.screenshot_analysis [FILE]

It needs the open data.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from amrcore.open_data import open_data_folder

from .harness import Api, chromium, create_administrator, serve


def picture_errors(page, path):
    gold = (open_data_folder() / "amr/dev/little-prince.amr").read_text(encoding="utf-8")
    Api(page.context).corpus("Little Prince dev", gold, state="done")
    page.goto("/analysis/?new=1")
    page.get_by_role("dialog").get_by_role("button", name="Evaluate").click()
    page.get_by_title("Missing :ARG1:").click(timeout=300_000)
    expect(page.locator(".meant").first).to_be_attached()
    page.mouse.move(0, 0)
    page.screenshot(path=path)


def main(path):
    expect.set_options(timeout=60_000)
    with TemporaryDirectory() as home, serve(Path(home)) as server, chromium() as browser:
        page = browser.new_page(base_url=server.url, viewport={"width": 1280, "height": 760}, device_scale_factor=1.5)
        create_administrator(page, server)
        picture_errors(page, path)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[2] / "docs" / "images" / "analysis.png")
