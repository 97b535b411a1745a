"""Editing nodes, edges and tokens: by keys and forms, by dragging, and in the command box."""

from playwright.sync_api import expect

from .views import FERRY, FERRY_SPANS, OWLS

WANTING = "(w / want-01 :ARG0 (o / owl) :ARG1 (h / hunt-01 :ARG0 o))"
TRIP = """\
# ::snt Ada Lovelace did not sleep in the half-empty hotel .
# ::tok Ada Lovelace did not sleep in the half-empty hotel .
# ::alignments 4-5|0 8-9|0.0
(s / sleep-01 :mod (h / hotel))
"""

# The nodes or the edge to click, the key, what to type in its form, and the graph that results.
EDITS = [
    (["h"], "t", None, "(h / hunt-01 :ARG0 (o / owl :ARG0-of (w / want-01 :ARG1 h)))"),
    (["o"], "F2", "x", "(w / want-01 :ARG0 (x / owl) :ARG1 (h / hunt-01 :ARG0 x))"),
    (["o"], "n", "2\tquant", "(w / want-01 :ARG0 (o / owl :quant 2) :ARG1 (h / hunt-01 :ARG0 o))"),
    (["h", "o"], "l", ":ARG1", "(w / want-01 :ARG0 (o / owl) :ARG1 (h / hunt-01 :ARG0 o :ARG1 o))"),
    (["h", "w"], "Shift+M", "", "(w / want-01 :ARG0 (o / owl))"),
    (["w"], "Shift+T", "possible-01", f"(p / possible-01 :ARG1 {WANTING})"),
    (["h :ARG0 o"], "r", "ARG1", "(w / want-01 :ARG0 (o / owl) :ARG1 (h / hunt-01 :ARG1 o))"),
    (["h :ARG0 o"], "Delete", None, "(w / want-01 :ARG0 (o / owl) :ARG1 (h / hunt-01))"),
    (["w :ARG1 h"], "f", None, "(w / want-01 :ARG0 (o / owl) :ARG1-of (h / hunt-01 :ARG0 o))"),
    (["h :ARG0 o"], "o", "\t\twant", "(w / want-01 :ARG0 (o / owl) :ARG1 (h / hunt-01 :ARG0 w))"),
]


def test_each_graph_edit_is_one_step_of_undo(open_editor):
    editor = open_editor(OWLS)
    for parts, key, typed, penman in EDITS:
        for index, part in enumerate(parts):
            (editor.edge if " " in part else editor.node)(part).click(modifiers=["Shift"] if index else [])
        editor.press(key)
        if typed is not None:
            editor.answer(typed)
        editor.expect_graph(penman)
        editor.press("Control+z", "Escape")
        editor.expect_graph(WANTING)


def test_a_sentence_is_annotated_without_the_mouse(open_editor, page):
    editor = open_editor(TRIP)
    right = ["ArrowRight"]

    editor.press("Home", "Shift+ArrowRight", "Shift+N")
    editor.answer("")
    expect(editor.message).to_have_text('Added “Ada Lovelace” → person "Ada Lovelace".')

    editor.press("/")
    editor.type("s :polarity - @not\n")
    expect(editor.message).to_contain_text("Added :polarity -")
    editor.press("Escape", "End", "ArrowLeft", "g", "r")
    expect(editor.dialog).to_be_visible()
    editor.type(":loca")
    expect(page.get_by_role("option").first).to_contain_text(":location")
    editor.press("ArrowDown", "Enter")
    expect(editor.message).to_have_text("Changed to sleep-01 :location hotel.")

    editor.press("Home", *right * 5, "a")
    expect(editor.message).to_have_text("Aligned “in” → sleep-01 :location hotel.")
    editor.press("i")
    expect(editor.label_under("in")).to_have_text("be-located-at-91")
    editor.press("Shift+I")
    expect(editor.label_under("in")).to_have_text(":location")

    editor.press("End", "ArrowLeft", "ArrowLeft", "Shift+S")
    editor.answer("")
    expect(editor.message).to_have_text("Split into “half”, “-”, “empty”.")
    editor.press("ArrowLeft", "Shift+ArrowLeft", "Shift+J", *right, "n")
    editor.answer("empty-02\tARG1-of\thotel")

    editor.press("Control+Enter")
    expect(page.locator("#state")).to_have_text("Done")
    view = editor.revision()["view"]
    assert " ".join(view["penman"].split()) == (
        "(s / sleep-01 :location (h / hotel :ARG1-of (e / empty-02))"
        ' :ARG0 (p / person :name (n / name :op1 "Ada" :op2 "Lovelace")) :polarity -)'
    )
    assert [token["text"] for token in view["tokens"]][7:] == ["half-", "empty", "hotel", "."]
    assert editor.saved_spans() == {
        "Ada Lovelace*": "n n:op1 n:op2 p",
        "not*": "s:polarity",
        "sleep": "s",
        "in*": "",
        "empty*": "e",
        "hotel": "h",
    }


def test_a_name_replaces_what_the_parser_made_of_its_words(open_editor):
    editor = open_editor(FERRY)
    editor.word("old").drag_to(editor.word("ferry"))
    editor.click("Named entity")
    editor.answer("ship")
    expect(editor.label_under("ferry")).to_have_text('ship "old ferry"')
    expect(editor.node("o")).to_have_count(0)
    expect(editor.edge("l :ARG0 f")).to_be_visible()


def test_dragging_links_re_attaches_and_aligns(open_editor):
    editor = open_editor(FERRY)
    editor.node("d").drag_to(editor.node("c"))
    editor.answer("poss")
    expect(editor.edge("d :poss c")).to_be_visible()
    editor.edge("f :mod o").drag_to(editor.node("c"))
    editor.answer("")
    expect(editor.edge("c :mod o")).to_be_visible()
    editor.edge("l :time d").drag_to(editor.word("at"))
    expect(editor.label_under("at")).to_have_text(":time")
    editor.word("at").hover()
    expect(editor.root.locator(".pm-role.lit")).to_have_text(":time")
    editor.press("x")
    expect(editor.label_under("at")).to_have_count(0)
    editor.save()
    assert editor.saved_spans() == FERRY_SPANS


def test_the_command_box_completes_and_gives_a_bad_command_back(open_editor, page):
    editor = open_editor(OWLS)
    editor.word("hunt").click()
    editor.press(":")
    editor.type("mann")
    expect(page.get_by_role("option")).to_have_count(1)
    editor.press("Tab")
    editor.type("quiet\n")
    expect(editor.edge("h :manner q")).to_be_visible()
    expect(editor.label_under("hunt")).to_have_text("hunt-01")

    editor.type("delete zz\n")
    expect(editor.message).to_contain_text("zz")
    expect(editor.command).to_have_value("delete zz")
    assert editor.command.evaluate("input => input.selectionStart") == len("delete ")
    editor.press("Escape", "Control+z")
    editor.expect_graph(WANTING)
