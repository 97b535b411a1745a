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


def test_a_deactivated_manager_is_no_successor(owner, log_in, corpus):
    corpus.memberships.create(user=log_in("gone", is_active=False).user, role="manager")
    assert owner.post(f"/api/corpora/{corpus.pk}/members/", {"username": "owner", "role": "viewer"}).status_code == 409


def test_a_change_that_names_the_previous_role_changes_no_other(owner, stranger, corpus):
    def change(role, previous):
        body = {"username": "stranger", "role": role, "previous_role": previous}
        return owner.post(f"/api/corpora/{corpus.pk}/members/", body).json()

    assert [change("reviewer", None)["previous_role"] for _ in range(2)] == [None, "reviewer"]
    assert "with the role of reviewer" in change("annotator", None)["message"]
    assert change("viewer", "annotator")["code"] == "conflict"
    assert corpus.role_of(stranger.user) == "reviewer"
