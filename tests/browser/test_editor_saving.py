from playwright.sync_api import expect

from .views import FERRY, FERRY_SPANS, OWLS, EditorPage


def remove_span(editor, word):
    editor.page.bring_to_front()
    editor.word(word).click()
    editor.press("x")
    expect(editor.label_under(word)).to_have_count(0)


def test_each_save_is_a_revision_that_can_be_restored(open_editor, page):
    editor = open_editor(FERRY)
    remove_span(editor, "old")
    editor.click("Save")
    expect(page.locator("#state")).to_have_text("Draft")
    remove_span(editor, "dawn")
    editor.click("Mark done")
    expect(page.locator("#state")).to_have_text("Done")

    editor.click("History")
    history = page.get_by_role("dialog")
    expect(history.locator(".revision .badge")).to_have_text(["Done", "Draft", "Suggested"])
    history.get_by_role("button", name="Revision 1").click()
    expect(history.locator(".span")).to_have_count(5)
    editor.click("Restore this revision")
    editor.save()
    assert editor.saved_spans() == FERRY_SPANS
    assert editor.revision()["state"] == "done"


def test_moving_on_saves_first(open_editor, page):
    editor = open_editor(f"{FERRY}\n{OWLS}")
    remove_span(editor, "old")
    editor.click("Next sentence")
    expect(editor.word("Owls")).to_be_visible()
    assert page.url.endswith(f"/sentences/{editor.sentences[1]}/")
    assert "old" not in editor.saved_spans()
    editor.press("Control+Enter")
    expect(editor.message).to_have_text("This is the last sentence.")
    expect(page.locator("#state")).to_have_text("Done")
    editor.press("k")
    expect(page.locator("#state")).to_have_text("Draft")


def test_unsaved_work_survives_a_closed_tab(open_editor, context, api):
    editor = open_editor(FERRY)
    remove_span(editor, "old")
    editor.page.close()

    editor = EditorPage(context.new_page(), api, editor.sentences).open()
    expect(editor.page.get_by_text("Your unsaved changes to this sentence are back.")).to_be_visible()
    expect(editor.labels).to_have_count(4)
    editor.click("Discard them")
    editor.open()
    expect(editor.labels).to_have_count(5)


def test_a_stale_save_loses_nothing(open_editor, context, api):
    mine = open_editor(FERRY)
    other = EditorPage(context.new_page(), api, mine.sentences).open()
    remove_span(mine, "old")
    remove_span(other, "dawn")
    other.save()

    mine.page.bring_to_front()
    mine.click("Save")
    expect(mine.page.get_by_text("A newer revision was saved elsewhere")).to_be_visible()
    assert "old" in mine.saved_spans()
    mine.open()
    mine.click("Load the newer one")
    expect(mine.label_under("dawn")).to_have_count(0)
    mine.click("Undo")
    expect(mine.label_under("old")).to_have_count(0)
    mine.save()
    assert set(FERRY_SPANS) - set(mine.saved_spans()) == {"old"}

    remove_span(other, "left")
    other.click("Save")
    other.click("Save mine after it")
    expect(other.message).to_contain_text("Saved as")
    assert set(FERRY_SPANS) - set(other.saved_spans()) == {"dawn", "left"}
    assert len(api.get(f"sentences/{mine.sentences[0]}/revisions/")) == 4


def test_a_dropped_connection_is_told_and_loses_nothing(open_editor, context, page):
    editor = open_editor(FERRY)
    context.set_offline(True)
    remove_span(editor, "old")
    editor.click("Save")
    expect(page.locator("#banner")).to_contain_text("The connection to the server is lost")
    expect(editor.unsaved).to_be_visible()
    context.set_offline(False)
    expect(page.locator("#banner")).to_be_empty()
    editor.save()
    assert "old" not in editor.saved_spans()
