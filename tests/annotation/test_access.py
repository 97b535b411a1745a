"""Every route of a corpus, as every role."""

import pytest

from annotation.models import Role
from annotation.urls import urlpatterns

LEAST_ROLES = [
    ("get", "corpora/{corpus}/", "viewer"),
    ("get", "sentences/{sentence}/", "viewer"),
    ("get", "api/corpora/{corpus}/", "viewer"),
    ("patch", "api/corpora/{corpus}/", "manager"),
    ("delete", "api/corpora/{corpus}/", "manager"),
    ("post", "api/corpora/{corpus}/suggestions/", "manager"),
    ("get", "api/corpora/{corpus}/members/", "viewer"),
    ("post", "api/corpora/{corpus}/members/", "manager"),
    ("delete", "api/corpora/{corpus}/members/{member}/", "manager"),
    ("post", "api/corpora/{corpus}/imports/", "manager"),
    ("get", "api/corpora/{corpus}/export/", "viewer"),
    ("get", "api/corpora/{corpus}/sentences/", "viewer"),
    ("post", "api/corpora/{corpus}/sentences/", "annotator"),
    ("get", "api/sentences/{sentence}/", "viewer"),
    ("delete", "api/sentences/{sentence}/", "manager"),
    ("get", "api/sentences/{sentence}/revisions/", "viewer"),
    ("post", "api/sentences/{sentence}/revisions/", "annotator"),
    ("get", "api/revisions/{revision}/", "viewer"),
]


def test_the_table_has_every_route_with_an_id():
    assert len({route for _, route, _ in LEAST_ROLES}) == sum("<" in str(entry.pattern) for entry in urlpatterns)


@pytest.mark.parametrize(("method", "route", "least"), LEAST_ROLES)
def test_a_route_opens_at_its_role(stranger, corpus, sentences, method, route, least):
    ids = {"corpus": corpus.pk, "sentence": sentences[0].pk, "revision": sentences[0].current_id}
    path = "/" + route.format(member=corpus.memberships.get().pk, **ids)
    request = getattr(stranger, method)
    assert request(path).status_code == 404
    for role in Role.values[: Role.values.index(least) + 1]:
        corpus.memberships.update_or_create(user=stranger.user, defaults={"role": role})
        # A write with no body may be invalid, but only once it is allowed.
        assert request(path).status_code in ({200, 202, 204, 400} if role == least else {403})
