"""The editor says whose version counts, and a reviewer's work in it is a review."""

from playwright.sync_api import expect

from .harness import Api
from .test_team import finish, join
from .views import OWLS, EditorPage


def test_a_review_stands_until_a_reviewer_replaces_it_knowingly(page, api, new_context, server):
    corpus, sentences = api.corpus("Reviews in the editor", OWLS)
    name, other_page = f"cy{corpus}", new_context(server).new_page()
    join(other_page, api.post(f"corpora/{corpus}/invitations/")["link"], name)
    mine, theirs = EditorPage(page, api, sentences), EditorPage(other_page, Api(other_page.context), sentences)
    finish(theirs.api, sentences[0], "/ owl", "/ bird")
    theirs.open()

    page.goto(f"/sentences/{sentences[0]}/adjudicate/")
    page.get_by_role("link", name="Open in the editor").click()
    expect(page.locator("[data-command=done]")).to_have_text("Mark reviewed")
    mine.press("d")
    expect(mine.message).to_have_text("Saved as reviewed. This is the version that counts.")

    theirs.type("/h :mod fast\n")
    theirs.press("Control+s")
    expect(theirs.message).to_have_text("Saved as done, but ada's reviewed version is the one that counts.")
    expect(other_page.locator("#notice")).to_contain_text("ada has reviewed this sentence, and that version counts")
    theirs.click("Show it")
    expect(theirs.dialog.locator(".node")).to_have_count(3)

    api.post(f"corpora/{corpus}/members/", username=name, role="reviewer")
    shown = theirs.revision()
    theirs.api.post(f"sentences/{sentences[0]}/revisions/", **shown["view"], base=shown["id"], state="reviewed")
    mine.press("d")
    expect(mine.dialog).to_contain_text(f"Replace {name}'s review?")
    mine.click("Cancel")
    expect(mine.message).to_have_text(f"Not marked reviewed: {name}'s reviewed version still counts.")
    mine.press("d")
    mine.click("Replace it")
    expect(mine.message).to_have_text("Saved as reviewed. This is the version that counts.")
    assert api.get(f"sentences/{sentences[0]}/")["counting"]["own"]
