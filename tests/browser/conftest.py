import re

import pytest
from playwright.sync_api import expect

from .harness import Api, chromium, create_administrator, serve
from .views import EditorPage

PATIENCE_MS = 30_000
expect.set_options(timeout=PATIENCE_MS)


# Not for the whole session: while Playwright's event loop runs, Django refuses to use a database in this thread.
@pytest.fixture(scope="package")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("home")) as server:
        yield server


@pytest.fixture(scope="package")
def administrator_cookies(browser, server):
    with browser.new_context() as context:
        create_administrator(context.new_page(), server)
        return context.cookies()


@pytest.fixture
def new_context(browser):
    """Opens browser contexts. An exception, a CSP violation or any other console error in one fails the test."""
    contexts, errors = [], []

    def note(message):
        # Chromium logs every refused API call, which the pages handle and the tests provoke.
        refusal = re.match(r"Failed to load resource: (?!.*status of 5)", message.text)
        if "ERR_INTERNET_DISCONNECTED" in message.text:  # a test went offline, perhaps before the icon had come
            return
        if message.type == "error" and not (refusal and "/static/" not in message.location["url"]):
            errors.append(f"{message.text} at {message.location['url']}")

    def open_context(server):
        context = browser.new_context(base_url=server.url, viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE_MS)
        context.on("console", note)
        context.on("weberror", lambda failure: errors.append(failure.error.stack))
        contexts.append(context)
        return context

    yield open_context
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def context(new_context, server, administrator_cookies):
    context = new_context(server)
    context.add_cookies(administrator_cookies)
    return context


@pytest.fixture
def page(context):
    return context.new_page()


@pytest.fixture
def stopped_clock(context):
    """No timer fires until the test moves the clock, so autosave cannot step in on a slow machine."""
    context.clock.install(time=0)
    context.clock.pause_at(3600)


@pytest.fixture
def api(context):
    return Api(context)


@pytest.fixture
def open_editor(page, api, request):
    """Imports AMR into a corpus of the test's own, and opens its first sentence."""

    def open_first(amr):
        _, sentences = api.corpus(request.node.name[:80], amr)
        return EditorPage(page, api, sentences).open()

    return open_first
