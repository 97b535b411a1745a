import re

import pytest
from playwright.sync_api import expect

from .harness import PASSWORD, Api
from .views import FERRY, OWLS


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def tab(page, name):
    page.get_by_role("navigation", name="Corpus").get_by_role("link", name=name).click()


def finish(client, sentence, old="", new=""):
    """Save the suggestion as done, with one change to its text."""
    shown = client.get(f"sentences/{sentence}/")["revision"]
    body = {"penman": shown["view"]["penman"].replace(old, new), "alignments": shown["view"]["alignments"]}
    return client.post(f"sentences/{sentence}/revisions/", base=shown["id"], **body)


def join(page, link, username):
    page.goto(link)
    page.get_by_label("Username").fill(username)
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    click(page, "Create the account and join")
    expect(page.locator("td.main").first).to_be_visible()


@pytest.fixture
def colleague(new_context, server):
    return new_context(server).new_page()


def test_a_team_annotates_blind_and_settles_its_differences(page, api, colleague):
    corpus, (ferry, owls) = api.corpus("Harbour <b>news</b>", f"{FERRY}\n{OWLS}")
    page.goto(f"/corpora/{corpus}/team/")
    click(page, "Invite by link")
    click(page, "Make the link")
    join(colleague, page.locator(".secret").inner_text(), "bo")
    bo = Api(colleague.context)

    page.reload()
    expect(page.get_by_label("Role of bo")).to_have_value("annotator")
    click(page, "Assign sentences")
    page.get_by_label("People per sentence").fill("2")
    expect(page.locator(".plan")).to_contain_text("Too few people")
    page.get_by_role("checkbox", name="ada").check()
    expect(page.locator(".plan")).to_have_text("2 sentences: ada 2, bo 2.")
    click(page, "Assign")
    expect(page.get_by_text("0 of 2 finished")).to_have_count(2)

    finish(api, ferry, "/ ferry", "/ boat")
    finish(api, owls)
    colleague.reload()
    expect(colleague.locator("tbody tr").first.locator(".badge")).to_have_text(
        ["Suggested", "Assigned to you", "Blind"]
    )
    click(colleague, "Annotate")
    expect(colleague.locator('.node[data-node="f"]')).to_contain_text("ferry")
    colleague.goto(f"/sentences/{ferry}/adjudicate/")
    expect(colleague.get_by_text("This sentence is still blind")).to_be_visible()
    colleague.get_by_label("New comment").fill("Is dawn a <i>date</i>?")
    colleague.keyboard.press("Control+Enter")
    expect(colleague.locator(".comment")).to_have_count(1)
    finish(bo, ferry, ":time", ":manner")
    finish(bo, owls, "/ owl", "/ bird")

    tab(page, "Comments")
    expect(page.locator(".comment p")).to_have_text("Is dawn a <i>date</i>?")
    expect(page.locator(".commented > a")).to_have_attribute("href", re.compile(rf"/sentences/{ferry}/#comment-\d+"))
    click(page, "Reply")
    page.get_by_role("textbox", name="Reply").fill("No.")
    click(page, "Send the reply")
    click(page, "Resolve")
    expect(page.locator(".thread .badge")).to_have_text("Resolved")

    tab(page, "Agreement")
    # Of 14 and 7 triples, two concepts and a role differ.
    expect(page.locator("#pairs td")).to_have_text(["ada and bo", "2", "2", "85.7", "100.0"])
    page.get_by_role("link", name="Adjudicate").first.click()
    expect(page.locator(".difference .part")).to_have_text(
        ["boat", "ferry", "leave-11 :time dawn", "leave-11 :manner dawn"]
    )
    for side, role in zip(page.locator(".comparison .linked").all(), (":time", ":manner"), strict=True):
        expect(side.locator('.node[data-node="f"] .difference-mark')).to_have_text("≠")
        expect(side.locator(".difference-mark")).to_have_count(2)
        expect(side.locator(".pm-role[data-difference]")).to_have_text(role)

    page.keyboard.press("2")
    expect(page.locator("#status")).to_have_text("bo's annotation is now the reviewed version.")
    taken = api.get(f"sentences/{ferry}/")
    assert (taken["state"], ":manner" in taken["revision"]["view"]["penman"]) == ("reviewed", True)
    page.keyboard.press("n")
    expect(page.get_by_text("1 difference", exact=True)).to_be_visible()
    page.get_by_role("link", name="Edit from this").last.click()
    expect(page.get_by_text("You are editing a copy of bo's annotation.")).to_be_visible()
    page.locator("[data-command=done]").click()
    expect(page.locator("#state")).to_have_text("Reviewed")
    assert "bird" in api.get(f"sentences/{owls}/")["revision"]["view"]["penman"]
    click(page, "Adjudicate", "link")
    expect(page.get_by_label("Left annotation").locator("option")).to_have_text(
        ["ada, reviewed", "ada, as handed in blind", "bo, done", "The suggestion"]
    )
    page.keyboard.press("n")
    expect(page.get_by_text("Nothing more is waiting for you")).to_be_visible()
    expect(page.locator("tbody .badge")).to_have_text(["Reviewed", "Reviewed"])
