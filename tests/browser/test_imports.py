from playwright.sync_api import expect

from .views import FERRY, OWLS


def file(name, content):
    return {"name": name, "mimeType": "text/plain", "buffer": content.encode() if isinstance(content, str) else content}


def test_an_import_is_refused_made_previewed_undone_and_archived(page, api):
    page.goto("/corpora/")
    page.get_by_role("button", name="New corpus").click()
    page.get_by_label("Upload a file").set_input_files(file("paper.pdf", b"%PDF-1.7\n\0"))
    page.get_by_role("button", name="Create").click()
    expect(page.get_by_role("alert")).to_contain_text("This is a PDF")
    assert "paper" not in [corpus["name"] for corpus in api.get("corpora/")]

    page.get_by_label("Name", exact=True).fill("Two files")
    page.get_by_label("Upload a file").set_input_files([file("a.amr", FERRY), file("b.amr", f"{OWLS}\n(b / ")])
    page.get_by_role("button", name="Create").click()
    expect(page.get_by_role("heading", name="Two files")).to_be_visible()
    page.reload()
    reports = page.locator("#jobs")
    expect(reports).to_contain_text("a.amr, b.amr: Added 2 sentences. 1 record had a problem.")
    expect(reports.get_by_role("listitem")).to_contain_text(["b.amr: Line"])
    page.get_by_role("button", name="Dismiss").click()
    expect(reports).to_be_empty()

    export = f"/api/corpora/{page.locator('#corpus').get_attribute('data-corpus')}/export/"
    before = page.request.get(export).text()
    page.get_by_role("button", name="Add sentences").click()
    page.get_by_label("Or paste").fill(before.replace("/ ferry", "/ boat"))
    page.get_by_role("button", name="Import", exact=True).click()
    expect(reports).to_contain_text("Nothing is stored yet. This import would replace what counts in 1 sentence.")
    expect(reports.locator("ins")).to_contain_text("boat")
    assert page.request.get(export).text() == before
    page.get_by_role("button", name="Replace 1 graph").dblclick()
    expect(reports).to_contain_text("Updated 1 sentence. Left out 1 duplicate.")
    assert "/ boat" in page.request.get(export).text()

    page.get_by_role("button", name="Dismiss").click()
    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Imports").click()
    expect(page.get_by_role("button", name="Open")).to_have_count(2)
    page.get_by_role("button", name="Open").first.click()
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("button", name="Undo the import").click()
    expect(reports).to_contain_text("Undone. Put 1 sentence back as before.")
    assert page.request.get(export).text() == before

    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Delete…").click()
    archive = page.request.get(page.get_by_role("link", name="save the corpus archive").get_attribute("href")).body()
    page.get_by_role("button", name="Delete the corpus").click()
    page.get_by_role("button", name="New corpus").click()
    page.get_by_label("Upload a file").set_input_files(file("back.amrweb.zip", archive))
    page.get_by_label("Give the archive").check()
    page.get_by_role("button", name="Create").click()
    expect(page.get_by_role("heading", name="back", exact=True)).to_be_visible()
    expect(reports).to_contain_text("Added 2 sentences.")


def test_a_slow_answer_does_not_bring_a_dismissed_report_back(page, api):
    page.goto("/corpora/")
    page.get_by_role("button", name="New corpus").click()
    page.get_by_label("Upload a file").set_input_files(file("first.amr", FERRY))
    page.get_by_role("button", name="Create").click()
    reports = page.locator("#jobs")
    expect(reports).to_contain_text("first.amr: Added 1 sentence.")
    corpus = api.get(f"corpora/{page.locator('#corpus').get_attribute('data-corpus')}/")
    (listed,) = api.get(f"corpora/{corpus['id']}/imports/")["results"]
    report, asked = api.get(f"imports/{listed['id']}/"), []

    def hold_the_second(route):
        asked.append(route)
        if len(asked) != 2:
            route.continue_()

    # An import that ends while the page opens has its report asked for twice.
    running = {**corpus, "jobs": [api.get(f"jobs/{listed['job']}/")]}
    page.route(f"**/api/corpora/{corpus['id']}/", lambda route: route.fulfill(json=running))
    page.route(f"**/api/imports/{listed['id']}/", hold_the_second)
    page.reload()
    expect(reports).to_contain_text("first.amr")
    for _ in range(1500):
        if len(asked) < 2:
            page.wait_for_timeout(20)
    reports.get_by_role("button", name="Dismiss").click()
    expect(reports).not_to_contain_text("first.amr")
    asked[1].fulfill(json=report)
    expect(reports).to_be_empty()
