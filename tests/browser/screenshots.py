"""Remake the manual's pictures with the shipped models: python -m tests.browser.screenshots [FOLDER]"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from .harness import Api, chromium, create_administrator, serve
from .views import EditorPage, View

PARSED = "Maria Lopez did not want to leave Lisbon in 2019."
EDITED = "The old ferry left New York at dawn because the captain feared a storm."


def picture_parse(page, folder):
    page.get_by_label("English text").fill(PARSED)
    page.get_by_role("button", name="Parse", exact=True).click()
    result = View(page.locator(".result"))
    expect(result.root.locator(".node").first).to_be_visible()
    page.get_by_role("button", name="Back to English").click()
    expect(page.locator(".best")).to_be_visible()
    page.evaluate("scrollTo(0, 0)")
    result.word("Maria").hover()
    page.screenshot(path=folder / "parse.png", full_page=True)


def picture_editor(page, folder):
    api = Api(page.context)
    _, sentences = api.corpus("Harbour news", f"{EDITED} {PARSED}")
    editor = EditorPage(page, api, sentences).open()
    for word in ("ferry", "left"):
        editor.word(word).click()
        editor.press("a")
    editor.word("York").click()
    editor.press("Enter")
    page.mouse.move(0, 0)
    page.screenshot(path=folder / "editor.png")


def main(folder):
    expect.set_options(timeout=60_000)
    with TemporaryDirectory() as home, serve(Path(home)) as server, chromium() as browser:
        page = browser.new_page(base_url=server.url, viewport={"width": 1280, "height": 800}, device_scale_factor=1.5)
        create_administrator(page, server)
        picture_parse(page, folder)
        picture_editor(page, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2] / "docs" / "images")
