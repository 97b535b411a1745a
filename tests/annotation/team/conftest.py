import pytest


@pytest.fixture
def join(log_in, corpus):
    def join(name, role="annotator", **fields):
        client = log_in(name, **fields)
        corpus.memberships.create(user=client.user, role=role)
        return client

    return join


@pytest.fixture
def ann(join):
    return join("ann")


@pytest.fixture
def bo(join):
    return join("bo")


@pytest.fixture
def route(corpus):
    return f"/api/corpora/{corpus.pk}/"


@pytest.fixture
def assign(owner, route):
    def assign(*clients, **options):
        names = [client.user.username for client in clients]
        return owner.post(route + "assignments/", {"annotators": names, **options}).json()

    return assign


@pytest.fixture
def write(save):
    """Save a graph, and give the sentence as its annotator then sees it."""

    def write(client, sentence, penman="(o / owl)", **changes):
        response = save(client, sentence, **{"penman": penman, "alignments": [], **changes})
        assert response.status_code == 201, response.json()
        return response.json()

    return write
