"""The Retrain page with the aligner, which trains in a moment; the order by usefulness; a reviewed graph offered."""

import pytest
from playwright.sync_api import expect

from tests.amrweb.training.texts import HELD, TAUGHT

from .test_accessibility import serious_violations
from .views import EditorPage

# Two unlike concepts, since the shipped aligner would place one alone.
ALIGNED = "# ::tok {} .\n# ::alignments 0-1|0.0+0.0.0 1-2|0 ::gold\n(x / {} :ARG0 (y / zeppelin :mod (z / rigid)))"


@pytest.fixture
def own_corpus(api):
    """Makes a corpus that does not outlast the test."""
    made = []

    def own_corpus(*arguments, **options):
        made.append(api.corpus(*arguments, **options))
        return made[-1]

    yield own_corpus
    for corpus, _ in made:
        api.delete(f"corpora/{corpus}/")


def choose(page, label, action):
    page.get_by_label(f"More for {label}").click()
    page.locator(".menu[open] .menu-items > *", has_text=action).click()


@pytest.mark.slow
def test_from_a_report_to_a_download_and_back(page, own_corpus, tmp_path):
    texts = [*HELD[:10], *TAUGHT[:3]]
    own_corpus("<b>Airships", "\n\n".join(ALIGNED.format(text[:-1], text[5:-1]) for text in texts), state="done")
    page.goto("/training/")
    expect(page.locator("#corpora")).to_contain_text("<b>Airships")
    for box in page.locator(".corpus-choice:not(:has-text('Airships')) input, #engines :checked").element_handles():
        box.uncheck()
    expect(page.get_by_text("Choose at least one engine")).to_be_visible()
    page.get_by_role("checkbox", name="combined").check()
    expect(page.locator("#corrected")).to_have_text("13")
    expect(page.locator("#held-out")).to_have_text("10")
    page.get_by_label("Activate if not worse").check()
    page.get_by_role("button", name="Retrain").click()

    report, status = page.get_by_role("region", name="Report"), page.locator("#status")
    expect(report).to_contain_text("on 10 held-out sentences that neither has learnt. That is unlikely to be chance")
    expect(status).to_contain_text("Now active: aligner v")
    expect(report.locator(".change-row")).to_have_count(5)
    assert serious_violations(page, "report") == []
    label = report.locator(".result-figure > :first-child").nth(1).inner_text()

    report.locator(".change-row").last.click()
    dialog = page.get_by_role("dialog")
    expect(dialog.locator(".difference").first).to_be_visible()
    dialog.get_by_role("button", name="New and corrected").click()
    expect(dialog).to_contain_text("No differences")
    dialog.get_by_role("button", name="Next sentence").click()
    expect(report.locator(".change-row")).to_have_count(10)
    page.keyboard.press("Escape")

    with page.expect_download() as download:
        choose(page, label, "Download")
    download.value.save_as(tmp_path / "model.zip")
    page.get_by_role("button", name="Upload a model").click()
    page.get_by_label("ZIP archive").set_input_files(tmp_path / "model.zip")
    dialog.get_by_role("button", name="Upload").click()
    expect(status).to_contain_text("Added as aligner v")

    choose(page, label, "Roll back")
    expect(status).to_contain_text("aligner (shipped) is active again")

    page.get_by_role("button", name="Retrain").click()
    expect(report.get_by_role("group", name="from run to run")).to_be_visible()
    expect(status).to_contain_text("Retrained on 3 sentences, with 10 more held out")
    choose(page, report.locator(".result-figure > :first-child").nth(1).inner_text(), "Roll back")
    expect(status).to_contain_text("aligner (shipped) is active again")

    page.get_by_role("button", name="Set up").click()
    page.get_by_label("After this many corrections").fill("900")
    dialog.get_by_role("button", name="Save").click()
    expect(page.locator("#schedule")).to_contain_text("After every 900 corrections")
    page.get_by_role("button", name="Turn off").click()
    expect(page.get_by_role("button", name="Set up")).to_be_visible()


def test_the_most_useful_come_first_and_a_reviewed_graph_is_offered(page, api, own_corpus):
    text = "Colourless grommets quaff yonder."
    _, (source,) = own_corpus("Checked", f"# ::snt {text}\n(q / quaff-01 :ARG0 (g / gasket))")
    shown = api.get(f"sentences/{source}/")["revision"]
    api.post(f"sentences/{source}/revisions/", **shown["view"], base=shown["id"], state="reviewed")
    corpus, sentences = own_corpus("Fresh", f"The boy sleeps. {text}")

    page.goto(f"/corpora/{corpus}/")
    expect(page.locator("td.main").first).to_have_text("The boy sleeps.")
    page.get_by_label("Order", exact=True).select_option("usefulness")
    expect(page.locator("td.main").first).to_have_text(text)
    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Queue order").click()
    page.get_by_role("radio", name="Most useful first").check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.get_by_role("button", name="Annotate").click()

    editor = EditorPage(page, api, sentences)
    expect(page.locator("#notice")).to_contain_text("This text has a reviewed graph: sentence 1 of Checked, by ada.")
    expect(editor.root).not_to_contain_text("gasket")
    page.get_by_role("button", name="Use the reviewed graph").click()
    expect(editor.root).to_contain_text("gasket")
    assert api.get(f"corpora/{corpus}/")["counts"]["done"] == 0
    editor.click("Next sentence")
    expect(editor.word("boy")).to_be_visible()
