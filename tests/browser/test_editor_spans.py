import pytest
from playwright.sync_api import expect

from .views import FERRY, FERRY_SPANS

pytestmark = pytest.mark.usefixtures("stopped_clock")

CITY = FERRY_SPANS["New York"]


def ferry_spans(*gone, added):
    return {words: nodes for words, nodes in FERRY_SPANS.items() if words not in gone} | added


# The words and nodes to click, the button to press, the spans that go, and those that come.
OPERATIONS = [
    (["at", "dawn"], ["d"], "Align", ["dawn"], {"at dawn*": "d"}),
    (["ferry"], ["f", "o"], "Align", ["old", "ferry"], {"ferry*": "f o"}),
    (["left"], [], "Align", ["left"], {"left*": "l"}),
    (["old"], [], "Extend left", ["old"], {"The old*": "o"}),
    (["left"], [], "Extend right", ["left", "New York"], {"left New*": "l", "York": CITY}),
    (["York"], [], "Shrink left", ["New York"], {"York*": CITY}),
    (["York"], [], "Shrink right", ["New York"], {"New*": CITY}),
    (["York"], [], "Split", ["New York"], {"New*": "c n n:op1", "York*": "n:op2"}),
    (["York"], ["c", "n:op2"], "Split", ["New York"], {"New*": "n n:op1", "York*": "c n:op2"}),
    (["old"], [], "Merge", ["old", "ferry"], {"old ferry*": "f o"}),
    (["York", "dawn"], [], "Merge", ["New York", "dawn"], {"New York at dawn*": "c d n n:op1 n:op2"}),
    (["New"], [], "Unalign", ["New York"], {}),
]


@pytest.mark.slow
def test_each_span_operation_with_the_mouse(open_editor):
    editor = open_editor(FERRY)
    for words, nodes, button, gone, added in OPERATIONS:
        for parts in (map(editor.word, words), map(editor.node, nodes)):
            for index, part in enumerate(parts):
                part.click(modifiers=["Shift"] if index else [])
        editor.click(button)
        expect(editor.unsaved).to_be_visible()
        expect(editor.root.locator(".span.by-person")).to_have_count(sum(span.endswith("*") for span in added))
        editor.save()
        assert editor.saved_spans() == ferry_spans(*gone, added=added), (button, words, nodes)
        editor.press("Control+z", "Escape")
        editor.save()


def test_an_impossible_edit_says_why_and_changes_nothing(open_editor):
    editor = open_editor(FERRY)
    editor.press("s")
    expect(editor.message).to_contain_text("Select a span first")
    editor.word("dawn").click()
    for button, reason in [("Shrink left", "at least one word"), ("Split", "one word"), ("Merge", "No span follows")]:
        editor.click(button)
        expect(editor.message).to_contain_text(reason)
    editor.word("The").drag_to(editor.word("old"))
    expect(editor.root.locator(".word.selected")).to_have_text(["The", "old"])
    expect(editor.unsaved).to_be_hidden()


def test_the_whole_job_by_keyboard(open_editor, page):
    editor = open_editor(FERRY)
    right = ["ArrowRight"]

    editor.press(*right * 2, "x", "u")
    expect(editor.node("o")).to_be_focused()
    editor.press("Home", "Shift+ArrowRight", "a")
    expect(editor.message).to_have_text("Aligned “The old” → old.")

    editor.press("{", *right * 2, "c")
    expect(page.get_by_label("Concept", exact=True)).to_be_focused()
    page.keyboard.type("depart-01\n")
    expect(editor.label_under("left")).to_have_text("depart-01")

    editor.press(*right * 3, "n")
    expect(page.get_by_role("dialog")).to_contain_text("“at”")
    editor.press(*"exact", "Tab", *"manner", "Tab", *"dawn")
    editor.press("Shift+Tab", "Enter")
    expect(editor.label_under("at")).to_have_text("exact")

    editor.press("?")
    expect(page.get_by_role("dialog")).to_contain_text("Split the selected words off")
    editor.press("Escape", "d")
    expect(page.locator("#state")).to_have_text("Done")
    assert editor.saved_spans() == ferry_spans("old", "left", added={"old*": "o", "left*": "l", "at*": "e"})
    penman = " ".join(editor.revision()["view"]["penman"].split())
    assert penman.startswith("(l / depart-01")
    assert ":time (d / dawn :manner (e / exact))" in penman


def test_a_bad_concept_is_refused_in_its_dialog(open_editor, page):
    editor = open_editor(FERRY)
    editor.label_under("ferry").dblclick()
    page.get_by_label("Concept", exact=True).fill("ferry (boat")
    editor.click("Change")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_be_visible()
    editor.click("Cancel")
    expect(editor.unsaved).to_be_hidden()


def test_undo_and_redo_cover_spans_and_the_graph(open_editor):
    editor = open_editor(FERRY)
    editor.node("o").click()
    editor.click("Delete")
    expect(editor.node("o")).to_have_count(0)
    editor.word("dawn").click()
    editor.press("x")
    expect(editor.labels).to_have_count(3)
    editor.press("Control+z", "Control+z")
    expect(editor.labels).to_have_count(5)
    expect(editor.unsaved).to_be_hidden()
    editor.click("Redo")
    editor.save()
    assert editor.saved_spans() == ferry_spans("old", added={})


def test_a_sentence_without_a_graph_gets_its_first_concept(open_editor, page):
    def without_a_graph(route):
        route.fulfill(json=route.fetch().json() | {"revision": None, "state": "unparsed", "error": "Too long"})

    page.route("**/api/sentences/*/", without_a_graph)
    editor = open_editor(FERRY)
    expect(page.locator("#notice")).to_contain_text("The parser gave no graph for this sentence: Too long")
    expect(page.get_by_text("No graph yet")).to_be_visible()
    editor.word("ferry").dblclick()
    editor.click("Add")
    expect(editor.text).to_have_value("(f / ferry)")
    editor.save()
    assert editor.saved_spans() == {"ferry*": "f"}
