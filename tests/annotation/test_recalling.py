import pytest

from annotation.models import Corpus

REVIEWED = "(h / hunt-01\n      :ARG0 (o / owl))"


@pytest.fixture
def reviewed(owner, sentences, save):
    alignments = [{"tokens": [1], "nodes": ["h"], "by_person": True}]
    return save(owner, sentences[0], penman=REVIEWED, alignments=alignments, state="reviewed").json()["revision"]


@pytest.fixture
def elsewhere(reviewed, member, stranger, finish):
    """The same text, spaced otherwise, and a question, in a corpus of the member's and the stranger's."""
    corpus = Corpus.objects.get(pk=member.post("/api/corpora/", {"name": "More"}).json()["id"])
    corpus.memberships.create(user=stranger.user, role="annotator")
    finish(member, f"/api/corpora/{corpus.pk}/imports/", {"text": "Owls  hunt.\nOwls hunt?", "split": False})
    return list(corpus.sentences.all())


def offer(client, sentence):
    return client.get(f"/api/sentences/{sentence.pk}/").json()["reviewed"]


def test_the_same_text_is_offered_its_reviewed_graph(reviewed, elsewhere, member, stranger):
    same, question = elsewhere
    offered = offer(member, same)
    assert (offered["revision"], offered["corpus_name"], offered["reviewer"]) == (reviewed["id"], "Birds", "owner")
    view = offered["view"]
    assert (view["penman"], view["text"], view["tokens"][1]["start"]) == (reviewed["view"]["penman"], same.text, 6)
    assert (offer(member, question), offer(stranger, same)) == (None, None)


def test_an_offer_is_neither_a_parse_nor_done(elsewhere, member, stranger, finish):
    shown = member.get(f"/api/sentences/{elsewhere[0].pk}/").json()
    assert (shown["state"], shown["revision"]["origin"]) == ("suggested", "model")
    assert b"hunt-01" not in member.get(f"/api/corpora/{shown['corpus']}/export/").getvalue()
    own, others = (
        finish(each, "/api/parse/", {"text": "Owls hunt."})["result"]["sentences"][0] for each in (member, stranger)
    )
    assert ("hunt-01" in own["reviewed"]["view"]["penman"], others["reviewed"]) == (True, None)
    assert own["view"] == others["view"]


def test_work_that_is_only_done_is_not_offered(elsewhere, sentences, owner, member, save):
    save(owner, sentences[0], state="done")
    assert offer(member, elsewhere[0]) is None


@pytest.mark.parametrize("blind", ["source", "target"])
def test_nothing_is_offered_from_or_to_a_blind_sentence(elsewhere, sentences, member, blind):
    sentence = sentences[0] if blind == "source" else elsewhere[0]
    sentence.assignments.create(user=member.user)
    sentence.corpus.sentences.filter(pk=sentence.pk).update(blind=True)
    assert offer(member, elsewhere[0]) is None
