import pytest


@pytest.fixture
def shown():
    """The PENMAN that a user is shown for a sentence, on one line."""

    def shown(client, sentence):
        return " ".join(client.get(f"/api/sentences/{sentence.pk}/").json()["revision"]["view"]["penman"].split())

    return shown


@pytest.fixture
def correct(save, shown):
    """Replace some of a sentence's PENMAN and save it. Gives the revision's id."""

    def correct(client, sentence, old="/ owls", new="/ owl", **changes):
        response = save(client, sentence, penman=shown(client, sentence).replace(old, new), **changes)
        assert response.status_code == 201, response.json()
        return response.json()["revision"]["id"]

    return correct


@pytest.fixture
def blind(owner, member, corpus):
    """Assign a sentence to both the owner and the member."""

    def blind(sentence):
        wish = {"annotators": ["owner", "member"], "overlap": 2, "first": sentence.position, "last": sentence.position}
        assert owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish).status_code < 300

    return blind
