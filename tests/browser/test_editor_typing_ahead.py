"""Keys do the same however slow the network is, and never finish a sentence by accident."""

import pytest
from playwright.sync_api import expect

from .network import COMPLETION, PREVIEW, SAVE, Network
from .views import FERRY, OWLS

pytestmark = pytest.mark.usefixtures("stopped_clock")

WANTING = "(w / want-01 :ARG0 (o / owl) :ARG1 (h / hunt-01 :ARG0 o))"


@pytest.fixture
def network(page):
    return Network(page)


def test_keys_after_a_slow_command_go_into_the_fields_that_they_open(network, open_editor):
    editor = open_editor(OWLS)
    editor.word("hunt").click()
    network.rule(PREVIEW, "hold")
    editor.type("!cdraft-09")
    editor.press("Backspace", "1", "Enter", "n")
    editor.type("night\ttime\tw")
    network.mend()
    expect(editor.dialog.get_by_label("Attach to")).to_have_value("w")
    network.rule(PREVIEW, "hold")
    editor.type("ant\ne")
    editor.press("ArrowLeft", "ArrowLeft", "Delete", "1")
    network.mend()
    editor.expect_graph(WANTING.replace("hunt-01 :ARG0 o)", "draft-11 :ARG0 o :polarity -) :time (n / night)"))

    editor.press("Escape")
    editor.word("Owls").click()
    network.rule(COMPLETION, "hold")
    editor.type(":mann\tquiet\n")
    network.mend()
    expect(editor.edge("o :manner q")).to_be_visible()
    assert editor.history() == ["suggested"]


def test_keys_that_counted_on_a_failed_command_do_not_run(network, open_editor):
    editor = open_editor(OWLS)
    editor.type("cdraft-01\n")
    expect(editor.message).to_contain_text("Select a span or pick a node first")
    editor.word("hunt").click()
    network.rule(PREVIEW, "hold")
    editor.type("!d")
    network.rule(PREVIEW, "drop")
    expect(editor.message).to_contain_text("What you did after it was ignored")

    editor.word("hunt").click()
    network.rule(PREVIEW, "hold")
    editor.type("cbad (label\nd")
    network.mend()
    expect(editor.dialog.get_by_role("alert")).to_be_visible()
    expect(editor.dialog.get_by_label("Concept", exact=True)).to_have_value("bad (label")
    editor.press("Escape")
    editor.expect_graph(WANTING)
    assert editor.history() == ["suggested"]


def test_the_command_box_is_undone_and_run_before_finishing(network, open_editor, page):
    editor = open_editor(f"{OWLS}\n{FERRY}")
    network.rule(PREVIEW, "hold")
    editor.type("/w :mod wise\nh :mod fast\n")
    editor.press("Control+z")
    editor.type("delete zz")
    editor.press("Control+Enter")
    network.mend()
    expect(editor.command).to_have_value("delete zz")
    editor.expect_graph(WANTING[:-1] + " :mod (w2 / wise))")
    assert editor.history() == ["suggested"]

    editor.command.fill("h :polarity -")
    editor.press("Control+Enter")
    expect(editor.word("ferry")).to_be_visible()
    expect(editor.command).to_have_value("")
    assert editor.history() == ["suggested", "done"]
    assert ":polarity -" in editor.revision()["view"]["penman"]


def test_a_finishing_key_is_for_one_sentence_that_was_seen(network, open_editor, page, api):
    editor = open_editor(f"{OWLS}\n{FERRY}\n{OWLS.replace('owls', 'again')}")
    network.rule(SAVE, "hold")
    editor.press("Control+Enter", "Control+Enter")
    network.mend()
    expect(editor.message).to_have_text("Sentence 2 had not opened yet, so it was left as it is.")

    page.keyboard.down("Control")
    page.keyboard.down("Enter")
    expect(page.locator("#position")).to_have_text("Sentence 3")
    page.keyboard.down("Enter")
    page.keyboard.up("Enter")
    page.keyboard.up("Control")
    editor.press("k")
    expect(page.locator("#position")).to_have_text("Sentence 2")
    assert [api.get(f"sentences/{each}/")["state"] for each in editor.sentences] == ["done", "done", "suggested"]

    editor.press("Shift+X")
    expect(editor.dialog).to_contain_text("Skip a sentence that is done?")
    editor.press("Enter")
    expect(editor.message).to_have_text("It stays done.")
    editor.press("Shift+X")
    editor.click("Skip it")
    expect(page.locator("#position")).to_have_text("Sentence 3")
    assert api.get(f"sentences/{editor.sentences[1]}/")["state"] == "skipped"
