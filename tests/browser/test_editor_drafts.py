"""An edit reaches a revision or stays on offer, whatever the tabs, the computers and the network do."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from .network import ALL, PREVIEW, SAVE, Network
from .views import FERRY, FERRY_SPANS, OWLS, EditorPage

pytestmark = pytest.mark.usefixtures("stopped_clock")

RELEASED = Path(__file__).parents[1] / "released"


@pytest.fixture
def network(page):
    return Network(page)


def unalign(editor, word):
    editor.word(word).click()
    editor.press("x")
    expect(editor.label_under(word)).to_have_count(0)


def unaligned(editor):
    return set(FERRY_SPANS) - set(editor.saved_spans())


def leave(editor):
    """Stay on the site, or a busy Chromium may end the page before its last handlers run."""
    editor.page.goto("/static/favicon.svg")


def save_elsewhere(editor, old, new, state):
    shown = editor.revision()
    body = {"penman": shown["view"]["penman"].replace(old, new), "alignments": shown["view"]["alignments"]}
    editor.api.post(f"sentences/{editor.sentences[0]}/revisions/", base=shown["id"], state=state, **body)


def test_an_edit_that_another_tab_overtook_is_on_offer(open_editor, context, api):
    first = open_editor(FERRY)
    second = EditorPage(context.new_page(), api, first.sentences).open()
    unalign(second, "dawn")
    second.save()
    unalign(first, "old")
    leave(first)
    unalign(second, "left")

    second.click("Show them")
    expect(second.dialog.locator(".span")).to_have_count(4)
    second.dialog.get_by_role("button", name="Use them").click()
    second.save()
    assert unaligned(second) == {"old"}
    second.click("Use them")
    second.save()
    assert unaligned(second) == {"dawn", "left"}
    expect(second.page.locator("#notice")).to_be_empty()
    stored = second.page.evaluate("Object.keys(localStorage)")
    assert [key for key in stored if key.startswith("amrweb.draft.") and f".{first.sentences[0]}." in key] == []


def test_two_tabs_that_close_offline_keep_both_edits(network, open_editor, context, api):
    first = open_editor(FERRY)
    second = EditorPage(context.new_page(), api, first.sentences)
    other_network = Network(second.page)
    second.open()
    for editor, own, word in [(first, network, "old"), (second, other_network, "dawn")]:
        own.rule(ALL, "drop")
        unalign(editor, word)
    leave(first)
    leave(second)

    first.open()
    expect(first.label_under("old")).to_have_count(0)
    first.click("Use them")
    expect(first.label_under("dawn")).to_have_count(0)
    first.press("Control+z")
    expect(first.label_under("old")).to_have_count(0)
    first.click("Show them")
    first.dialog.get_by_role("button", name="Discard them").click()
    expect(first.page.get_by_role("button", name="Show them")).to_have_count(0)


def test_a_draft_that_was_saved_does_not_return_over_later_work(network, open_editor, page):
    editor = open_editor(FERRY)
    unalign(editor, "old")
    network.rule(SAVE, "lose")
    editor.press("Control+s")
    expect(editor.message).to_contain_text("cannot be reached")
    leave(editor)
    save_elsewhere(editor, "/ ferry", "/ boat", "done")
    editor.open()
    expect(editor.node("f")).to_contain_text("boat")
    expect(editor.unsaved).to_be_hidden()
    expect(page.locator("#notice")).to_be_empty()


def test_drafts_of_the_first_release_open(open_editor, page, api):
    editor = open_editor(FERRY)
    key = f"amrweb.draft.{api.get('me/')['id']}.{editor.sentences[0]}"
    draft = json.loads((RELEASED / "0.1.0-draft.json").read_text()) | {"base": editor.revision()["id"]}
    page.evaluate("([key, draft]) => localStorage.setItem(key, JSON.stringify(draft))", [key, draft])
    editor.open()
    expect(editor.edge("l :manner d")).to_be_visible()
    editor.save()
    assert unaligned(editor) == {"old"}
    assert page.evaluate("key => localStorage.getItem(key)", key) is None


def test_typed_text_and_a_command_on_its_way_outlast_the_network(network, open_editor, page):
    editor = open_editor(FERRY)
    network.rule(ALL, "drop")
    editor.text.fill(editor.text.input_value().replace("/ dawn", "/ dusk"))
    editor.press("Escape")
    expect(editor.message).to_contain_text("cannot be reached")
    network.reconnect()
    expect(page.locator("#state")).to_have_text("Draft")
    expect(editor.message).to_be_empty()
    assert "dusk" in editor.revision()["view"]["penman"]

    network.rule(PREVIEW, "hold")
    editor.type("/f :mod red\n")
    editor.open()
    expect(editor.edge("f :mod r")).to_be_visible()


def test_a_save_is_made_once_and_says_what_the_server_has(network, open_editor, page):
    editor = open_editor(FERRY)
    unalign(editor, "old")
    network.rule(SAVE, "lose")
    editor.press("d")
    expect(editor.message).to_contain_text("cannot be reached")
    network.mend()
    editor.press("d", "d")
    expect(editor.message).to_contain_text("Saved as done")
    assert editor.history() == ["suggested", "done"]

    # An undo counts too, though it leads back to what this page last knew to be saved.
    unalign(editor, "dawn")
    network.rule(SAVE, "lose")
    editor.press("Control+s")
    expect(editor.message).to_contain_text("cannot be reached")
    editor.press("Control+z")
    network.mend()
    editor.save()
    assert unaligned(editor) == {"old"}

    save_elsewhere(editor, "/ ferry", "/ boat", "done")
    editor.press("d")
    expect(editor.message).to_contain_text("Not saved yet")
    unalign(editor, "left")
    editor.click("Save mine after it")
    expect(editor.message).to_have_text("Saved as a draft. Your done version counts until you mark this one.")


def test_an_edit_is_kept_through_signing_out_and_deletion(open_editor, page, context, api):
    editor = open_editor(f"{OWLS}\n{FERRY}")
    corpus = api.get(f"sentences/{editor.sentences[0]}/")["corpus"]
    cookies = context.cookies()
    context.clear_cookies(name="sessionid")
    unalign(editor, "hunt")
    editor.press("Control+s")
    expect(editor.message).to_contain_text("You have been signed out")
    context.add_cookies(cookies)
    page.clock.fast_forward("00:02")
    expect(page.locator("#state")).to_have_text("Draft")
    expect(editor.message).not_to_contain_text("signed out")

    editor.press("j")
    unalign(editor, "old")
    api.delete(f"sentences/{editor.sentences[1]}/")
    editor.press("Control+s")
    expect(page.locator("#notice")).to_contain_text("This sentence has been deleted")
    editor.press("k")
    expect(editor.word("Owls")).to_be_visible()
    expect(editor.message).to_contain_text("stay in this browser")

    api.finish(api.post(f"corpora/{corpus}/imports/", text=FERRY))
    editor.sentences = [api.get(f"corpora/{corpus}/sentences/")["results"][-1]["id"]]
    editor.open().click("Use them")
    editor.save()
    assert unaligned(editor) == {"old"}
