"""Checks, completion, PropBank and the model's help; and that all of it is accessible."""

import pytest
from playwright.sync_api import expect

from .test_accessibility import serious_violations
from .views import FERRY, OWLS

# The format of ISI's list, with descriptions of our own.
FRAMES = """\
hunt-01  ARG0: the hunter  ARG1: the quarry
hunt-77  ARG0: a made-up sense
want-01  ARG0: who wants  ARG1: what is wanted
"""


@pytest.fixture
def install_frames(server):
    path = server.home / "no-open-data" / "lexicon" / "propbank-amr-frames-arg-descr.txt"

    def install():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(FRAMES)

    yield install
    path.unlink(missing_ok=True)


def test_checks_follow_the_edits_and_point_at_their_places(open_editor, page):
    editor = open_editor(OWLS)
    editor.press("Shift+W")
    expect(page.get_by_text("No warnings.")).to_be_visible()
    editor.command.fill("h :ARG0 mouse")
    editor.command.press("Enter")
    expect(editor.node("h").locator(".warning-mark")).to_be_visible()
    page.locator(".finding", has_text="hunt-01 has :ARG0 2 times").click()
    expect(editor.node("h")).to_be_focused()
    editor.press("w")
    expect(editor.node("m")).to_be_focused()
    expect(editor.message).to_contain_text("aligned to no word")

    editor.word("want").click()
    editor.press("x")
    expect(editor.root.locator(".word.warned")).to_have_text("want")
    editor.press("d")
    expect(page.locator("#state")).to_have_text("Done")


def test_a_changed_fact_is_a_warning(open_editor, page):
    editor = open_editor(OWLS)
    editor.press("Shift+W")
    for command, warning in (("h :polarity -", "hunt-01 is negated, but no"), ("h :frequency 7", "7 is not the value")):
        editor.command.fill(command)
        editor.command.press("Enter")
        expect(page.locator(".finding", has_text=warning)).to_be_visible()


def test_propbank_describes_senses_and_roles(open_editor, page, api, install_frames):
    install_frames()
    editor = open_editor(OWLS)
    editor.word("hunt").click()
    editor.press("p")
    sense = page.locator(".sense").first
    expect(sense.locator("dd")).to_have_text(["the hunter", "the quarry"])
    expect(sense.locator(".examples")).to_contain_text("Owls want to hunt")
    expect(sense.locator("mark")).to_have_text("hunt")
    editor.click("Use hunt-77")
    expect(editor.label_under("hunt")).to_have_text("hunt-77")

    editor.press("Control+z", "e")
    editor.type(" :ARG")
    expect(page.get_by_role("option").nth(1)).to_have_text(":ARG1the quarry")
    editor.press("ArrowDown", "ArrowDown", "Enter")
    editor.type(" (w2 / wan")
    expect(page.get_by_role("option").first).to_contain_text("who wants")
    editor.press("Tab", ")")
    expect(editor.edge("h :ARG1 w2")).to_be_visible()
    expect(editor.node("w2")).to_contain_text("want-01")


