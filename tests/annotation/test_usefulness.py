from dataclasses import replace

import pytest

from amrcore.record import Confidence
from amrweb.versions.models import ModelVersion
from annotation.saving import save_suggestion


def suggest(sentence, probability):
    record = sentence.current.record()
    confidence = Confidence({node.id: probability for node in record.graph.nodes}, {})
    save_suggestion(sentence, replace(record, confidence=confidence), ModelVersion.shipped_for("parse"))


@pytest.fixture
def ranked(import_text, corpus):
    """Four sentences, the most useful first. The middle two are tied."""
    import_text("Owls hunt. Mice hide. Bats fly. Cats nap.")
    first, second, third, fourth = corpus.sentences.all()
    for sentence, probability in ((first, 0.9), (second, 0.5), (third, 0.1), (fourth, 0.5)):
        suggest(sentence, probability)
    return [third, second, fourth, first]


def test_the_queue_follows_the_corpus_setting(ranked, corpus, owner, member, save):
    def turn(client, after=None):
        return client.post(f"/api/corpora/{corpus.pk}/next/", {"after": after and after.pk}).json()["sentence"]

    assert turn(member) == ranked[3].pk
    assert owner.patch(f"/api/corpora/{corpus.pk}/", {"queue_order": "usefulness"}).status_code == 200
    assert [turn(member, after) for after in (None, *ranked)] == [each.pk for each in (*ranked, ranked[0])]
    assert turn(owner) == ranked[1].pk

    save(member, ranked[0])
    suggest(ranked[3], 0.01)
    assert turn(member, ranked[0]) == ranked[3].pk


def test_the_list_and_the_neighbours_can_follow_it(ranked, corpus, member, save):
    save(member, ranked[1])
    ids = [sentence.pk for sentence in ranked]
    listed = member.get(f"/api/corpora/{corpus.pk}/sentences/?order=usefulness").json()["results"]
    assert [sentence["id"] for sentence in listed] == ids
    shown = [member.get(f"/api/sentences/{pk}/?order=usefulness").json() for pk in ids]
    assert [each["next"] for each in shown] == [*ids[1:], None]
    assert [each["previous"] for each in shown] == [None, *ids[:-1]]
