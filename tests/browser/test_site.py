import pytest
from playwright.sync_api import expect

from .harness import PASSWORD, create_administrator, serve
from .views import FERRY


@pytest.mark.slow
def test_a_viewer_signs_in_reads_and_signs_out(server, new_context, api):
    make_user = f"get_user_model().objects.create_user('vic', password={PASSWORD!r})"
    server.manage("shell", "-c", f"from django.contrib.auth import get_user_model; {make_user}")
    corpus, [sentence] = api.corpus("To read", FERRY)
    api.post(f"corpora/{corpus}/members/", username="vic", role="viewer")

    page = new_context(server).new_page()
    page.goto(f"/sentences/{sentence}/")
    page.get_by_label("Username").fill("vic")
    page.get_by_label("Password").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("correct username and password")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")

    page.locator(".word", has_text="ferry").hover()
    expect(page.locator(".mention.lit")).to_have_text("f / ferry")
    expect(page.get_by_role("button", name="Save")).to_have_count(0)
    page.get_by_role("link", name="Retrain").click()
    expect(page.get_by_text("Only an administrator can retrain")).to_be_visible()
    expect(page.get_by_text("Shipped with amrweb")).to_have_count(len(api.get("engines/")))
    page.get_by_text("vic", exact=True).click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()


def test_a_token_works_until_it_is_revoked(page, server, new_context):
    page.goto("/account/")
    page.get_by_label("Token name").fill("my script")
    page.get_by_role("button", name="Make a token").click()
    headers = {"Authorization": f"Bearer {page.locator('.secret').inner_text()}"}
    script = new_context(server).request
    assert script.get("/api/me/", headers=headers).status == 200
    page.get_by_role("button", name="Revoke").click()
    page.get_by_role("dialog").get_by_role("button", name="Revoke").click()
    expect(page.locator("#tokens")).to_be_empty()
    assert script.get("/api/me/", headers=headers).status == 401


def test_the_theme_follows_the_system_until_it_is_switched(page):
    light, dark = "rgb(246, 245, 241)", "rgb(20, 23, 28)"
    body = page.locator("body")
    page.emulate_media(color_scheme="dark")
    assert page.goto("/no/such/page/").status == 404
    expect(page.get_by_role("heading", name="There is no such page")).to_be_visible()
    expect(body).to_have_css("background-color", dark)
    page.get_by_role("button", name="Switch between light and dark").click()
    page.reload()
    expect(body).to_have_css("background-color", light)


def test_every_page_fits_a_narrow_window_under_a_strict_policy(page, api):
    corpus, [sentence] = api.corpus("Narrow", FERRY)
    page.set_viewport_size({"width": 380, "height": 700})
    for path, content in {
        "/": "#engine option",
        "/generate/": "#engine option",
        "/corpora/": "td.main",
        f"/corpora/{corpus}/": "td.main",
        f"/sentences/{sentence}/": ".node",
        "/training/": "td.main",
        "/account/": "#token-form",
        "/account/password/": "form",
    }.items():
        policy = page.goto(path).headers["content-security-policy"]
        assert "default-src 'self'" in policy
        assert "unsafe" not in policy
        expect(page.locator(f"main {content}").first).to_be_attached()
        assert page.evaluate("document.documentElement.scrollWidth") <= 380, path


@pytest.mark.slow
def test_without_a_worker_the_pages_say_so(new_context, tmp_path):
    with serve(tmp_path, AMRWEB_WORKERS="") as server:
        page = new_context(server).new_page()
        page.goto("/")
        expect(page.get_by_text("There is no account yet")).to_be_visible()
        create_administrator(page, server)
        expect(page.locator("#banner")).to_contain_text("No worker is running")
        page.locator(".example").first.click()
        expect(page.locator("#status")).to_contain_text("No worker is running")
        expect(page.locator(".spinner")).to_be_hidden()
        page.get_by_role("button", name="Cancel").click()
        expect(page.locator("#status")).to_be_empty()

        page.get_by_role("link", name="Corpora").click()
        expect(page.get_by_text("Waiting for a worker")).to_be_visible()
        page.get_by_role("link", name="Demo").click()
        expect(page.locator("#jobs")).to_contain_text("No worker is running")
    expect(page.locator("#banner")).to_contain_text("The connection to the server is lost")
    expect(page.locator("#jobs")).to_contain_text("The connection is lost")


def test_without_the_train_extra_retrain_says_what_to_install(page):
    lack = {"training_obstacle": "Run pip install '.[train]'."}
    page.route("**/api/engines/*", lambda route: route.fulfill(json=[each | lack for each in route.fetch().json()]))
    page.goto("/training/")
    expect(page.locator("#obstacle")).to_have_text(lack["training_obstacle"])
    expect(page.get_by_role("button", name="Retrain")).to_be_disabled()
