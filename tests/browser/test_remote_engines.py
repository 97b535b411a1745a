import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.remote_servers import completion, engines_file, remote_server

from .harness import Api, create_administrator, serve

ROOT = str(Path(__file__).parents[2])
LEAVES = "The text leaves this server: chat sends it to Owl Labs."


@pytest.mark.slow
def test_a_language_model_from_the_menu_to_the_editor(new_context, tmp_path):
    def shot(name):
        if folder := os.environ.get("AMRWEB_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/remote-{name}.png")

    with remote_server() as remote, ExitStack() as stack:
        variables = {"AMRWEB_ENGINES": engines_file(tmp_path / "engines.toml", remote.url), "PYTHONPATH": ROOT}
        server = stack.enter_context(serve(tmp_path, ["tests.browser.tiny_server"], **variables))
        context = new_context(server)
        page, api = context.new_page(), Api(context)
        create_administrator(page, server)
        corpus, _ = api.corpus("Birds", "# ::snt Owls sleep.\n(s / sleep-01 :ARG0 (o / owl))", state="done")

        page.goto("/")
        page.get_by_label("English text").fill("Owls hunt.")
        page.get_by_role("button", name="Parse", exact=True).click()
        expect(page.locator(".result")).to_be_visible()
        expect(page.locator("#leaving")).to_be_hidden()
        page.get_by_label("Engine").select_option(label="chat (remote)")
        expect(page.locator("#leaving")).to_have_text(LEAVES)
        page.get_by_label("Models for").select_option(label="Birds")
        expect(page.locator("#leaving")).to_contain_text("Similar finished sentences of the corpus go with it")
        expect(page.locator(".result")).to_be_hidden()
        assert not remote.requests
        remote.script = [completion("```\n(h / hunt-01 :ARG0 (o / owl)\n```")]
        page.get_by_role("button", name="Parse", exact=True).click()
        mended = "amrweb removed a code fence; closed 1 bracket."
        expect(page.locator(".mended")).to_contain_text(mended)
        assert remote.requests[0]["messages"][1]["content"] == "Owls sleep."
        shot("parse")

        page.get_by_role("link", name="Compare parsers").click()
        expect(page.locator("#leaving")).to_contain_text(
            "mine sends it to another server and chat sends it to Owl Labs"
        )
        expect(page.get_by_label("English sentence")).to_have_value("Owls hunt.")
        assert len(remote.requests) == 1
        page.get_by_role("button", name="Compare", exact=True).click()
        expect(page.locator(".parser")).to_have_count(4)
        shot("compare")
        page.get_by_label("Remote parsers too").uncheck()
        expect(page.locator(".parser")).to_have_count(2)
        expect(page.locator("#leaving")).to_be_hidden()

        page.goto("/generate/")
        page.get_by_label("All, side by side").check()
        expect(page.locator("#leaving")).to_contain_text("The graph leaves this server")
        shot("generate")

        page.goto("/corpora/")
        page.get_by_role("button", name="New corpus").first.click()
        expect(page.get_by_role("dialog")).to_contain_text(LEAVES)
        shot("import")

        page.goto("/analysis/?new=1")
        page.get_by_role("dialog").get_by_role("combobox").first.select_option(label="chat parser (remote)")
        expect(page.get_by_role("dialog")).to_contain_text(LEAVES)
        shot("analysis")

        page.goto("/training/")
        expect(page.locator("#engines .chip")).to_have_text(["words", "stepping", "words", "words"])

        remote.script = [completion("```\n(h / hide-01 :ARG0 (m / mouse)\n```")]
        api.finish(api.post(f"corpora/{corpus}/imports/", text="Mice hide.", engine="chat"))
        page.goto(f"/sentences/{api.get(f'corpora/{corpus}/sentences/')['results'][1]['id']}/")
        expect(page.locator(".mended")).to_contain_text(mended)
        shot("editor")
