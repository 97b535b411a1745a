"""The team's pages with a second person, a second sending, and a second user of a tab."""

import pytest
from playwright.sync_api import expect

from .harness import PASSWORD, USERNAME, Api
from .test_team import click, finish
from .views import FERRY, OWLS


def lose_one_answer(page, pattern):
    """The next POST arrives, but its answer does not."""

    def lose(route):
        if route.request.method != "POST" or route.request.post_data_json.get("preview") or lost:
            return route.fallback()
        lost.append(route.fetch())
        return route.abort()

    lost = []
    page.route(pattern, lose)


def join_with_a_double_click(page, link, username):
    page.goto(link)
    page.get_by_label("Username").fill(username)
    for name in ("password1", "password2"):
        page.locator(f"[name={name}]").fill(PASSWORD)
    page.get_by_role("button", name="Create the account and join").dblclick(delay=30)
    page.wait_for_url("**/corpora/*/")
    return page


def roles_change_only_on_purpose(page, api, corpus):
    page.goto(f"/corpora/{corpus}/team/")
    for role in ("Reviewer", "Annotator"):
        click(page, "Add by name")
        page.get_by_label("Username").fill("runa")
        page.get_by_role("dialog").get_by_label("Role").select_option(label=role)
        click(page, "Add")
        expect(page.locator("#status")).to_have_text("runa is now in this corpus as a reviewer.")
    expect(page.get_by_role("dialog")).to_contain_text("runa is in this corpus with the role of reviewer")
    with page.expect_response("**/progress/"):
        click(page, "Cancel")

    menu = page.get_by_label("Role of runa")
    page.reload()
    for key in ("ArrowUp", "ArrowUp", "Escape", "ArrowDown"):
        menu.press(key)
    expect(menu).to_have_value("manager")
    assert [member["role"] for member in api.get(f"corpora/{corpus}/members/")] == ["manager", "reviewer"]
    click(page, "Save runa's role")
    expect(page.locator("#status")).to_have_text("runa is now a manager.")


def an_assignment_is_made_once(page, api, corpus):
    page.goto(f"/corpora/{corpus}/team/")
    lose_one_answer(page, "**/assignments/")
    click(page, "Assign sentences")
    page.get_by_label("How many").fill("1")
    for answer in ("cannot be reached", "perhaps by your last try"):
        click(page, "Assign")
        expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text(answer)
    (assignment,) = api.get(f"corpora/{corpus}/assignments/")["results"]
    api.delete(f"corpora/{corpus}/assignments/?annotator={assignment['annotator']}")


def reviewers_know_of_each_other(page, runa, sentence):
    for each in (page, runa):
        each.goto(f"/sentences/{sentence}/adjudicate/")
        expect(each.get_by_text("1 difference", exact=True)).to_be_visible()
    expect(page.get_by_role("link", name="Open in the editor")).to_have_attribute(
        "href", f"/sentences/{sentence}/?queue=review"
    )
    click(page, "Next to review")
    expect(page.locator("#status")).to_have_text("This is the last sentence that is waiting for you.")
    page.keyboard.press("1")
    expect(page.locator("#status")).to_have_text("ada's annotation is now the reviewed version.")

    runa.keyboard.press("2")
    expect(runa.locator("#status")).to_contain_text("ada has reviewed this sentence since. Nothing was taken.")
    expect(runa.locator("#verdict")).to_contain_text("That version is the same as ada's annotation.")
    expect(runa.locator(".side-head").first.locator(".badge")).to_have_text("Chosen")
    runa.keyboard.press("2")
    click(runa, "Replace it")
    expect(runa.locator("#status")).to_have_text("runa's annotation is now the reviewed version.")


