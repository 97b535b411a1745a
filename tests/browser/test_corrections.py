"""One correction, and all that follows from it, with the real parser."""

from playwright.sync_api import expect

from .test_accessibility import serious_violations
from .views import EditorPage

TEXT = "The bat slept in the cave. The bat slept in the barn. A bat flew away. The bat slept in the tree."


def test_a_correction_is_learnt_carried_checked_and_undone(page, api):
    corpus, sentences = api.corpus("Bats", TEXT)
    EditorPage(page, api, sentences).open()
    graph, dialog = page.locator("#workbench .graph-frame"), page.get_by_role("dialog")
    page.locator("#command").fill("replace b with chiropteran")
    page.keyboard.press("Enter")
    expect(graph).to_contain_text("chiropteran")
    page.keyboard.press("Control+Enter")

    expect(page.locator("#position")).to_have_text("Sentence 2")
    expect(page.locator("#lessons .notice")).to_be_visible()
    if page.get_by_role("button", name="Use it").is_visible():  # a slow worker
        page.get_by_role("button", name="Use it").click()
    expect(graph.locator(".node.taught")).to_contain_text("chiropteran")
    expect(page.locator("#lessons").get_by_role("link", name="sentence 1")).to_have_attribute(
        "href", f"/sentences/{sentences[0]}/"
    )
    expect(page.locator("#state")).to_have_text("Suggested")

    page.locator("#same-mistake").click()
    dialog.get_by_label("The bat slept in the tree.").check()
    assert serious_violations(page, "the same mistake") == []
    dialog.get_by_role("button", name="Mend 1 graph").click()
    expect(dialog).to_contain_text("Mended 1 graph")
    assert "chiropteran" in api.get(f"sentences/{sentences[3]}/")["revision"]["view"]["penman"]

    page.goto(f"/corpora/{corpus}/consistency/")
    page.get_by_role("button", name="Mended elsewhere").click()
    dialog.get_by_role("button", name="Undo").click()
    expect(dialog).to_contain_text("Undone in 1 graph")
    page.keyboard.press("Escape")
    plain = api.get(f"sentences/{sentences[3]}/")["revision"]
    assert "chiropteran" not in plain["view"]["penman"]

    work = {name: plain["view"][name] for name in ("penman", "alignments")}
    api.post(f"sentences/{sentences[3]}/revisions/", base=plain["id"], **work)
    page.get_by_role("button", name="Check").click()
    first = page.locator("#suspects .suspect").first
    expect(first).to_contain_text("The bat slept in the cave.")
    expect(first.locator("del")).to_have_text("chiropteran")
    assert serious_violations(page, "consistency") == []
    first.get_by_role("button", name="It is right").click()
    expect(page.locator("#suspects")).not_to_contain_text("in the cave")
