"""Remake the manual's pictures with the shipped models: python -m tests.browser.screenshots [FOLDER]"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from amrcore.open_data import open_data_folder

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
    page.mouse.move(0, 0)
    editor.press("b", "v")
    expect(editor.dialog.locator(".choice .detail").first).to_be_attached()
    expect(page.locator("#read-back")).to_have_attribute("aria-busy", "false")
    page.screenshot(path=folder / "alternatives.png")

    editor.press("Escape", "p")
    expect(page.locator(".sense").first).to_be_visible()
    editor.press("Escape")
    page.screenshot(path=folder / "editor.png")

    editor.press("Shift+W", "b", ":")
    editor.type("ARG0 crew\n")
    expect(editor.root.locator(".warning-mark").first).to_be_visible()
    editor.type("l :ARG")
    expect(page.get_by_role("option").first).to_be_visible()
    page.screenshot(path=folder / "command.png")

    editor.press("Escape", "Escape")
    editor.save()
    editor.press("h")
    expect(editor.dialog.locator(".graph-frame > svg")).to_have_count(2)
    page.screenshot(path=folder / "history.png")


def main(folder):
    expect.set_options(timeout=60_000)
    # PropBank's descriptions show where the open data is at hand.
    data = {"AMRWEB_OPEN_DATA": str(found)} if (found := open_data_folder()) else {}
    with TemporaryDirectory() as home, serve(Path(home), **data) as server, chromium() as browser:
        page = browser.new_page(base_url=server.url, viewport={"width": 1280, "height": 800}, device_scale_factor=1.5)
        create_administrator(page, server)
        picture_parse(page, folder)
        picture_editor(page, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2] / "docs" / "images")
