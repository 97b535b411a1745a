"""Django's admin keeps the rules that the API keeps."""

import pytest

from amrweb.accounts.models import ApiToken, User
from amrweb.accounts.setup import needs_setup


@pytest.fixture
def send(administrator):
    return lambda path, form: administrator.post(f"/admin/{path}", form, format="multipart", follow=True).text


@pytest.fixture
def change_members(send, corpus):
    def change(**changes):
        members = list(corpus.memberships.all())
        form = {"name": "Birds", "queue_order": "position", "hold_out_by": "sentence"}
        form |= {"memberships-TOTAL_FORMS": len(members), "memberships-INITIAL_FORMS": len(members)}
        for index, member in enumerate(members):
            row = {"id": member.pk, "corpus": corpus.pk, "user": member.user_id, "role": member.role}
            row |= changes.get(member.user.username, {})
            form |= {f"memberships-{index}-{name}": value for name, value in row.items()}
        return send(f"annotation/corpus/{corpus.pk}/change/", form)

    return change


@pytest.mark.parametrize("change", [{"DELETE": "on"}, {"role": "viewer"}])
def test_the_last_manager_stays_until_there_is_another(change_members, owner, member, corpus, change):
    assert "owner is the only manager" in change_members(owner=change)
    assert corpus.role_of(owner.user) == "manager"
    change_members(owner=change, member={"role": "manager"})
    assert corpus.role_of(owner.user) == change.get("role")


def test_someone_removed_here_cannot_use_an_older_link(change_members, owner, member, corpus):
    key = owner.post(f"/api/corpora/{corpus.pk}/invitations/").json()["key"]
    change_members(member={"DELETE": "on"})
    assert member.post("/api/join/", {"key": key}).status_code == 400


@pytest.mark.parametrize("kept", ["is_active", "is_superuser"])
def test_the_last_administrator_stays_until_there_is_another(send, administrator, log_in, kept):
    path, form = f"accounts/user/{administrator.user.pk}/change/", {"username": "administrator", kept: "on"}
    able = User.objects.filter(username="administrator", is_active=True, is_superuser=True)
    assert "is the only administrator" in send(path, form)
    assert able.exists()
    log_in("another", is_superuser=True)
    send(path, form)
    assert not able.exists()


def test_deactivating_the_last_manager_names_the_corpus(send, owner, member, corpus):
    def deactivate(client):
        return send(f"accounts/user/{client.user.pk}/change/", {"username": client.user.username})

    corpus.memberships.update(role="manager")
    assert "last manager" not in deactivate(member)
    link = f'<a href="/admin/annotation/corpus/{corpus.pk}/change/">Birds</a>'
    assert f"The last manager of {link} was owner" in deactivate(owner)
    assert not User.objects.get(username="owner").is_active


def test_neither_can_be_deleted(send, administrator, owner, stranger, corpus):
    assert "The last manager of Birds" in send(f"accounts/user/{owner.user.pk}/delete/", {"post": "yes"})
    chosen = {"action": "delete_selected", "post": "yes", "_selected_action": administrator.user.pk}
    assert "The last administrator" in send("accounts/user/", chosen)
    send(f"accounts/user/{stranger.user.pk}/delete/", {"post": "yes"})
    assert ({user.username for user in User.objects.all()}, needs_setup()) == ({"administrator", "owner"}, False)


def test_setting_a_password_mentions_the_tokens(send, administrator, owner):
    ApiToken.issue(owner.user, "nightly")
    form = {"password1": "seven green owls", "password2": "seven green owls", "usable_password": "true"}
    address = f"/admin/accounts/apitoken/?user__id__exact={owner.user.pk}"
    assert address in send(f"accounts/user/{owner.user.pk}/password/", form)
    assert "nightly" in administrator.get(address).text