def comments_are_sent_once(page):
    lose_one_answer(page, "**/comments/")
    page.get_by_label("New comment").fill("Why a boat?")
    click(page, "Comment")
    expect(page.locator("#comments")).to_contain_text("cannot be reached")
    click(page, "Comment")
    reply = page.get_by_role("textbox", name="Reply")
    click(page, "Reply")
    reply.fill("Because")
    reply.press("Escape")
    click(page, "Reply")
    expect(reply).to_have_value("Because")
    click(page, "Cancel")
    expect(page.get_by_role("button", name="Reply", exact=True)).to_be_focused()


def a_blind_sentence_is_marked(page, api, corpus, sentence, cleo):
    api.post(f"corpora/{corpus}/assignments/", annotators=["sanna", "cleo"], overlap=2)
    finish(cleo, sentence)
    api.post(f"sentences/{sentence}/comments/", text="Mind the owls.")
    page.goto(f"/sentences/{sentence}/adjudicate/")
    expect(page.locator("#verdict")).to_contain_text("sanna has not finished, so this sentence is still blind")
    expect(page.locator(".thread")).to_contain_text("Hidden from cleo and sanna until the blind lifts")
    page.get_by_role("button", name="Take this").first.click()
    click(page, "Review it now")
    expect(page.locator("#status")).to_have_text("cleo's annotation is now the reviewed version.")
    assert cleo.get(f"sentences/{sentence}/")["state"] == "reviewed"


def the_next_user_of_a_tab_sees_nothing(page):
    page.goto("/generate/")
    page.locator("main textarea").fill("(s / secret)")
    page.reload()
    expect(page.locator("main textarea")).to_have_value("(s / secret)")
    page.locator(".bar summary").click()
    click(page, "Sign out")
    page.get_by_label("Username").fill(USERNAME)
    page.get_by_label("Password").fill(PASSWORD)
    click(page, "Sign in")
    click(page, "Generate", "link")
    page.wait_for_url("**/generate/")
    expect(page.locator("main textarea")).to_have_value("")


@pytest.mark.slow
def test_a_team_takes_the_detours(page, api, new_context, server):
    corpus, (ferry, owls) = api.corpus("Detours", f"{FERRY}\n{OWLS}")
    link = api.post(f"corpora/{api.post('corpora/', name='Lobby')['id']}/invitations/")["link"]
    runa = join_with_a_double_click(new_context(server).new_page(), link, "runa")
    roles_change_only_on_purpose(page, api, corpus)

    api.post(f"corpora/{corpus}/assignments/", annotators=[USERNAME, "runa"], overlap=2, count=1)
    finish(api, ferry, "/ ferry", "/ boat")
    finish(Api(runa.context), ferry)
    reviewers_know_of_each_other(page, runa, ferry)
    comments_are_sent_once(page)
    assert len(api.get(f"sentences/{ferry}/comments/")) == 1

    page.goto(f"/corpora/{corpus}/agreement/")
    expect(page.locator("#left-out")).to_contain_text("covers 1 of 2 sentences")
    page.get_by_text("neither assigned nor begun").click()
    expect(page.locator("#left-out a")).to_have_attribute("href", f"/sentences/{owls}/")
    the_next_user_of_a_tab_sees_nothing(runa)


@pytest.mark.slow
def test_a_review_comes_before_the_last_annotation(page, api, new_context, server):
    corpus, (owls,) = api.corpus("Early", OWLS)
    link = api.post(f"corpora/{corpus}/invitations/", max_uses=2)["link"]
    _, cleo = (join_with_a_double_click(new_context(server).new_page(), link, name) for name in ("sanna", "cleo"))
    an_assignment_is_made_once(page, api, corpus)
    a_blind_sentence_is_marked(page, api, corpus, owls, Api(cleo.context))
    page.goto(f"/corpora/{corpus}/agreement/")
    expect(page.locator("#reviewed td.main")).to_have_text(["cleo"])
    expect(page.locator("#left-out")).to_contain_text("1 sentence taken back from an annotator")
    page.get_by_label("Only work that was done blind").check()
    expect(page.get_by_text("No finished work was done blind")).to_be_visible()
