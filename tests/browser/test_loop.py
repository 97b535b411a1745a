"""The whole loop, with real workers and real training: parse, correct, retrain, activate, parse, generate."""

import pytest
from playwright.sync_api import expect

from . import alignments_alone
from .views import FERRY, EditorPage, View

TRAINING_MS = 600_000
SENTENCES = "The farmer saw a wombat. A wombat was sleeping in the garden. We walked home."
OTHER_SENTENCE = "My sister likes the wombat."
WORD, CONCEPT = "wombat", "marsupial"


@pytest.fixture(autouse=True)
def back_to_shipped(api):
    yield
    for version in api.get("versions/"):
        if version["shipped"]:
            api.post(f"versions/{version['id']}/activate/")


def parse(page, sentence):
    page.bring_to_front()
    page.goto("/")
    page.get_by_label("English text").fill(sentence)
    page.get_by_role("button", name="Parse", exact=True).click()
    expect(page.get_by_role("button", name="Parse", exact=True)).not_to_have_attribute("aria-busy", "true")
    result = View(page.get_by_role("article", name=sentence))
    expect(result.root.locator(".node").first).to_be_visible()
    return result


def correct(editor, word_before):
    """Whatever the parser made of the word, leave it alone in its span, with the new concept."""
    page = editor.page
    editor.word(WORD).click()
    if not editor.label_under(WORD).count():
        editor.click("Add concept")
        editor.click("Add")
        expect(editor.message).to_contain_text("Added")
    node = editor.root.locator(".mention.lit:has(.pm-concept)").first.get_attribute("data-node")
    editor.word(word_before).click()
    editor.word(WORD).click(modifiers=["Shift"])
    editor.node(node).click()
    editor.click("Align")
    editor.click("Shrink left")
    expect(editor.message).to_contain_text(f"Shrunk to “{WORD}”")
    editor.click("Change concept")
    page.get_by_label("Concept", exact=True).fill(CONCEPT)
    editor.click("Change")
    expect(editor.root.locator(".span.by-person")).to_have_text([CONCEPT])
    editor.click("Mark done")
    expect(page.locator("#state")).to_have_text("Done")


@pytest.mark.slow
def test_a_correction_reaches_the_parse_of_another_sentence(page, context, api):
    parser = context.new_page()
    expect(parse(parser, OTHER_SENTENCE).root).not_to_contain_text(CONCEPT)

    # Only this test's sentences are to be learnt.
    for corpus in api.get("corpora/"):
        if corpus["counts"]["done"] or corpus["counts"]["reviewed"]:
            api.delete(f"corpora/{corpus['id']}/")
    page.bring_to_front()
    page.goto("/training/")
    expect(page.get_by_text("Nothing to learn from yet")).to_be_visible()
    expect(page.get_by_role("button", name="Retrain")).to_be_disabled()

    page.get_by_role("link", name="Go to the corpora").click()
    page.get_by_role("button", name="New corpus").click()
    page.get_by_label("Name").fill("Field notes")
    page.get_by_label("Or paste").fill(SENTENCES)
    page.get_by_role("button", name="Create").click()
    expect(page.locator("#jobs")).to_contain_text("Added 3 sentences.")
    expect(page.locator("tbody .badge")).to_have_text(["Suggested"] * 3)

    page.get_by_role("button", name="Annotate").click()
    editor = EditorPage(page, api, [])
    correct(editor, "a")
    editor.click("Next sentence")
    expect(editor.word("garden")).to_be_visible()
    correct(editor, "A")

    api.corpus("Aligned by a person", alignments_alone.EXAMPLES, state="done")
    page.get_by_role("link", name="Retrain").click()
    expect(page.locator("#corrected")).to_have_text("4")
    page.get_by_role("button", name="Retrain").click()
    progress = page.locator("#run .number", has_text="%")
    expect(progress.or_(page.locator("#status .notice"))).to_be_visible(timeout=TRAINING_MS)
    assert page.locator("#status").inner_text() == ""
    expect(parse(parser, OTHER_SENTENCE).root).not_to_contain_text(CONCEPT)
    assert api.get("training/")["run"]["job"]["state"] == "running"

    page.bring_to_front()
    expect(page.locator("#status")).not_to_be_empty(timeout=TRAINING_MS)
    expect(page.locator("#status")).to_contain_text("Retrained on 4 sentences")
    expect(page.locator("#report")).to_contain_text("Nothing was held out")
    page.get_by_role("button", name="Activate the new models").click()
    expect(page.locator("#status")).to_contain_text("Now active")
    result = parse(parser, OTHER_SENTENCE)
    expect(result.label_under(WORD)).to_have_text(CONCEPT)
    alignments_alone.check_that_each_engine_learnt_the_alignments(api)
    page.bring_to_front()
    page.get_by_role("button", name="Refresh suggestions").click()
    expect(page.locator("#stale")).to_contain_text("Refreshed", timeout=TRAINING_MS)
    parser.bring_to_front()

    parser.get_by_role("link", name="Generate", exact=True).click()
    parser.get_by_role("textbox", name="PENMAN").fill("(s / sleep-01 :ARG0 (g / girl))")
    parser.get_by_role("button", name="Generate").click()
    expect(parser.locator(".best")).to_contain_text("girl", ignore_case=True)
    expect(parser.get_by_label("Engine")).to_contain_text("v1")

    page.bring_to_front()
    page.locator("#parse-versions").get_by_role("button", name="Back to shipped").click()
    expect(page.locator("#status")).to_contain_text("is now active")
    expect(parse(parser, OTHER_SENTENCE).root).not_to_contain_text(CONCEPT)


def test_a_run_outlives_its_page_and_can_be_cancelled(page, api):
    api.corpus("Harbour", FERRY, state="done")
    versions = api.get("versions/")
    page.goto("/training/")
    page.get_by_role("button", name="Retrain").click()
    expect(page.locator("#run")).to_contain_text("Retraining")
    page.reload()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#status")).to_contain_text("Retraining was cancelled")
    expect(page.get_by_role("button", name="Retrain")).to_be_enabled()
    assert api.get("versions/") == versions
