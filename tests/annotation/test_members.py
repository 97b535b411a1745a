def test_adding_changing_and_removing(owner, stranger, corpus):
    route = f"/api/corpora/{corpus.pk}/members/"
    assert owner.post(route, {"username": "stranger", "role": "viewer"}).status_code == 201
    changed = owner.post(route, {"username": "stranger", "role": "reviewer"}).json()
    assert [each["role"] for each in stranger.get(route).json()] == ["manager", "reviewer"]
    owner.delete(f"{route}{changed['id']}/")
    assert stranger.get(route).status_code == 404


def test_an_unknown_user_is_named(owner, corpus):
    response = owner.post(f"/api/corpora/{corpus.pk}/members/", {"username": "nobody", "role": "viewer"})
    assert "no user nobody" in response.json()["message"]


def test_the_last_manager_stays(owner, member, corpus):
    route = f"/api/corpora/{corpus.pk}/members/"
    assert owner.post(route, {"username": "owner", "role": "viewer"}).status_code == 409
    assert owner.delete(f"{route}{corpus.memberships.get(user=owner.user).pk}/").status_code == 409
