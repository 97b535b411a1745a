import pytest
from playwright.sync_api import expect

from amrweb.engines import engine_names

from .test_accessibility import serious_violations


def parse_with(engine, page, text):
    page.goto("/")
    expect(page.locator("#engine option")).to_have_count(len(engine_names("parse")))
    page.get_by_label("Engine").select_option(engine)
    page.get_by_label("English text").fill(text)
    page.keyboard.press("Control+Enter")


@pytest.mark.slow
def test_stepping_through_the_transitions_by_keyboard_and_mouse(page):
    parse_with("eager", page, "The boy and the girl")
    page.get_by_role("button", name="Step through").click()
    stepper = page.locator(".stepper")
    stack, buffer = (stepper.get_by_role("list", name=name).locator("li") for name in ("Stack", "Buffer"))
    nodes, edges = stepper.locator(".node:not(.to-come)"), stepper.locator(".edge:not(.to-come)")
    expect(buffer).to_have_text(["The", "boy", "and", "the", "girl"])
    expect(nodes).to_have_count(0)

    for _ in range(4):
        page.keyboard.press("ArrowRight")
    expect(stepper.get_by_role("status")).to_contain_text("LArc Add and :op1 boy")
    expect(stack).to_have_text(["∘", "and"])
    expect(buffer).to_have_text(["the", "girl"])
    expect(nodes).to_have_count(2)
    expect(edges).to_have_count(1)
    expect(stepper.locator(".node[data-node=g]")).to_be_hidden()
    assert not serious_violations(page, "steps")

    page.keyboard.press("End")
    expect(edges).to_have_count(2)
    expect(buffer).to_have_count(0)
    stepper.get_by_role("button", name="push boy").click()
    expect(stack).to_have_text(["∘", "boy"])
    page.keyboard.press("ArrowLeft")
    expect(stack).to_have_text(["∘"])
    page.get_by_role("button", name="Hide the steps").click()
    expect(page.locator(".linked .node").first).to_be_visible()


@pytest.mark.slow
def test_sdp_draws_arcs_over_the_words_and_offers_no_generation(page):
    parse_with("sdp", page, "She found the key.")
    for label in ("nsubj", "obj", "det"):
        expect(page.locator(".linked .edge text", has_text=label)).to_be_visible()
    expect(page.get_by_role("button", name="Add to corpus")).to_be_visible()
    expect(page.get_by_role("button", name="Back to English")).to_have_count(0)


@pytest.mark.slow
def test_the_parse_page_sends_a_sentence_to_be_compared(page):
    parse_with("eager", page, "The <b>storm</b> that we feared never reached the harbour.")
    page.get_by_role("link", name="Compare parsers").click()
    # The worker must first load every parser, and numba may have to compile them.
    expect(page.locator(".parser")).to_have_count(len(engine_names("parse")), timeout=180_000)
    expect(page.locator(".parser.failed, .parser b")).to_have_count(0)
    expect(page.get_by_role("article", name="eager")).to_contain_text("neural · Smatch")


@pytest.mark.slow
def test_differences_are_marked_against_the_chosen_parser_and_a_failure_stands_alone(page, api):
    def parser(engine, concept):
        view = api.post("preview/", text="Owls hunt.", penman=f"(h / hunt-01 :ARG0 (o / {concept}))", alignments=[])
        return {"engine": engine, "version": None, "view": view, "word_graph": False, "error": None}

    def difference(first, second):
        pair = {"first": "o", "second": "o", "status": "changed" if "c" in (first, second) else "same"}
        parts = {"nodes": [pair], "edges": [], "alignments": [], "same_top": True, "smatch": 1}
        return {"first": first, "second": second, "difference": parts}

    failed = {"engine": "d", "version": None, "view": None, "word_graph": False, "error": "Its model is damaged"}
    result = {
        "parsers": [parser("a", "owl"), parser("b", "owl"), parser("c", "bird"), failed],
        "differences": [difference(first, second) for first in "abc" for second in "abc" if first != second],
    }
    page.route("**/api/compare/*", lambda route: route.fulfill(json={"state": "done", "result": result}))
    page.goto("/compare/")
    page.locator(".example").first.click()
    a, b, c, d = (page.get_by_role("article", name=name, exact=True) for name in "abcd")
    expect(d).to_contain_text("Its model is damaged")
    expect(b).to_contain_text("The same graph as a")
    expect(c.locator(".node[data-difference=changed]")).to_have_count(1)
    expect(page.locator(".node[data-difference]")).to_have_count(1)

    page.get_by_label("Differences from").select_option("c")
    expect(page.locator(".node[data-difference]")).to_have_count(3)
    a.get_by_text("List them").click()
    a.get_by_role("button", name="owl").filter(has_text="bird").hover()
    expect(c.locator(".node.lit")).to_contain_text("bird")
    page.get_by_label("Show").select_option("PENMAN")
    expect(a.locator(".mention[data-difference]")).to_be_visible()
    expect(a.locator(".node").first).to_be_hidden()


@pytest.mark.slow
def test_a_corpus_is_parsed_with_the_engine_chosen_in_its_menu(page, api):
    corpus = api.post("corpora/", name="By eager")["id"]
    page.goto(f"/corpora/{corpus}/")
    page.get_by_role("button", name="Import text or AMR").click()
    page.get_by_role("dialog").locator("textarea").fill("Owls hunt.")
    page.get_by_label("Parse with").select_option("eager")
    page.get_by_role("dialog").get_by_role("button", name="Import").click()
    expect(page.locator("td", has_text="Suggested")).to_be_visible()
    (sentence,) = api.get(f"corpora/{corpus}/sentences/")["results"]
    assert api.get(f"sentences/{sentence['id']}/")["revision"]["version"]["engine"] == "eager"
