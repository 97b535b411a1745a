"""A project's way from articles to UMR, and a file of another language. The texts and graphs are model-labelled."""

import io
import re
import zipfile

from playwright.sync_api import expect

from amrcore.formats import read_documents

from .harness import PASSWORD, Api
from .views import EditorPage, ReadingPage

ARTICLES = {
    "house.txt": "Maria bought a house. She loves it\n\nvery much. The garden is small.",
    "ferry.txt": "The ferry left at dawn. It returned at noon.",
    "storm.txt": "A storm hit the town. Nobody was hurt.",
}


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def create_corpus(page, name, files, scheme=None):
    page.goto("/corpora/")
    page.get_by_role("button", name="New corpus").first.click()
    page.get_by_label("Name").fill(name)
    parts = [{"name": file, "mimeType": "text/plain", "buffer": text.encode()} for file, text in files.items()]
    page.get_by_label("Upload a file").set_input_files(parts)
    if scheme:
        page.get_by_text("Another language, or UMR").click()
        page.get_by_label("Scheme").select_option(scheme)
    click(page, "Create")
    expect(page.get_by_text(re.compile(r"Added \d+ sentences"))).to_be_visible(timeout=120_000)
    return int(page.locator("#corpus").get_attribute("data-corpus"))


def download(page):
    expect(page.get_by_role("radio", name=re.compile("^UMR"))).to_be_checked()
    with page.expect_download() as waiting:
        click(page, "Download", "link")
    return waiting.value.path().read_bytes()


def accept_graphs(editor):
    editor.open()
    for number in range(len(editor.sentences)):
        expect(editor.page.locator("#position")).to_have_text(f"Sentence {number + 1}")
        editor.press("d")
        expect(editor.message).to_contain_text("Saved as done")
        editor.press("j")


def test_a_team_takes_articles_to_umr(page, api, new_context, server):
    corpus = create_corpus(page, "Articles", ARTICLES, "umr")
    page.get_by_role("navigation", name="Corpus").get_by_role("link", name="Documents").click()
    expect(page.locator("td.main")).to_have_text(["house", "ferry", "storm"])
    click(page, "house", "link")
    reading = ReadingPage(page, api, api.get(f"corpora/{corpus}/documents/")["results"][0]["id"])
    expect(reading.chains.first).to_have_text("Maria1 · She2")

    page.get_by_label("Sentence 2: more").click()
    click(page, "Join with the next…")
    click(page, "Join")
    expect(page.locator(".said").nth(1)).to_contain_text("She loves it very much.")
    expect(page.locator("#job")).to_be_empty()
    expect(reading.chains.first).to_have_text("Maria1 · She2")

    invitation = api.post(f"corpora/{corpus}/invitations/")["link"]
    other = new_context(server).new_page()
    other.goto(invitation)
    other.get_by_label("Username").fill("noor")
    for field in ("password1", "password2"):
        other.locator(f"[name={field}]").fill(PASSWORD)
    click(other, "Create the account and join")
    expect(other.locator("td.main").first).to_be_visible()
    page.get_by_text("Document", exact=True).click()
    click(page, "Assign…")
    page.get_by_role("checkbox", name="ada").check()
    page.get_by_label("People per sentence").fill("2")
    expect(page.locator(".plan")).to_have_text("3 sentences in 1 document: ada 3, noor 3.")
    click(page, "Assign")
    expect(page.locator("#links-state")).to_contain_text("Blind")

    # One corrects a graph with a roleset of the project's own, and adds two links. The other has neither.
    sentences = [each["id"] for each in api.get(f"documents/{reading.document}/sentences/")["results"]]
    editor = EditorPage(page, api, sentences).open()
    assert ":aspect" in editor.text.input_value()
    editor.text.fill(editor.text.input_value().replace("buy-01", "buy-77"))
    editor.press("Escape", "Shift+W")
    page.locator(".checks").get_by_role("button", name=re.compile("(Propose|Add) a roleset")).click()
    editor.dialog.get_by_label("Meaning of :ARG0").fill("who buys a home")
    editor.dialog.get_by_label("Meaning of :ARG1").fill("the home")
    editor.dialog.locator("[type=submit]").click()
    expect(editor.message).to_contain_text("buy-77")
    editor.save()
    accept_graphs(editor)
    reading.open().word("it").drag_to(reading.word("house"))
    reading.word("garden").click()
    reading.press("s", "r")
    reading.word("house").click()
    reading.press("d")
    expect(reading.message).to_have_text("Saved as done.")

    accept_graphs(EditorPage(other, Api(other.context), sentences))
    theirs = ReadingPage(other, Api(other.context), reading.document).open()
    assert "house :part-of garden" not in theirs.saved()
    theirs.word("it").click()
    theirs.press("x", "d")
    expect(theirs.message).to_have_text("Saved as done.")

    page.goto(f"/corpora/{corpus}/agreement/")
    page.get_by_role("link", name="Adjudicate").first.click()
    expect(page.locator(".difference .part")).to_have_text(["buy-77", "buy-01"])
    page.keyboard.press("1")
    expect(page.locator("#status")).to_contain_text("is now the reviewed version")
    page.goto(f"/corpora/{corpus}/agreement/")
    page.locator("#by-document").get_by_role("link", name="house").click()
    expect(page.locator("#comparison").get_by_role("checkbox")).to_have_count(2)
    page.get_by_label("Keep house :part-of garden").uncheck()
    click(page, "Mark links reviewed")
    expect(reading.message).to_have_text("Saved as reviewed.")

    page.goto(f"/corpora/{corpus}/")
    click(page, "Export")
    archive = zipfile.ZipFile(io.BytesIO(download(page)))
    documents = [document for name in archive.namelist() for document in read_documents(archive.read(name).decode())]
    assert [(each.id, each.faults) for each in documents] == [("house", ()), ("ferry", ()), ("storm", ())]
    house = documents[0]
    chains = sorted([house[node].label for node in chain] for chain in house.chains)
    assert chains == [["house", "thing"], ["person", "person"]]
    assert {link.group for link in house.links} == {"coreference", "temporal", "modal"}
    assert ":part-of" not in {link.relation for link in house.links}
    assert "buy-77" in {node.label for node in house.records[0].graph.nodes}
    assert all(re.fullmatch(r"s\d[a-z]\d*", end.node) for link in house.links for end in link.nodes)
    assert "buy-77" not in str(api.get(f"sentences/{sentences[0]}/")["revision"]["view"]["findings"])


def test_a_navajo_file_is_exported_with_one_graph_edited_and_all_else_unchanged(page, api, open_data):
    text = (open_data / "umr/release/navajo/navajo_umr-0001.umr").read_text()
    corpus = create_corpus(page, "Diné", {"navajo_umr-0001.umr": text})
    second = api.get(f"corpora/{corpus}/sentences/")["results"][1]
    editor = EditorPage(page, api, [second["id"]]).open()
    editor.press("ArrowDown", "!", "d")
    expect(editor.message).to_contain_text("Saved as done")
    click(page, "Read the document", "link")
    expect(page.locator(".translation").first).to_contain_text("There are stories")
    page.get_by_text("Document", exact=True).click()
    click(page, "Export…")
    blocks = zip(text.split("\n\n"), download(page).decode().split("\n\n"), strict=True)
    ((old, new),) = ((old, new) for old, new in blocks if old != new)
    assert new.replace(":polarity -", "").replace(")", " ) ").split() == old.replace(")", " ) ").split()
