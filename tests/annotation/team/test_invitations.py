from datetime import timedelta

import pytest
from django.contrib.auth import get_user_model
from django.test import Client
from django.utils import timezone

from amrweb.accounts.forms import NewAccountForm
from annotation.team import inviting
from annotation.team.models import Invitation

ACCOUNT = {"username": "newcomer", "password1": "graphs all day", "password2": "graphs all day"}


@pytest.fixture
def invite(owner, route):
    return lambda **options: owner.post(route + "invitations/", options).json()


def test_a_newcomer_makes_an_account_and_uses_the_link_up(invite, corpus, route, owner):
    link, browser = invite(role="reviewer")["link"], Client()
    assert "Join Birds" in browser.get(link).text
    assert "didn’t match" in browser.post(link, ACCOUNT | {"password2": "other"}).text
    assert browser.post(link, ACCOUNT | {"is_superuser": "on"})["Location"] == corpus.get_absolute_url()
    assert browser.get(route).json()["role"] == "reviewer"
    assert Client().post(link, ACCOUNT | {"username": "second"}).status_code == 404
    assert owner.get(route + "invitations/").json() == []


def test_a_user_joins_only_by_saying_so(invite, stranger, route):
    link = invite()["link"]
    assert "Join as stranger" in stranger.get(link).text
    assert stranger.get(route).status_code == 404
    stranger.post(link)
    assert stranger.get(route).json()["role"] == "annotator"


def test_a_link_raises_a_role_and_never_lowers_one(invite, owner, viewer):
    key = invite()["key"]
    assert [client.post("/api/join/", {"key": key}).json()["role"] for client in (owner, viewer)] == [
        "manager",
        "annotator",
    ]


def test_a_link_for_anyone_counts_its_uses_and_is_not_stored(invite, log_in, owner, route):
    key = invite(max_uses=None)["key"]
    for name in ("one", "two"):
        log_in(name).post("/api/join/", {"key": key})
    (listed,) = owner.get(route + "invitations/").json()
    assert listed["uses"] == 2
    assert key not in str([listed, *Invitation.objects.values()])


@pytest.mark.parametrize("end", ["expired", "revoked", "its maker was demoted"])
def test_a_dead_link_lets_nobody_in_and_names_no_corpus(invite, owner, stranger, corpus, route, end):
    made = invite()
    if end == "expired":
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif end == "revoked":
        owner.delete(f"{route}invitations/{made['id']}/")
    else:
        corpus.memberships.update(role="reviewer")
        owner.post("/api/corpora/", {"name": "Managed elsewhere"})
    page = Client().post(made["link"], ACCOUNT)
    assert (page.status_code, "Birds" in page.text) == (404, False)
    assert stranger.post("/api/join/", {"key": made["key"]}).status_code == 400
    assert corpus.memberships.count() == 1


def test_whoever_loses_the_race_for_the_last_use_gets_no_account(invite, stranger, monkeypatch):
    made = invite()
    found = inviting.find_invitation(made["key"])
    stranger.post(made["link"])
    monkeypatch.setattr(inviting, "find_invitation", lambda key: found)
    assert Client().post(made["link"], ACCOUNT).status_code == 404
    assert not get_user_model().objects.filter(username="newcomer").exists()


def test_the_link_has_the_public_address(invite, settings):
    settings.AMRWEB_PUBLIC_URL = "https://amr.example.org"
    assert invite()["link"].startswith("https://amr.example.org/join/")


@pytest.mark.parametrize("max_uses", [1, None])
@pytest.mark.parametrize("together", [False, True])
def test_the_form_sent_twice_lands_in_the_corpus(invite, corpus, route, monkeypatch, max_uses, together):
    link, second = invite(max_uses=max_uses)["link"], Client()

    def first_overtakes(form, save=NewAccountForm.save, **options):
        monkeypatch.setattr(NewAccountForm, "save", save)
        Client().post(link, ACCOUNT)
        return save(form, **options)

    if together:
        monkeypatch.setattr(NewAccountForm, "save", first_overtakes)
    else:
        Client().post(link, ACCOUNT)
    assert second.post(link, ACCOUNT).get("Location") == corpus.get_absolute_url()
    assert (second.get(route).json()["role"], Invitation.objects.get().uses) == ("annotator", 1)

    other = Client()
    other.post(link, ACCOUNT | {"password1": "another password", "password2": "another password"})
    assert other.get(route).status_code == 401


def test_joining_twice_as_a_user_is_no_error(invite, stranger, corpus):
    made = invite()
    assert [stranger.post(made["link"]).get("Location") for _ in range(2)] == [corpus.get_absolute_url()] * 2
    assert stranger.post("/api/join/", {"key": made["key"]}).json()["role"] == "annotator"


@pytest.mark.parametrize("how", ["removed", "demoted"])
def test_an_older_link_does_not_undo_a_managers_decision(invite, owner, ann, stranger, corpus, route, how):
    older = invite(max_uses=None)
    if how == "removed":
        owner.delete(f"{route}members/{corpus.memberships.get(user=ann.user).pk}/")
    else:
        owner.post(route + "members/", {"username": "ann", "role": "viewer"})
    assert (ann.get(older["link"]).status_code, ann.post(older["link"]).status_code) == (404, 404)
    assert "after this link was made" in ann.post("/api/join/", {"key": older["key"]}).json()["message"]
    assert stranger.post("/api/join/", {"key": older["key"]}).status_code == 200
    assert ann.post("/api/join/", {"key": invite()["key"]}).json()["role"] == "annotator"


def test_whoever_left_may_come_back(invite, ann, corpus, route):
    key = invite()["key"]
    ann.delete(f"{route}members/{corpus.memberships.get(user=ann.user).pk}/")
    assert ann.post("/api/join/", {"key": key}).json()["role"] == "annotator"


@pytest.mark.parametrize("how", ["demoted", "deactivated"])
def test_a_dead_link_stays_dead(owner, join, stranger, route, how):
    maker = join("max", "manager")
    key = maker.post(route + "invitations/").json()["key"]
    for restored in (False, True):
        if how == "demoted":
            owner.post(route + "members/", {"username": "max", "role": "manager" if restored else "viewer"})
        else:
            maker.user.is_active = restored
            maker.user.save()
    assert stranger.post("/api/join/", {"key": key}).status_code == 400
