"""Linking nodes in the reading view, by keyboard and mouse. The graphs are model-labelled."""

from playwright.sync_api import expect

from .views import ReadingPage

TALE = """\
# ::id tale.1 ::speaker <b>Jo</b>
# ::snt An owl left at dawn .
# ::alignments 1-2|0.0 2-3|0 4-5|0.1
(l / leave-11 :ARG0 (o / owl) :time (d / dawn))

# ::id tale.2
# ::snt It hunted mice .
# ::alignments 0-1|0.0 1-2|0 2-3|0.1
(h / hunt-01 :ARG0 (i / it) :ARG1 (m / mouse))

# ::id tale.3
# ::snt The bird returned . Rain fell .
# ::alignments 1-2|0.0.0 2-3|0.0 4-5|0.1.0 5-6|0.1
(m / multi-sentence :snt1 (r / return-01 :ARG1 (b / bird)) :snt2 (f / fall-01 :ARG1 (r2 / rain)))
"""


def test_links_are_drawn_flagged_merged_and_restored(page, context, api):
    corpus, (first, second, third) = api.corpus("Tale", TALE)
    api.patch(f"corpora/{corpus}/", language="sco")  # no model suggests for it
    reading = ReadingPage(page, api, api.get(f"sentences/{first}/")["document"]).open()
    expect(page.locator(".speaker")).to_have_text("<b>Jo</b>")

    reading.press("ArrowRight", "e", "ArrowDown", "Enter")
    reading.word("bird").drag_to(reading.word("It"))
    expect(page.locator(".referent.lit")).to_have_text(["owl", "It", "bird"])
    reading.word("hunted").click()
    reading.press("t", "r")
    reading.word("left").click()
    reading.press("m", "1")
    reading.word("returned").click()
    page.get_by_role("button", name="Implicit role").click()
    page.get_by_label("Relation").select_option(":ARG3")
    reading.word("mice").click()
    reading.word("It").click()
    reading.press("x")
    expect(reading.chains).to_have_text(["owl1 · bird3"])
    reading.press("Control+z", "d")
    expect(reading.message).to_have_text("Saved as done.")
    drawn = {"left :after hunted", "root :modal author", "author :full-affirmative hunted", "returned :ARG3 mice"}
    assert reading.saved() == drawn | {"It :same-entity owl", "It :same-entity bird"}

    # Two tabs lose nothing, and a node that is deleted meanwhile is flagged.
    other = ReadingPage(context.new_page(), api, reading.document).open()
    other.word("Rain").drag_to(other.word("dawn"))
    other.press("d")
    expect(other.message).to_have_text("Saved as done.")
    other.page.close()
    base = api.get(f"sentences/{second}/")["revision"]["id"]
    spans = [{"tokens": [1], "nodes": ["x"]}, {"tokens": [2], "nodes": ["m"]}]
    api.post(
        f"sentences/{second}/revisions/",
        base=base,
        penman="(x / hunt-01 :ARG1 (m / mouse) :mod (a / animal))",
        alignments=spans,
    )
    reading.word("fell").drag_to(reading.word("left"))
    expect(reading.chains).to_have_count(3)
    expect(page.locator("#links-state")).to_contain_text("Changed since marked done")
    page.reload()
    expect(page.get_by_role("region", name="Flagged")).to_contain_text("1 linked node is no longer")
    page.get_by_role("button", name="Re-attach").click()
    reading.word("animal").click()
    expect(reading.chains.first).to_have_text("owl1 · animal2 · bird3")

    # The editor shows the neighbours, and a split there keeps the links.
    page.get_by_role("link", name="Open sentence 3").click()
    expect(page.locator("#context li")).to_have_text(["BeforeIt hunted mice .", "AfterThe document ends here."])
    reading.press("Shift+B")
    expect(page.locator(".mend-preview li")).to_have_text(["The bird returned .", "Rain fell ."])
    reading.press("Enter")
    expect(page.locator("#context li").last).to_have_text("AfterRain fell .")
    reading.press("Shift+V")
    expect(reading.chains).to_have_text(["owl1 · animal2 · bird3", "left1 · fell4", "dawn1 · Rain4"])
    assert page.url.endswith(f"#sentence-{third}")

    reading.press("h")
    page.get_by_role("dialog").get_by_role("button", name="Restore").last.click()
    expect(reading.chains).to_have_count(1)

    # The text, the metadata and the outline are changed from here too.
    dialog = page.get_by_role("dialog")

    def from_menu(position, item):
        page.get_by_label(f"Sentence {position}: more").click()
        page.get_by_role("button", name=item).click()

    from_menu(3, "Mend the text")
    dialog.get_by_label("Text").fill("The birds returned .")
    reading.press("Enter")
    expect(reading.chains).to_contain_text(["birds3"])
    from_menu(4, "Speaker, paragraph")
    dialog.get_by_label("Speaker").fill("Žofie")
    reading.press("Enter")
    expect(page.locator(".speaker").last).to_have_text("Žofie")
    from_menu(4, "Begin a document here")
    dialog.get_by_label("Name").fill("Rain")
    reading.press("Enter")
    page.get_by_role("link", name="Next document").click()
    expect(page.get_by_role("heading", name="Rain")).to_be_visible()
    page.get_by_text("Document", exact=True).click()
    page.get_by_role("button", name="Name and metadata").click()
    dialog.get_by_role("button", name="Add metadata").click()
    dialog.get_by_label("Key").fill("genre")
    dialog.get_by_label("Value").fill("weather")
    reading.press("Enter")
    expect(page.locator("#metadata")).to_have_text("genreweather")
    page.goto(f"/corpora/{corpus}/")
    page.get_by_label("Filter by metadata").fill("genre=weather")
    expect(page.locator("td.main")).to_have_text(["Rain fell ."])
