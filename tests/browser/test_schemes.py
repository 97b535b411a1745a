"""A project's own scheme and guidelines, and other languages. The graphs and glosses are model-labelled."""

import re

from playwright.sync_api import expect

from .harness import PASSWORD, Api
from .views import EditorPage

BLOCKS = """# ::snt Stack big blocks
# ::alignments 0-1|0 1-2|0.0.0 2-3|0.0
(s / stack-20 :ARG1 (b / block :size (b2 / big)))
"""
GLOSSED = """# ::snt Kočky spí doma
# ::tier:Morphemes | kočk -y | sp -í | doma |
# ::tier:Gloss | cat -PL | sleep -3PL | at.home |
# ::tier:Translation Cats sleep at home.
# ::alignments 0-1|0.0 1-2|0
(s / spát-001 :actor (k / kočka :refer-number plural) :aspect activity)
"""


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2


def join_as_annotator(new_context, server, api, corpus):
    page = new_context(server).new_page()
    page.goto(f"/join/{api.post(f'corpora/{corpus}/invitations/', role='annotator')['key']}/")
    page.get_by_label("Username").fill("stacker")
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    page.locator("[name=password2]").press("Enter")
    page.wait_for_url(re.compile("/corpora/"))
    return page


def test_a_project_grows_its_scheme_and_guidelines(page, api, new_context, server):
    corpus, sentences = api.corpus("Blocks", BLOCKS)
    route, dialog = f"corpora/{corpus}/", page.get_by_role("dialog")
    page.goto(f"/{route}guidelines/")
    page.get_by_role("button", name="Edit").click()
    page.get_by_label("in Markdown").fill("# Sizes\nUse `:size` <b>always</b>.")
    page.reload()
    expect(page.get_by_text("what you had written and not saved")).to_be_visible()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name="Sizes")).to_be_visible()

    other = join_as_annotator(new_context, server, api, corpus)
    editor = EditorPage(other, Api(other.context), sentences).open()
    editor.press("F1")
    expect(other.get_by_role("region", name="Guidelines")).to_contain_text("Use :size <b>always</b>.")
    editor.press("F1", "Shift+W")
    other.locator(".checks").get_by_role("button", name="Propose a roleset").click()
    expect(editor.dialog.get_by_label("Name")).to_have_value("stack-20")
    editor.dialog.get_by_label("Meaning of :ARG1").fill("what is piled up")
    editor.click("Propose")
    expect(editor.message).to_contain_text("Proposed stack-20")

    page.get_by_role("link", name="Scheme").click()
    expect(page.get_by_role("link", name="Scheme 1")).to_be_visible()
    page.get_by_role("button", name="Accept stack-20").click()
    dialog.get_by_role("button", name="Accept").click()
    expect(page.locator("#own")).to_contain_text("what is piled up")
    page.get_by_role("button", name="Derive from the corpus…", exact=True).click()
    dialog.get_by_role("button", name="Add to the scheme").click()
    expect(page.locator("#status")).to_contain_text("Added :size.")

    # Another manager changes the role while this one's form is open.
    page.get_by_role("button", name="Change :size").click()
    dialog.get_by_label("What it means").fill("how large")
    api.patch(f"{route}scheme/", changes=[{"section": "roles", "name": "size", "value": "how big"}])
    dialog.get_by_role("button", name="Save").click()
    expect(dialog).to_contain_text("has been changed meanwhile")
    dialog.get_by_role("button", name="Cancel").click()
    expect(page.locator("#own")).to_contain_text("how big")

    editor.open()
    expect(other.get_by_text("No warnings.")).to_be_visible()
    editor.command.press_sequentially("s :siz")
    expect(other.get_by_role("option").first).to_contain_text("how big")


def test_a_graph_is_built_by_hand_from_right_to_left(page, api):
    page.goto("/corpora/")
    page.locator("#create").click()
    page.get_by_label("Name", exact=True).fill("Arabic")
    page.get_by_label("Or paste").fill("زارت ليلى New York أمس.")
    page.get_by_text("Another language, or UMR").click()
    page.get_by_label("Language").fill("Arabic")
    page.locator("select[name=scheme]").select_option("umr")
    page.get_by_label("Name", exact=True).focus()
    expect(page.get_by_label("Leave the text unparsed")).to_be_checked()
    page.get_by_role("button", name="Create", exact=True).click()
    page.get_by_role("link", name="زارت").click()
    editor = EditorPage(page, api, [page.locator("#editor").get_attribute("data-sentence")])
    from_the_left = [centre(editor.word(word)) for word in ("أمس", "New", "York", "ليلى", "زارت")]
    assert from_the_left == sorted(from_the_left)
    expect(page.get_by_role("button", name="Read it back")).to_be_hidden()

    editor.word("زارت").click()
    page.locator(".word.selected").dispatch_event("keydown", {"key": "ى", "code": "KeyN", "bubbles": True})
    editor.answer("زار-01")
    editor.press("Shift+A")
    editor.answer("perfo")
    editor.expect_graph("(x / زار-01 :aspect performance)")
    editor.press("ArrowLeft")
    expect(page.locator(".word.selected")).to_have_text("ليلى")
    editor.save()
    assert (editor.saved_spans(), editor.revision()["view"]["findings"]) == ({"زارت*": "x"}, [])


def test_tiers_stay_under_their_words_and_characters_make_a_word(page, api):
    editor = EditorPage(page, api, api.corpus("Glossed", GLOSSED, language="cs")[1]).open()
    cell = page.locator(".tier-cell").get_by_text
    expect(page.get_by_text("Cats sleep at home.")).to_be_visible()
    assert abs(centre(cell("sleep -3PL")) - centre(editor.word("spí"))) < 1
    editor.word("spí").click()
    editor.press("Shift+ArrowRight", "Shift+J")
    expect(cell("sleep -3PL at.home")).to_be_visible()
    editor.click("Gloss")
    expect(page.locator(".tier-cell")).to_have_text(["kočk -y", "sp -í doma"])
    expect(page.locator(".word.selected")).to_have_count(1)

    editor = EditorPage(page, api, api.corpus("Chinese", "我喜欢北京。", language="zh")[1]).open()
    editor.word("喜").click()
    editor.press("Shift+ArrowRight", "n")
    editor.answer("")
    editor.expect_graph("(x / 喜欢)")


def test_an_adjudicator_sees_the_tiers(page, api):
    _, (sentence,) = api.corpus("Glossed twice", GLOSSED, language="cs")
    shown = api.get(f"sentences/{sentence}/")["revision"]
    work = {name: shown["view"][name] for name in ("tokens", "alignments")}
    work["penman"] = shown["view"]["penman"].replace("kočka", "kocour")
    api.post(f"sentences/{sentence}/revisions/", base=shown["id"], state="done", **work)
    page.goto(f"/sentences/{sentence}/adjudicate/")
    expect(page.get_by_text("Cats sleep at home.")).to_have_count(2)
    expect(page.locator(".tier-cell").get_by_text("sleep -3PL")).to_have_count(2)
    tiers, panes = (page.locator(part).first.bounding_box() for part in (".tiers", ".panes"))
    assert tiers["y"] + tiers["height"] <= panes["y"] + 1
