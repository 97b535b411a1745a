import json

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

CONTROL = "(x / want-01 :ARG0 (y / *) :ARG1 (z / * :ARG0 y))"
WISHES = """\
# ::id sail
# ::snt 🦉 Mara wants to sail <b>far</b>
# ::alignments 1-2|0.0 2-3|0 4-5|0.1 5-6|0.1.0
(w / want-01 :ARG0 (g / girl) :ARG1 (s / sail-01 :ARG0 g :extent (f / far)))

# ::id tea
# ::snt Tom wants tea
# ::alignments 0-1|0 1-2|0.0 2-3|0.0.0
(b / boy :ARG0-of (w / want-01 :ARG1 (t / tea)))

# ::id rest
# ::snt We want rest
# ::alignments 0-1|0.0 1-2|0 2-3|0.1
(w / want-01 :ARG0 (w2 / we) :ARG1 (r / rest-01 :ARG1 w2))
"""


def serious_violations(page):
    violations = Axe().run(page).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")]


def test_search_then_rename_then_undo(page, api):
    corpus, _ = api.corpus("Wishes", WISHES)
    page.goto(f"/search/?corpus={corpus}")
    items, detail = page.locator(".found-item"), page.locator(".found-detail")
    page.get_by_role("textbox", name="Pattern").fill(CONTROL[:-1])
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Missing ')'")
    page.keyboard.type(")\n")
    expect(items.locator("mark")).to_have_text(["Mara wants", "sail"])
    expect(items).to_contain_text("<b>far</b>")
    expect(detail.locator(".word.match")).to_have_text(["Mara", "wants", "sail"])
    expect(detail.locator(".node.match")).to_have_count(3)
    expect(detail.locator(".edge.match")).to_have_count(3)
    expect(detail.locator(".pm-role.match")).to_have_text([":ARG0", ":ARG1", ":ARG0"])
    assert serious_violations(page) == []

    page.get_by_role("button", name="Clear the search").click()
    page.get_by_role("combobox", name="Concept", exact=True).fill("want")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Try want-*").click()
    expect(items).to_have_count(3)
    items.first.press("ArrowDown")
    expect(detail.locator(".mention.match")).to_have_text(["w / want-01"])
    expect(detail.locator(".word").last).to_have_text("tea")

    page.get_by_role("button", name="Rename…").click()
    page.get_by_label("Old name").fill("want-01")
    page.get_by_label("New name").fill("wish-01")
    page.get_by_role("checkbox", name="Tom wants tea").uncheck()
    page.get_by_label("New name").fill("want-02")
    expect(page.locator(".changed-lines ins")).to_have_text(["want-02"] * 3)
    expect(page.get_by_role("checkbox", name="Tom wants tea")).not_to_be_checked()
    page.get_by_role("button", name="Rename in 2 graphs").click()
    expect(page.locator("#status")).to_contain_text("Renamed want-01 to want-02 in 2 graphs.")
    expect(items.locator(".excerpts")).to_have_text(["want-02", "want-01", "want-02"])

    page.reload()
    page.get_by_role("button", name="Past renames").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#status")).to_contain_text("Brought want-01 back in 2 graphs.")
    expect(items.locator(".excerpts")).to_have_text(["want-01"] * 3)
    expect(detail.locator(".mention.match")).to_have_text(["w / want-01"])
    page.go_back()
    expect(page.get_by_role("combobox", name="Concept", exact=True)).to_have_value("want")


def test_leamr_files_are_uploaded_beside_their_graphs(page, api):
    corpus = api.post("corpora/", name="Release")["id"]
    spans = json.dumps({"tea": [{"type": "subgraph", "tokens": [2], "nodes": ["1.1.1"]}]}).encode()
    page.goto(f"/corpora/{corpus}/")
    page.get_by_role("button", name="Import text or AMR").click()
    page.get_by_label("Or paste").fill(WISHES)
    page.get_by_text("LEAMR alignments").click()
    page.get_by_label("JSON files").set_input_files({"name": "a.json", "mimeType": "application/json", "buffer": spans})
    page.get_by_label("Import only the graphs").check()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("td.main")).to_have_text(["Tom wants tea"])
    (result,) = api.get(f"search/?corpus={corpus}&concept=*")["results"]
    assert result["hits"][0]["tokens"] == [2]
