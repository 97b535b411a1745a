import pytest


@pytest.fixture
def rita(join):
    return join("rita", "reviewer")


def test_a_save_says_which_revision_counts(owner, ann, sentences, write):
    counting = write(ann, sentences[0])["counting"]
    assert (counting["annotator"], counting["state"], counting["own"]) == ("ann", "done", True)
    write(owner, sentences[0], "(b / bird)", state="reviewed")
    counting = write(ann, sentences[0], "(c / cat)")["counting"]
    assert (counting["annotator"], counting["state"], counting["own"]) == ("owner", "reviewed", False)


def test_a_review_replaces_only_one_that_its_writer_knows_of(owner, rita, sentences, write, save):
    first = write(owner, sentences[0], state="reviewed", replaces=None)["counting"]["id"]
    refused = save(rita, sentences[0], state="reviewed", replaces=None)
    assert (refused.status_code, refused.json()["code"]) == (409, "reviewed")
    assert refused.json()["current"]["counting"]["id"] == first
    assert write(rita, sentences[0], state="reviewed", replaces=first)["counting"]["own"]
    assert "rita has reviewed" in save(owner, sentences[0], state="reviewed", replaces=first).json()["message"]
    assert write(owner, sentences[0], state="reviewed")["counting"]["own"]


def test_a_reviewer_is_told_who_keeps_a_sentence_blind(owner, ann, bo, sentences, assign, write):
    assign(ann, bo, overlap=2)
    assert write(ann, sentences[0])["awaited"] == []
    assert write(owner, sentences[0], state="reviewed")["awaited"] == ["bo"]
