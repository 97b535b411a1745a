import pytest

from annotation.blinding import update_blinds
from annotation.models import Assignment

GRAPHS = """\
# ::id boy
# ::snt The boy wants to go.
# ::tok The boy wants to go .
# ::alignments 1-2|0.0 2-3|0 4-5|0.1
(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))

# ::id zoe
# ::snt ZOË wants 2 boys
# ::alignments 0-1|0+0.0+0.0.0 1-2|0.1 2-3|0.1.0.0 3-4|0.1.0
(p / person :name (n / name :op1 "Zoë") :ARG0-of (w / want-01 :ARG1 (b / boy :quant 2)))

# ::id tea
# ::snt tea and 100% milk
# ::alignments 0-1|0.0 1-2|0 2-4|0.1
(a / and :op1 (t / tea) :op3 (m / milk))
"""


@pytest.fixture
def found(import_text, corpus):
    """Three suggestions, by id."""
    import_text(GRAPHS)
    return {sentence.identifier: sentence for sentence in corpus.sentences.all()}


@pytest.fixture
def search():
    def search(client, **query):
        response = client.get("/api/search/", query)
        assert response.status_code == 200, response.json()
        return {result["identifier"]: result for result in response.json()["results"]}

    return search


@pytest.fixture
def overlap(found, corpus, member, log_in, save):
    """The member is blind to a colleague's finished work on "boy", in which the boy is a lad."""
    colleague = log_in("colleague")
    corpus.memberships.create(user=colleague.user, role="annotator")
    Assignment.objects.bulk_create(Assignment(sentence=found["boy"], user=each.user) for each in (member, colleague))
    update_blinds(corpus.sentences.all())
    assert save(colleague, found["boy"], penman="(b / lad :foo 1)", alignments=[]).status_code == 201
    return colleague
