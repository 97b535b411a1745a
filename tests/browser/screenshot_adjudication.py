"""Remake the manual's picture of adjudication: python -m tests.browser.screenshot_adjudication"""

from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from .harness import Api, chromium, create_administrator, serve
from .test_team import finish, join
from .views import FERRY


def main(folder):
    expect.set_options(timeout=60_000)
    with TemporaryDirectory() as home, serve(Path(home)) as server, chromium() as browser:
        page, colleague = (
            browser.new_page(base_url=server.url, viewport={"width": 1280, "height": 860}, device_scale_factor=1.5)
            for _ in range(2)
        )
        create_administrator(page, server)
        api = Api(page.context)
        corpus, (sentence,) = api.corpus("Harbour news", FERRY)
        join(colleague, api.post(f"corpora/{corpus}/invitations/")["link"], "bo")
        finish(api, sentence, ":ARG1", ":source")
        finish(Api(colleague.context), sentence, "(d / dawn)", "(d2 / date-entity :dayperiod (d / dawn))")
        page.goto(f"/sentences/{sentence}/adjudicate/")
        expect(page.locator(".difference").first).to_be_visible()
        page.screenshot(path=folder / "adjudication.png")


if __name__ == "__main__":
    main(Path(__file__).parents[2] / "docs" / "images")
