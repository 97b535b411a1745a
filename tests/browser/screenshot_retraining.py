"""Remake the picture of a report: python -m tests.browser.screenshot_retraining [FILE]

It needs the open data, and trains for some minutes. The dialogue dev graphs stand in for corrections.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from amrcore.open_data import open_data_folder

from .harness import Api, chromium, create_administrator, serve


def retrain_twice(page):
    api = Api(page.context)
    blocks = (open_data_folder() / "amr/dev/dialogue.amr").read_text(encoding="utf-8").split("\n\n")
    records = [block for block in blocks if "::snt" in block]
    corpus = api.post("corpora/", name="Dialogue")["id"]
    for size, options in ((125, {"tasks": ["parse"], "activate": True}), (170, {"tasks": ["parse", "generate"]})):
        api.finish(api.post(f"corpora/{corpus}/imports/", text="\n\n".join(records[:size]), state="done"))
        api.post("training/runs/", **options)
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
        retrain_twice(page)
        picture_report(page, path)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[2] / "docs" / "images" / "retraining.png")
