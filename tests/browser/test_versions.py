"""Retraining, versions and the pages that use them, off the main path, on a server with tiny engines."""

import re
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from .harness import PASSWORD, Api, create_administrator, serve
from .test_retraining import choose

TAUGHT = "# ::tok Owls hunt .\n# ::alignments 0-1|0 1-2|0.0 ::gold\n(x / raptor :mod (y / hunt))"
CURVE = """async (points) => {
  const { runCurve } = await import("/static/js/training/curves.js");
  const measured = points.map((measures, at) => ({ progress: at / 4, measures }));
  const curve = { task: "parse", engine: "jamr", points: measured };
  return runCurve(curve)?.querySelector("h3").textContent ?? null;
}"""


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    root = str(Path(__file__).parents[2])
    with serve(tmp_path_factory.mktemp("tiny"), ["tests.browser.tiny_server"], PYTHONPATH=root) as server:
        yield server


@pytest.fixture(scope="module")
def administrator_cookies(browser, server):
    with browser.new_context() as context:
        create_administrator(context.new_page(), server)
        return context.cookies()


@pytest.fixture
def birds(api):
    corpus, _ = api.corpus("Birds", TAUGHT, state="done")
    yield corpus
    for each in api.get("corpora/"):
        api.delete(f"corpora/{each['id']}/")
    for version in api.get("versions/"):
        if version["shipped"] and not version["active"]:
            api.post(f"versions/{version['id']}/activate/")


@contextmanager
def held(page, address):
    """Keep the requests to an address from the server until the block ends. Gives the list that they gather in."""
    routes, is_open = [], False
    page.route(address, lambda route: route.continue_() if is_open else routes.append(route))
    yield routes
    is_open = True
    for route in routes:
        route.continue_()


@contextmanager
def paused(server):
    (server.home / "paused").touch()
    try:
        yield
    finally:
        (server.home / "paused").unlink()


def press(page, selector):
    """Chromium draws nothing while a script is awaited, and Playwright clicks only what is drawn."""
    page.wait_for_function("(selector) => document.querySelector(selector)", arg=selector, polling=50)
    page.evaluate("(selector) => document.querySelector(selector).click()", selector)


def test_an_early_click_is_kept_and_counts_once(page, api, birds):
    runs = api.get("training/runs/")["count"]
    with held(page, "**/api/versions/*"):
        with held(page, "**/pages/training.js"):
            page.goto("/training/", wait_until="commit")
            press(page, "#retrain")
        expect(page.locator("#corrected")).to_have_text("1")
        page.get_by_role("button", name="Retrain").click()
    expect(page.locator("#status")).to_contain_text("Retrained on 1 sentence")
    assert (api.get("training/runs/")["count"], page.url.endswith("/training/")) == (runs + 1, True)

    with held(page, "**/pages/parse.js"):
        page.goto("/", wait_until="commit")
        press(page, ".example")
    expect(page.locator(".result")).to_have_count(1)
    with held(page, "**/pages/corpora.js"):
        page.goto("/corpora/", wait_until="commit")
        press(page, "#create")
        press(page, "#create")
    expect(page.get_by_role("dialog")).to_have_count(1)

    (sentence,) = api.get(f"corpora/{birds}/sentences/")["results"]
    with held(page, f"**/api/sentences/{sentence['id']}/"):
        page.goto(f"/sentences/{sentence['id']}/")
        page.get_by_role("button", name="Keyboard and mouse help").click()
        expect(page.locator("[data-command=done]")).to_be_disabled()
    expect(page.get_by_role("dialog")).to_be_visible()
    expect(page.locator("[data-command=done]")).to_be_enabled()


def test_activating_trying_rolling_back_comparing_and_deleting(page, api, birds):
    _, (draft,) = api.corpus("Notes", "Mice hide.")
    shown = api.get(f"sentences/{draft}/")["revision"]
    api.post(f"sentences/{draft}/revisions/", **shown["view"], base=shown["id"], state="draft")
    page.goto("/training/")
    status = page.locator("#status")
    page.get_by_label("Which work counts").select_option("drafts")
    expect(page.locator("#corrected")).to_have_text("2")
    page.get_by_role("button", name="Retrain").click()
    expect(status).to_contain_text(re.compile(r"Retrained on 2 sentences: (parser|generator|aligner) v"))
    parser = re.search(r"parser v\d+", status.inner_text())[0]
    page.get_by_role("button", name="Activate the new models").dblclick()
    expect(status).to_contain_text("Now active in all corpora: ")
    choose(page, parser, "Roll back")
    expect(status).to_contain_text("Active again in all corpora: parser (shipped), ")
    assert all(each["shipped"] for each in api.get("versions/") if each["active"])

    choose(page, parser, "Compare with")
    page.get_by_role("dialog").get_by_role("button", name="Compare").click()
    expect(page.locator("#report")).to_contain_text(f"{parser} against parser (shipped)")
    page.reload()
    expect(page.locator("#report")).to_contain_text(f"{parser} against parser (shipped)")
    expect(status).to_be_empty()
    losses = [{"epoch": 1}, {"epoch": 2, "loss": 2}, {"epoch": 3, "loss": 1}]
    assert page.evaluate(CURVE, losses) == "Parser jamr: loss during training"
    assert page.evaluate(CURVE, losses[:2]) is None

    page.goto("/")
    page.get_by_label("English text").fill("Owls")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".result .node")).to_contain_text("owls")
    page.goto("/training/")
    choose(page, parser, "Activate for one corpus")
    page.get_by_role("dialog").get_by_role("combobox").select_option(label="Birds")
    page.get_by_role("dialog").get_by_role("button", name="Activate").click()
    expect(status).to_contain_text(f"The {parser} is now active in Birds.")
    page.get_by_role("link", name="Try a sentence").click()
    expect(page.locator(".result .node")).to_contain_text("raptor")
    expect(page.locator("#made-by")).to_have_text(f"Parsed by words {parser.split()[1]}, as in Birds")

    page.goto("/training/")
    choose(page, parser, "Delete")
    expect(status).to_contain_text("cannot be deleted. It serves Birds.")
    choose(page, parser, "Roll back in Birds")
    expect(status).to_contain_text("The parser (shipped) is active again in Birds.")
    choose(page, parser, "Delete")
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(status).to_contain_text(f"Deleted {parser}, which frees")
    expect(page.get_by_label(f"More for {parser}")).to_have_count(0)