def test_the_model_offers_alternatives_redoes_edges_and_reads_back(open_editor, page):
    editor = open_editor(OWLS.replace("(w / want-01 :ARG0", "(w / desire-01 :time").replace(":ARG1", ":purpose"))
    editor.word("want").click()
    editor.press("v")
    expect(editor.dialog.locator(".choice").first).to_contain_text("want-01")
    editor.press("1")
    expect(editor.label_under("want")).to_have_text("want-01")

    editor.edge("w :purpose h").click()
    editor.press("v")
    # A role that the model would not choose by itself.
    unlikely = editor.dialog.locator(".choice .symbol").filter(has_not_text="-of").nth(1)
    role = unlikely.inner_text()
    unlikely.click()
    expect(editor.edge(f"w {role} h")).to_contain_text("✓")
    editor.click("Redo the edges")
    expect(editor.message).to_contain_text("Redid the edges")
    expect(editor.edge("w :time o")).to_have_count(0)
    expect(editor.edge(f"w {role} h")).to_be_visible()

    editor.press("b")
    expect(page.locator("#read-back")).to_contain_text("owl", ignore_case=True)
    editor.command.fill("replace o with cat")
    editor.command.press("Enter")
    expect(page.locator("#read-back")).to_contain_text("cat", ignore_case=True)

    def with_a_doubt(route):
        doubts = [{"kind": "added", "text": "“<b>big” is not in the graph", "nodes": []}]
        graph = {"text": "A <b>big dog.", "error": None, "missing": [], "added": [], "doubts": doubts}
        route.fulfill(json={"state": "done", "result": {"graphs": [graph]}})

    page.route("**/api/generate/*", with_a_doubt, times=1)
    editor.command.fill("replace h with see-01")
    editor.command.press("Enter")
    expect(page.locator("#read-back-warning")).to_contain_text("may mean something else: “<b>big” is not in the graph")


def test_doubts_are_visited_least_sure_first(open_editor, page):
    def with_doubts(route):
        sentence = route.fetch().json()
        view = sentence["revision"]["view"]
        next(node for node in view["nodes"] if node["id"] == "o")["confidence"] = 0.4
        next(edge for edge in view["edges"] if edge["role"] == ":ARG1")["confidence"] = 0.2
        route.fulfill(json=sentence)

    page.route("**/api/sentences/*/", with_doubts)
    editor = open_editor(OWLS)
    expect(editor.root.locator(".doubt-mark")).to_have_text(["?", "?"])
    editor.click("2 doubts")
    expect(editor.message).to_contain_text("want-01 :ARG1 hunt-01 20%")
    editor.press("q")
    expect(editor.node("o")).to_be_focused()


def test_alternatives_have_the_scale_of_the_doubt_and_offer_no_edge(open_editor, page):
    def with_doubts(route):
        sentence = route.fetch().json()
        for edge in sentence["revision"]["view"]["edges"]:
            edge["confidence"] = 0.35 if edge["source"] == "h" else 0.9
        route.fulfill(json=sentence)

    shares = [{"label": ":ARG0", "probability": 0.875}, {"label": ":ARG1", "probability": 0.125}]
    answer = {"state": "done", "result": {"alternatives": shares}}
    page.route("**/api/sentences/*/", with_doubts)
    page.route("**/api/alternatives/*", lambda route: route.fulfill(json=answer))
    editor = open_editor(OWLS)
    editor.press("q")
    expect(editor.message).to_contain_text("hunt-01 :ARG0 owl 35%")
    editor.press("v")
    expect(editor.dialog.locator(".choice .number")).to_have_text(["35%", "5%", "60%"])
    editor.dialog.get_by_role("button", name="No edge").click()
    expect(editor.message).to_have_text("Deleted hunt-01 :ARG0 owl.")

    # The only edge that holds a node cannot just go.
    editor.edge("w :ARG0 o").click()
    editor.type("v0hunt\n")
    editor.expect_graph("(w / want-01 :ARG1 (h / hunt-01 :ARG0 (o / owl)))")


@pytest.mark.slow
def test_axe_finds_nothing_serious(open_editor, page, install_frames):
    def expect_accessible(part):
        expect(page.locator(part).first).to_be_visible()
        assert serious_violations(page, part) == []

    install_frames()
    editor = open_editor(FERRY)
    editor.word("old").click()
    editor.press("x", "Shift+W", "ArrowRight", "g", ":")
    expect_accessible("[role=option]")
    editor.press("Escape", "Escape", "p")
    editor.type("hunt")
    expect_accessible(".sense")
    editor.press("Escape", "r")
    expect_accessible("dialog [role=option]")
    editor.press("Escape", "Control+s", "h")
    expect_accessible("dialog .node")
    editor.press("Escape", "?")
    expect_accessible(".key-sheet")
