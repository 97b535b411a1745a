import re

import pytest
from playwright.sync_api import expect


def test_parse_paragraphs_add_to_a_new_corpus_and_read_back(page, api):
    page.goto("/")
    page.get_by_label("English text").fill("Dr. Ito left. It rained.\n\nThe girl sleeps.")
    page.keyboard.press("Control+Enter")
    results = page.locator(".result")
    expect(results).to_have_count(3)
    expect(page.get_by_label("Engine")).to_have_value("neural")
    expect(results.first.locator(".word")).to_have_text(["Dr.", "Ito", "left", "."])

    last = results.last
    last.get_by_role("button", name="Back to English").click()
    expect(last.locator(".best")).not_to_be_empty()
    last.locator(".span").first.hover()
    expect(last.locator(".node.lit").first).to_be_visible()
    expect(last.locator(".mention.lit").first).to_be_visible()

    page.get_by_label("Add to").select_option(label="A new corpus…")
    last.get_by_role("button", name="Add to corpus").click()
    page.get_by_role("textbox", name="Name", exact=True).fill("From the Parse page")
    page.get_by_role("button", name="Create").click()
    expect(last).to_contain_text("In From the Parse page, as sentence 1.")
    results.first.get_by_role("button", name="Add to corpus").click()
    results.first.get_by_role("link", name="Correct it in the editor").click()
    expect(page.get_by_role("heading", name="Sentence 2")).to_be_visible()
    page.go_back()
    expect(results).to_have_count(3)


def test_the_examples_work(page):
    page.goto("/")
    page.locator(".example").first.click()
    expect(page.locator(".result .node").first).to_be_visible()
    for index in range(3):
        page.goto("/generate/")
        page.locator(".example").nth(index).click()
        expect(page.locator(".best")).not_to_be_empty()
        expect(page.locator(".candidates .main").first).to_have_text(page.locator(".best").inner_text())


def test_a_syntax_error_is_shown_at_its_line_and_column(page):
    page.goto("/generate/")
    penman = page.get_by_role("textbox", name="PENMAN")
    penman.fill('(s / sleep-01)\n\n(n / name\n    :op1 "🙂" :op2 “Sur”)')
    page.get_by_role("button", name="Generate").click()
    expect(page.get_by_role("alert")).to_contain_text("Line 4, column 19")
    expect(page.locator(".line").nth(3).locator(".fault")).to_have_text("“")
    assert penman.evaluate("input => input.value.slice(input.selectionStart)") == "“Sur”)"

    penman.fill('(s / sleep-01)\n\n(n / name :op1 "Sur")')
    expect(page.locator(".fault")).to_have_count(0)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".best")).to_have_count(2)


@pytest.mark.slow
def test_generators_side_by_side_with_a_tense_their_words_nodes_and_transitions(page):
    page.goto("/generate/")
    expect(page.locator("#engine option").first).to_be_attached()
    page.get_by_label("All, side by side").check()
    page.get_by_label("Tense").select_option("future")
    page.get_by_role("button", name="A negation").click()
    cards = page.locator("#results .card")
    expect(cards).to_have_count(page.locator("#engine option").count())
    for best in cards.locator(".best").all():
        expect(best).to_contain_text(re.compile("(will not|won't) understand"))

    cards.filter(has_text="transducer").get_by_role("button", name="Explain").click()
    expect(page.locator("#explanation")).to_contain_text("the aligner's")
    expect(page.locator(".transitions")).to_have_count(0)
    cards.filter(has_text="transition").get_by_role("button", name="Explain").click()
    page.locator(".transitions tr", has_text="REALIZE").filter(has_text="story").first.hover()
    expect(page.locator("#explanation .word.lit")).to_contain_text("stor")
    keep = page.locator(".transitions tr", has_text="KEEP").first
    expect(keep).to_be_hidden()
    page.get_by_label("that change nothing").check()
    expect(keep).to_be_visible()
