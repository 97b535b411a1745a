import re

from playwright.sync_api import expect

from .views import FERRY, FERRY_SPANS, OWLS


def test_alignments_survive_renaming_and_moving_a_branch(open_editor):
    editor = open_editor(FERRY)
    original = editor.text.input_value()
    cut = re.sub(r"\s*:mod \(o / old\)", "", original)
    editor.text.fill(cut)
    expect(editor.node("o")).to_have_count(0)
    editor.text.fill(cut.replace("(d / dawn)", "(d9 / dawn :mod (o / old))").replace("leave-11", "depart-01"))
    editor.save()
    spans = {words.rstrip("*"): nodes for words, nodes in editor.saved_spans().items()}
    assert spans == FERRY_SPANS | {"dawn": "d9"}

    editor.press("Escape", "Control+z")
    expect(editor.text).to_have_value(original)


def test_a_syntax_error_is_shown_in_place_and_blocks_saving(open_editor, page):
    editor = open_editor(OWLS)
    original, revision = editor.text.input_value(), editor.revision()["id"]
    editor.text.fill('(w / want-01\n  :mod "🦉" :ARG0 "owl)')
    expect(editor.root.get_by_role("alert")).to_contain_text("Line 2, column 18: Unclosed string")
    expect(editor.root.locator(".fault")).to_have_text('"')
    editor.click("Mark done")
    expect(editor.message).to_contain_text("Fix the PENMAN first")
    assert editor.text.evaluate("input => input.value.slice(input.selectionStart)") == '"owl)'
    assert editor.revision()["id"] == revision

    page.reload()
    expect(editor.text).to_have_value(re.compile("🦉"))
    editor.click("Revert")
    expect(editor.text).to_have_value(original)
    expect(editor.unsaved).to_be_hidden()


def test_the_caret_and_the_pointer_light_up_words(open_editor, page):
    editor = open_editor(OWLS)
    editor.word("hunt").click()
    editor.press("e")
    expect(editor.text).to_be_focused()
    editor.press("ArrowUp", "End", "ArrowLeft")
    expect(editor.root.locator(".word.lit")).to_have_text(["Owls"])
    editor.mention("w").hover(force=True)
    expect(editor.root.locator(".word.lit")).to_have_text(["want"])
