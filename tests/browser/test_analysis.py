"""The Analysis pages, on uploaded predictions, whose errors are known."""

import csv
import json

import pytest
from playwright.sync_api import expect

from .test_accessibility import serious_violations

GOLD = """
# ::tok Old <b>cats</b> chase mice
# ::alignments 0-1|0.0.0 1-2|0.0 2-3|0 3-4|0.1 ::gold
(c / chase-01 :ARG0 (c2 / cat :mod (o / old)) :ARG1 (m / mouse))

# ::tok Dogs run
# ::alignments 0-1|0.0 1-2|0 ::gold
(r / run-02 :ARG0 (d / dog))
"""
PARSES = "(c / chase-01 :ARG2 (c2 / cat) :ARG1 (m / mouse :mod (g / grey)))\n\n(r / run-01 :ARG2 (d / dog))"


@pytest.fixture
def corpus(api):
    corpus, _ = api.corpus("Pets", GOLD, state="done")
    yield corpus
    api.delete(f"corpora/{corpus}/")


def upload(page, kind, name, text):
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("combobox", name="Evaluate").select_option(label=f"A file of {kind}…")
    dialog.locator("[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})
    dialog.get_by_role("button", name="Evaluate").click()


def card(page, name):
    return page.get_by_role("region", name=name, exact=True)


def export(page, name):
    with page.expect_download() as download:
        page.get_by_text("Export", exact=True).click()
        page.locator("#exports a", has_text=name).first.click()
    return download.value.path().read_text(encoding="utf-8-sig")


def test_from_a_file_of_parses_to_its_errors_and_the_editor(page, corpus):
    page.goto(f"/corpora/{corpus}/")
    page.get_by_label("Corpus", exact=True).get_by_role("link", name="Analysis").click()
    page.wait_for_url("**/analysis/*")
    page.get_by_role("button", name="New evaluation").click()
    upload(page, "parses", "first.amr", PARSES)
    # 5 of the first pair's 8 triples match, and 2 of the second's 4.
    expect(card(page, "Scores").locator("tbody strong").first).to_have_text("58.3")
    expect(card(page, "Swapped senses")).to_contain_text("− run-02 + run-01")
    assert serious_violations(page, "report") == []
    assert next(csv.DictReader(export(page, "with intervals").splitlines()))["score"] == "smatch"

    page.get_by_title(":ARG0 predicted as :ARG2: 2").click()
    expect(page.locator(".outcome-text")).to_have_text(["Dogs run", "Old <b>cats</b> chase mice"])
    page.keyboard.press("ArrowDown")
    for status, label in (("missing", "old"), ("extra", "grey"), ("right", "mouse")):
        expect(page.locator(f".node[data-status={status}]", has_text=label)).to_be_visible()
    expect(page.locator(".edge.meant")).to_contain_text(":ARG2")
    assert serious_violations(page, "sentences") == []
    page.get_by_role("link", name="Open in the editor").click()
    expect(page.locator(".node", has_text="chase-01")).to_be_visible()
    page.go_back()
    expect(page.locator(".outcome-head")).to_contain_text("chase mice")

    page.locator("#back").click()
    page.get_by_label("Beside").select_option("new")
    upload(page, "parses", "second.amr", GOLD)
    expect(page.get_by_role("heading", level=1)).to_have_text("A first.amr and B second.amr")
    expect(card(page, "Scores").locator("tbody tr").first).to_contain_text("+41.7")
    assert json.loads(export(page, "Everything"))["report"]["better"] == 2
    page.get_by_role("link", name="better on 2 sentences").click()
    expect(page.locator(".graph-frame svg")).to_have_count(2)

    page.goto(f"/analysis/?corpus={corpus}")
    expect(page.locator("tbody tr")).to_contain_text(["100.0", "58.3"])
    assert serious_violations(page, "list") == []


@pytest.mark.slow
def test_generated_sentences_and_alignments(page, corpus):
    page.goto(f"/analysis/?new=1&corpus={corpus}")
    upload(page, "generated sentences", "short.txt", "One\nTwo\nThree")
    expect(page.locator("#status")).to_contain_text("the file has 3 and the corpus has 2 gold sentences")
    page.get_by_role("link", name="Start another").click()
    upload(page, "generated sentences", "out.txt", "<b>cats</b> chase grey mice\nDogs run")
    expect(card(page, "Scores")).to_contain_text("Round-trip Smatch")
    card(page, "BLEU by sentence length").get_by_role("link").click()
    expect(page.locator("#about")).to_contain_text("2 sentences, worst BLEU first")
    expect(page.locator(".generated del")).to_have_text("old")
    expect(page.locator(".generated ins")).to_have_text("grey")
    expect(page.locator(".generated code")).to_have_text("old")

    page.goto(f"/analysis/?new=1&corpus={corpus}")
    upload(page, "alignments", "aligned.amr", GOLD.replace("0-1|0.0 1-2|0 ", "1-2|0 "))
    card(page, "Missed spans").get_by_role("link", name="Dogs → dog").click()
    expect(page.locator(".spans tbody tr")).to_contain_text(["Missing", "Right"])


@pytest.mark.slow
def test_the_transition_generators_decisions_lead_to_their_sentences(page, api, corpus):
    text = "# ::snt The boy can swim.\n(p / possible-01 :ARG1 (s / swim-01 :ARG0 (b / boy)))"
    api.finish(api.post(f"corpora/{corpus}/imports/", text=text, state="done"))
    (version,) = (each for each in api.get("evaluations/versions/") if each["engine"] == "transition")
    evaluation = api.post("evaluations/", corpus=corpus, version=version["id"])
    api.finish(evaluation["job"])
    page.goto(f"/analysis/{evaluation['id']}/")
    expect(card(page, "Time by sentence length").get_by_role("link")).to_have_count(1)
    assert serious_violations(page, "generator report") == []
    card(page, "Transition confusion").get_by_title("SWAP applied where SWAP is gold: 1").click()
    expect(page.locator("#rows li")).to_contain_text(["The boy can swim."])
    page.go_back()
    card(page, "Accuracy of each model").get_by_role("row", name="The tense").get_by_role("link").first.click()
    expect(page.locator("#title")).to_have_text("Choices of the tense model")
    expect(page.locator("#rows li")).to_have_count(2)  # "can" and "swim"