def test_each_page_names_the_version_that_really_serves(page, api, birds, new_context, server):
    run = api.post("training/runs/", tasks=["parse"], activate=True)
    (made,) = api.finish(run["job"])["versions"]
    (parser,) = (each["name"] for each in api.get("versions/") if each["id"] == made)
    fish, _ = api.corpus("Fish", "Cod swim.")
    guest = new_context(server).new_page()
    guest.goto(f"/join/{api.post(f'corpora/{fish}/invitations/')['key']}/")
    guest.get_by_label("Username").fill("wren")
    for name in ("password1", "password2"):
        guest.locator(f"[name={name}]").fill(PASSWORD)
    guest.get_by_role("button", name="Create the account and join").click()
    guest.wait_for_url(f"**/corpora/{fish}/")
    assert Api(guest.context).get("me/")["username"] == "wren"
    guest.goto("/training/")
    rows = guest.locator("#parse-versions tr")
    expect(rows.filter(has_text="Serves you").locator("strong")).to_have_text("parser (shipped)")
    expect(rows.filter(has_text=parser).get_by_text("Active", exact=True)).to_have_count(0)

    page.goto("/training/")
    page.locator("#parse-versions").get_by_role("button", name="Back to shipped").click()
    page.locator("tr", has=page.get_by_label(f"More for {parser}")).get_by_role("button", name="Activate").click()
    expect(page.locator("#status")).to_contain_text("Fish gets parser (shipped) instead")
    expect(page.locator("#stale")).to_contain_text(f"came from {parser}, and would be replaced by those of the older")
    page.get_by_role("button", name="Refresh suggestions").click()
    expect(page.locator("#stale")).to_contain_text("Refreshed 1 suggestion with parser (shipped).")
    page.goto(f"/corpora/{fish}/")
    expect(page.locator("#reparse")).to_contain_text("With parser (shipped).")
    page.get_by_text("More", exact=True).click()
    page.locator("#reparse").click()
    expect(page.locator("#jobs")).to_contain_text("This corpus is served by parser (shipped).")


def test_a_result_follows_its_controls_and_names_its_engine(page, api, server):
    page.goto("/generate/")
    with paused(server):
        with page.expect_request("**/api/generate/*"):
            page.locator(".example").first.click()
        with page.expect_request("**/api/generate/*"):
            page.get_by_label("Tense").select_option("past")
    expect(page.locator("#results h2")).to_have_text("words (shipped) · past tense")

    page.goto("/")
    page.locator(".example").first.click()
    expect(page.locator("#made-by")).to_have_text("Parsed by words (shipped)")
    page.get_by_label("Engine").select_option("stepping")
    expect(page.locator("#made-by")).to_have_text("Parsed by stepping (shipped)")
    page.get_by_label("Engine").select_option("words")

    page.goto("/compare/")
    page.get_by_label("English sentence").fill("Owls hunt. Mice & voles hide.")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Step through").click()
    expect(page.locator(".stepper")).to_contain_text("voles")
    expect(page.get_by_label("Engine")).to_have_value("stepping")


def test_a_generators_report_on_a_phone(page, api, birds):
    (made,) = api.finish(api.post("training/runs/", tasks=["generate"])["job"])["versions"]
    first, second = (
        api.post("evaluations/", corpus=birds, version=made, **more) for more in ({}, {"gold_annotator": "ada"})
    )
    for evaluation in (first, second):
        api.finish(evaluation["job"])
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"/analysis/{first['id']}/")
    page.get_by_text("Export", exact=True).click()
    expect(page.locator("#exports")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.get_by_label("Beside").select_option("new")
    source = page.get_by_role("dialog").get_by_role("combobox", name="Evaluate")
    expect(source.locator("option:checked")).to_contain_text("generator")
    expect(source).not_to_contain_text("parser")
    assert source.locator("option:checked").inner_text() != first["name"]


def test_a_report_shows_the_suggestions_that_would_change(page, api, birds):
    api.finish(api.post(f"corpora/{birds}/imports/", text="Owls sleep. Mice hide."))
    api.finish(api.post("training/runs/", tasks=["parse"])["job"])
    page.goto("/training/")
    forecast = page.get_by_role("region", name="Suggestions that would change")
    expect(forecast).to_contain_text("1 of 2 untouched suggestions would change")
    expect(forecast.locator("summary ins")).to_have_text("raptor")
    forecast.get_by_role("button", name="Owls sleep.").click()
    expect(page.get_by_role("dialog").locator(".difference").first).to_contain_text("raptor")
