from rest_framework.test import APIClient

from amrweb.accounts.models import ApiToken


def script_with(key):
    return APIClient(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {key}"})


def test_a_token_acts_as_its_user_until_it_is_revoked(owner, stranger):
    token = owner.post("/api/tokens/", {"name": "notebook"}).json()
    script = script_with(token["key"])
    assert script.get("/api/me/").json()["username"] == "owner"
    assert script.post("/api/corpora/", {"name": "A"}).status_code == 201

    assert stranger.get("/api/tokens/").json() == []
    assert stranger.delete(f"/api/tokens/{token['id']}/").status_code == 404
    assert owner.delete(f"/api/tokens/{token['id']}/").status_code == 204
    assert script.get("/api/me/").json()["code"] == "authentication_failed"


def test_the_key_is_neither_stored_nor_shown_again(owner):
    key = owner.post("/api/tokens/", {"name": "notebook"}).json()["key"]
    assert key not in owner.get("/api/tokens/").text + str(list(ApiToken.objects.values()))


def test_a_deactivated_users_token_stops_working(owner):
    _, key = ApiToken.issue(owner.user, "notebook")
    owner.user.is_active = False
    owner.user.save()
    assert script_with(key).get("/api/me/").status_code == 401
