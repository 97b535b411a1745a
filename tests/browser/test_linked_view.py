import re

import pytest
from playwright.sync_api import expect

from .views import FERRY, OWLS, View


@pytest.fixture
def open_view(open_editor, page):
    """The history shows a known graph in the read-only view that the Parse page has."""

    def open_history(amr):
        open_editor(amr).click("History")
        return View(page.get_by_role("dialog"))

    return open_history


def expect_lit(view, words, nodes, mentions):
    expect(view.root.locator(".word.lit")).to_have_text(words)
    lit = view.root.locator(".node.lit").evaluate_all("nodes => nodes.map(node => node.dataset.node)")
    assert sorted(lit) == nodes
    expect(view.root.locator(".mention.lit")).to_have_text(mentions)


def test_pointing_at_one_pane_lights_up_the_others(open_view):
    view = open_view(FERRY)
    expect(view.labels).to_have_text(["old", "ferry", "leave-11", 'city "New York"', "dawn"])
    view.word("York").hover()
    expect_lit(view, ["New", "York"], ["c", "n", "n:op1", "n:op2"], ["c / city", "n / name", '"New"', '"York"'])
    view.node("f").hover()
    expect_lit(view, ["ferry"], ["f"], ["f / ferry"])
    view.mention("n:op2").hover()
    expect_lit(view, ["New", "York"], ["n:op2"], ['"York"'])
    view.word("The").hover()
    expect_lit(view, ["The"], [], [])


def test_focus_lights_up_too_and_reaches_every_mention(open_view, page):
    view = open_view(OWLS)
    view.word("Owls").focus()
    expect_lit(view, ["Owls"], ["o"], ["o / owl", "o"])
    page.keyboard.press("ArrowRight")
    expect_lit(view, ["want"], ["w"], ["w / want-01"])
    view.node("o").focus()
    page.keyboard.press("ArrowDown")
    expect_lit(view, ["hunt"], ["h"], ["h / hunt-01"])


@pytest.mark.slow
def test_pan_zoom_fit_download_and_copy(open_editor, page, context):
    editor = open_editor(FERRY)
    node = editor.node("l")
    start = node.bounding_box()
    editor.click("Zoom in")
    zoomed = node.bounding_box()
    assert zoomed["width"] == pytest.approx(start["width"] * 1.25, abs=1)

    frame = page.locator(".graph-frame").bounding_box()
    page.mouse.move(frame["x"] + 10, frame["y"] + 10)
    page.mouse.down()
    page.mouse.move(frame["x"] + 70, frame["y"] + 50, steps=3)
    page.mouse.up()
    assert node.bounding_box()["x"] == pytest.approx(zoomed["x"] + 60, abs=1)
    editor.click("Fit the whole graph")
    assert node.bounding_box() == pytest.approx(start, abs=1)

    with page.expect_download() as download:
        editor.click("Download as SVG")
    assert download.value.suggested_filename == "the-old-ferry-left-new-york.svg"
    assert re.search(r"<svg.*leave.*11", download.value.path().read_text(), re.S)

    context.grant_permissions(["clipboard-read", "clipboard-write"])
    editor.click("Copy PENMAN")
    expect(page.get_by_text("Copied")).to_be_attached()
    assert page.evaluate("navigator.clipboard.readText()") == editor.revision()["view"]["penman"]


def test_offsets_count_code_points(open_editor, page):
    editor = open_editor(
        "# ::snt 🦉🦉 owls hunt\n# ::tok 🦉🦉 owls hunt\n# ::alignments 0-1|0.0 1-2|0.1 2-3|0\n"
        '(h / hunt-01 :mod "🦉🦉" :ARG0 (o / owl))'
    )
    editor.word("owls").click()
    expect(page.locator("#selected")).to_have_text("Selected: “owls”")
    expect_lit(editor, ["owls"], ["o"], ["o / owl"])


def test_markup_stays_text(page, api):
    markup = "<img/src=x/onerror=alert(1)><b>bold</b>&amp;"
    head = f"# ::id {markup}\n# ::snt Say {markup}\n# ::tok Say {markup}\n# ::alignments 0-1|0 1-2|0.0"
    amr = f'{head}\n(s / say-01 :ARG1 "{markup}")'
    corpus, [sentence] = api.corpus(markup, amr)
    for path, places in {
        "/corpora/": ["td.main"],
        f"/corpora/{corpus}/": ["h1", "td.main", ".identifier"],
        f"/sentences/{sentence}/": ["#corpus-link", ".word", ".span", ".node", ".mention"],
    }.items():
        page.goto(path)
        for place in places:
            expect(page.locator(place).filter(has_text=markup)).to_have_count(1)
        expect(page.locator("main img, main b")).to_have_count(0)

    page.goto("/")
    page.get_by_label("English text").fill(f"Say {markup}")
    page.get_by_role("button", name="Parse", exact=True).click()
    expect(page.locator(".result .node").first).to_be_visible()
    assert "".join(page.locator(".word").all_text_contents()) == f"Say{markup}"
    expect(page.locator("main img, main b")).to_have_count(0)
