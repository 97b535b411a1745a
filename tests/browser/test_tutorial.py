"""docs/tutorial.md, step by step, with real training."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from .harness import Api, create_administrator, serve
from .test_loop import TRAINING_MS, parse
from .views import EditorPage

TUTORIAL = (Path(__file__).parents[2] / "docs/tutorial.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_from_the_first_parse_to_a_retrained_parser(new_context, tmp_path):
    with serve(tmp_path) as server:
        page = new_context(server).new_page()
        create_administrator(page, server)
        expect(parse(page, "The boy wants the girl to believe him.").root).to_contain_text("want-01")

        page.get_by_role("link", name="Corpora").click()
        page.get_by_role("button", name="New corpus").click()
        page.get_by_label("Name").fill("Idioms")
        page.get_by_label("Or paste").fill(re.search(r"(?s)```text\n(.*?)```", TUTORIAL)[1])
        page.get_by_role("button", name="Create").click()
        expect(page.locator("tbody .badge")).to_have_text(["Suggested"] * 5)
        page.get_by_role("button", name="Annotate").click()

        editor = EditorPage(page, Api(page.context), [])
        expect(editor.label_under("kicked")).to_have_text("kick-01")
        editor.word("bucket").click()
        editor.press("Delete")
        editor.word("kicked").click()
        editor.press("c")
        editor.type("die-01\n")
        expect(editor.label_under("kicked")).to_have_text("die-01")
        editor.word("farmer").click()
        editor.press("g", "r")
        editor.type(":ARG1\n")
        editor.press("Control+Enter")
        for word in ("goldfish", "uncle"):
            expect(editor.word(word)).to_be_visible()
            expect(editor.label_under("kicked")).to_have_text("die-01")
            editor.press("Control+Enter")
        expect(editor.word("neighbour")).to_be_visible()

        page.get_by_role("link", name="Retrain").click()
        expect(page.locator("#corrected")).to_have_text("3")
        page.get_by_role("button", name="Retrain").click()
        expect(page.locator("#status")).to_contain_text("Retrained on 3 sentences", timeout=TRAINING_MS)
        page.get_by_role("button", name="Activate the new models").click()
        expect(page.locator("#status")).to_contain_text("Now active")
        expect(parse(page, "The old king kicked the bucket.").label_under("kicked")).to_have_text("die-01")
        expect(parse(page, "The girl kicked the ball.").label_under("kicked")).to_have_text("kick-01")
