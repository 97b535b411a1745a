"""axe-core on every page, with content on it, in both themes."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.template.loader import render_to_string
from django.urls import get_resolver
from playwright.sync_api import expect

from amrweb.accounts.forms import NewAccountForm

from .harness import PASSWORD, Api
from .views import FERRY, OWLS

AXE = Axe().axe_script
RUN = """async (options) => {
  const fading = document.getAnimations().filter((each) => each instanceof CSSTransition);
  await Promise.allSettled(fading.map((each) => each.finished));
  const { violations, passes } = await axe.run({ resultTypes: ["violations"], ...options });
  return { violations, contrastChecked: passes.some(({ id }) => id === "color-contrast") };
}"""
# A theme changes only colours.
THEMES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}
# Each page's route, with something that shows only once its content has come.
SIGNED_IN = {
    "": ".node",
    "compare/": ".parser .node",
    "generate/": "#results .card",
    "corpora/": "td.main",
    "corpora/<int:pk>/": "td.main",
    "corpora/<int:pk>/documents/": "td.main",
    "documents/<int:pk>/": ".referent[data-chain]",
    "corpora/<int:pk>/team/": "td.main",
    "corpora/<int:pk>/agreement/": "#sentences td",
    "corpora/<int:pk>/consistency/": "#suspects > *",
    "corpora/<int:pk>/comments/": "text=Is it the city?",
    "corpora/<int:pk>/scheme/": "text=Nothing added yet",
    "corpora/<int:pk>/guidelines/": "text=No guidelines yet",
    "sentences/<int:pk>/": ".node",
    "sentences/<int:pk>/adjudicate/": ".node",
    "search/": ".found-detail .node",
    "training/": "td.main",
    "account/": "#token-form",
    "account/password/": "main form",
}
# test_analysis.py checks these, since they need an evaluation.
OF_ANALYSIS = {"analysis/", "analysis/<int:pk>/", "analysis/<int:pk>/sentences/"}
SIGNED_OUT = {"login/", "join/<str:key>/", "setup/<str:token>/"}


def serious_violations(page, name):
    page.evaluate(AXE)
    found = []
    for theme, options in THEMES.items():
        page.emulate_media(color_scheme=theme)
        result = page.evaluate(RUN, options)
        assert result["contrastChecked"]
        found += [
            f"{name}, {theme}: {violation['id']} at {node['target'][0]}: {node['failureSummary']}"
            for violation in result["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"][:3]
        ]
    return found


def page_routes(patterns):
    for entry in patterns:
        if not hasattr(entry, "url_patterns"):
            yield str(entry.pattern)
        elif not str(entry.pattern):
            yield from page_routes(entry.url_patterns)


def test_every_page_is_listed():
    routes = {route for route in page_routes(get_resolver().url_patterns) if "api/" not in route}
    assert routes - {"logout/"} == SIGNED_IN.keys() | SIGNED_OUT | OF_ANALYSIS


@pytest.fixture
def corpus(api):
    return api.corpus("For everyone", f"{FERRY}\n{OWLS}")


@pytest.mark.slow
def test_the_pages_before_signing_in_and_the_error_pages(server, new_context, api, corpus):
    page = new_context(server).new_page()
    page.goto("/login/")
    page.get_by_label("Username").fill("nobody")
    page.get_by_label("Password").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_be_visible()
    found = serious_violations(page, "login")
    # This server is set up already, and would only redirect.
    setup = render_to_string("registration/setup.html", {"form": NewAccountForm()})
    page.route("/setup/x/", lambda route: route.fulfill(body=setup, content_type="text/html"))
    for path in (api.post(f"corpora/{corpus[0]}/invitations/")["link"], "/join/spent/", "/setup/x/", "/no/such/page/"):
        page.goto(path)
        found += serious_violations(page, path)
    assert not found, "\n".join(found)


def annotate_differently(server, new_context, api, corpus, sentence):
    colleague = new_context(server)
    page = colleague.new_page()
    page.goto(api.post(f"corpora/{corpus}/invitations/")["link"])
    page.get_by_label("Username").fill("axel")
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url("**/corpora/**")
    shown = api.get(f"sentences/{sentence}/")["revision"]
    doubts = {
        "marks": {"nodes": {"o": 0.2}, "edges": [{"source": "l", "role": ":ARG1", "target": "c", "confidence": 0.3}]}
    }
    for client, command in ((Api(colleague), "replace f with boat"), (api, "delete d; l :colour red")):
        view = client.post("preview/", **shown["view"] | doubts, operations=[{"op": "command", "text": command}])
        client.post(f"sentences/{sentence}/revisions/", **view, base=shown["id"], state="done")
    api.post(f"sentences/{sentence}/comments/", text="Is it the city?")


@pytest.mark.slow
def test_the_pages_of_a_team_at_work(server, new_context, page, api, corpus):
    corpus, (sentence, other) = corpus
    annotate_differently(server, new_context, api, corpus, sentence)
    document = api.post(f"corpora/{corpus}/documents/", name="Harbour")["id"]
    ends = {"source": {"sentence": sentence, "node": "f"}, "target": {"sentence": other, "node": "o"}}
    api.post(f"documents/{document}/links/", base=None, links=[ends | {"relation": ":same-entity"}])
    ids = {"corpora": corpus, "documents": document}
    found = []
    for route, content in SIGNED_IN.items():
        query = f"?corpus={corpus}&concept=leave-11" if route == "search/" else ""
        page.goto("/" + route.replace("<int:pk>", str(ids.get(route.split("/")[0], sentence))) + query)
        if route in ("", "generate/"):
            expect(page.locator("#engine option").first).to_be_attached()
        if route in ("", "compare/", "generate/"):
            page.locator(".example").first.click()
        expect(page.locator(content).first).to_be_visible()
        found += serious_violations(page, f"/{route}")
    assert not found, "\n".join(found)


def test_a_fault_of_one_theme_is_found(browser):
    with browser.new_page() as page:
        faint = "<style>@media (prefers-color-scheme: dark) { p { color: #eee } }</style>"
        page.set_content(f'<html lang="en"><title>Faint</title>{faint}<h1>Plain</h1><p>Hard to read</p>')
        assert [line.split(" at ")[0] for line in serious_violations(page, "faint")] == ["faint, dark: color-contrast"]
