import pytest

NEW = {"old_password": "a long password", "new_password1": "seven green owls", "new_password2": "seven green owls"}


def change_password(client, **fields):
    return client.post("/account/password/", NEW | fields, format="multipart", follow=True).text


@pytest.mark.parametrize(("fields", "told", "kept"), [({}, "still works", 1), ({"revoke_tokens": "on"}, "revoked", 0)])
def test_changing_the_password_offers_to_revoke_the_tokens(owner, fields, told, kept):
    assert "revoke" not in owner.get("/account/password/").text
    owner.post("/api/tokens/", {"name": "nightly"})
    assert "Also revoke my API token: nightly" in owner.get("/account/password/").text
    assert told in change_password(owner, **fields).partition("Your password has been changed.")[2][:60]
    assert len(owner.get("/api/tokens/").json()) == kept


def test_a_password_change_that_is_sent_twice_is_no_error(owner):
    assert "entered incorrectly" in change_password(owner, old_password="a guess")
    change_password(owner)
    assert "That is your password already." in change_password(owner)


def test_signing_out_twice_does_not_lead_the_next_login_astray(owner):
    assert [owner.post("/logout/")["Location"] for _ in range(2)] == ["/login/", "/login/?next=/"]
