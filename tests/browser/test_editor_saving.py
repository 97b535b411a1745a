import pytest
from playwright.sync_api import expect

from .views import FERRY, FERRY_SPANS, OWLS, EditorPage

pytestmark = pytest.mark.usefixtures("stopped_clock")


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
    expect(history.locator(".linked")).to_have_count(2)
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
    editor.press("Control+z")
    expect(editor.labels).to_have_count(5)


def test_autosave_waits_for_a_pause_and_keeps_the_history_short(open_editor, page):
    editor = open_editor(FERRY)
    page.clock.fast_forward("05:00")
    remove_span(editor, "old")
    remove_span(editor, "dawn")
    page.clock.fast_forward("00:06")
    expect(page.locator("#state")).to_have_text("Draft")
    for word in ("ferry", "left"):
        remove_span(editor, word)
        page.clock.fast_forward("00:06")
    expect(editor.unsaved).to_be_visible()
    page.clock.fast_forward("01:00")
    expect(editor.unsaved).to_be_hidden()
    assert editor.history() == ["suggested", "draft", "draft"]
    assert list(editor.saved_spans()) == ["New York"]


def test_autosave_leaves_a_done_sentence_done(open_editor, page, api):
    editor = open_editor(FERRY)
    editor.press("d")
    expect(page.locator("#state")).to_have_text("Done")
    remove_span(editor, "old")
    page.clock.fast_forward("01:10")
    expect(page.get_by_text("Changed since: mark it done again")).to_be_visible()
    assert editor.history() == ["suggested", "done", "draft"]
    assert api.get(f"sentences/{editor.sentences[0]}/")["state"] == "done"
    editor.press("Shift+D")
    expect(page.locator("#state")).to_have_text("Draft")
    assert api.get(f"sentences/{editor.sentences[0]}/")["state"] == "draft"


def test_leaving_the_page_saves_a_draft(open_editor, page):
    editor = open_editor(FERRY)
    remove_span(editor, "old")
    page.get_by_role("link", name="Corpora").click()
    expect(page.locator("td.main").first).to_be_visible()
    assert editor.history() == ["suggested", "draft"]
    assert "old" not in editor.saved_spans()


def test_work_survives_a_tab_that_closes_offline(open_editor, context, api):
    editor = open_editor(FERRY)
    context.set_offline(True)
    remove_span(editor, "old")
    editor.page.close()
    context.set_offline(False)

    editor = EditorPage(context.new_page(), api, editor.sentences).open()
    expect(editor.labels).to_have_count(4)


def test_a_save_whose_answer_is_lost_is_no_conflict(open_editor, page):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    editor = open_editor(FERRY)
    remove_span(editor, "old")
    page.route("**/revisions/", lose_the_answer, times=1)
    editor.click("Save")
    expect(editor.message).to_contain_text("cannot be reached")
    remove_span(editor, "dawn")
    editor.save()
    assert set(FERRY_SPANS) - set(editor.saved_spans()) == {"old", "dawn"}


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


def test_work_on_a_sentence_that_was_split_elsewhere_is_shown_on_its_new_text_as_a_draft(open_editor, api):
    editor = open_editor(FERRY)
    editor.click("Mark done")
    expect(editor.page.locator("#state")).to_have_text("Done")
    known = "The old ferry left New York at dawn ."
    api.post(f"sentences/{editor.sentences[0]}/split/", known=known, offset=known.index("at"))
    remove_span(editor, "old")
    editor.click("Mark done")
    expect(editor.page.get_by_text("now reads “The old ferry left New York”")).to_be_visible()
    editor.click("Save mine after it")
    expect(editor.message).to_contain_text("Saved as a draft on the new text")
    expect(editor.word("dawn")).to_have_count(0)
    assert api.get(f"sentences/{editor.sentences[0]}/")["state"] == "draft"


def test_a_dropped_connection_is_told_and_loses_nothing(open_editor, context, page):
    editor = open_editor(FERRY)
    context.set_offline(True)
    remove_span(editor, "old")
    editor.click("Save")
    expect(page.locator("#banner")).to_contain_text("The connection to the server is lost")
    expect(editor.unsaved).to_be_visible()
    context.set_offline(False)
    page.clock.fast_forward("00:06")
    expect(editor.unsaved).to_be_hidden()
    assert "old" not in editor.saved_spans()


def test_the_queue_is_followed_from_a_chosen_revision_with_a_comment(open_editor, page, api):
    editor = open_editor(f"{FERRY}\n{OWLS}")
    suggestion = editor.revision()["id"]
    remove_span(editor, "old")
    editor.save()
    editor.open(f"?queue=annotate&from={suggestion}")
    expect(page.locator("#notice")).to_contain_text("a copy of the suggestion")
    expect(editor.labels).to_have_count(5)

    editor.press("Shift+C")
    expect(page.locator("#side textarea")).to_be_focused()
    editor.type("Is dawn a date?")
    editor.press("Control+Enter")
    expect(page.locator("[data-panel=comments] .tally")).to_have_text("1")

    editor.press("Escape", "Control+Enter")
    expect(editor.word("Owls")).to_be_visible()
    assert editor.history() == ["suggested", "draft", "done"]
    editor.press("Shift+X")
    page.wait_for_url("**/corpora/**")
    assert api.get(f"sentences/{editor.sentences[1]}/")["standing"] == "skipped"
