"""Who is blind, and for how long. test_access.py tries every route on a blind sentence."""

import pytest


@pytest.fixture
def sentence(ann, bo, sentences, assign):
    assign(ann, bo, overlap=2, count=1)
    return sentences[0]


@pytest.fixture
def seen(sentence):
    def seen(client):
        return {each["annotator"] for each in client.get(f"/api/sentences/{sentence.pk}/revisions/").json()} - {None}

    return seen


def test_annotators_wait_for_each_other_and_the_rest_see_all(owner, viewer, ann, bo, join, sentence, write, seen):
    bystander = join("cy")
    write(ann, sentence)
    write(bo, sentence, state="draft")
    assert [seen(client) for client in (ann, bo, bystander)] == [{"ann"}, {"bo"}, set()]
    assert seen(owner) == seen(viewer) == {"ann", "bo"}
    assert write(bo, sentence)["annotators"] == 2
    assert seen(ann) == seen(bystander) == {"ann", "bo"}


def test_a_blind_sentence_looks_untouched(ann, bo, sentence, route, write):
    def looks():
        addresses = (f"/api/sentences/{sentence.pk}/", route, route + "sentences/?state=suggested")
        return [bo.get(address).json() for address in addresses]

    before = looks()
    write(ann, sentence)
    assert looks() == before
    assert (before[0]["blind"], before[0]["assigned"], before[1]["blind"], before[2]["count"]) == (True, True, 1, 3)


def test_hidden_work_cannot_be_a_base(ann, bo, sentence, write, save):
    hidden = write(ann, sentence)["revision"]["id"]
    assert save(bo, sentence, base=hidden).status_code == 400


def test_only_going_back_to_draft_reopens_an_assignment(ann, bo, sentence, write):
    write(ann, sentence)
    assert not write(ann, sentence, state="draft")["assigned"]
    assert write(ann, sentence, state="draft", reopen=True)["assigned"]
    assert write(bo, sentence)["blind"]
    assert not write(ann, sentence)["blind"]
    assert not write(ann, sentence, state="draft", reopen=True)["blind"]


def test_a_review_is_hidden_too(owner, ann, sentence, write, seen):
    write(owner, sentence, state="reviewed")
    assert seen(ann) == set()
    assert ann.get(f"/api/sentences/{sentence.pk}/").json()["state"] == "suggested"
