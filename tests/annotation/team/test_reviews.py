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


def test_a_review_takes_a_blind_sentence_out_of_the_queue(rita, ann, bo, sentences, route, assign, write):
    assign(ann, bo, overlap=2, count=1)
    address = f"/api/sentences/{sentences[0].pk}/"
    write(ann, sentences[0])
    assert rita.delete(address + "assignments/").status_code == 403
    write(rita, sentences[0], state="reviewed")
    assert bo.post(route + "next/").json()["reason"] == "free"
    assert (bo.get(route).json()["assigned"], bo.get(address).json()["assigned"]) == (0, False)
    assert [person["overtaken"] for person in bo.get(route + "progress/").json()["people"]] == [0, 1, 0, 0]

    write(rita, sentences[0], state="draft", reopen=True)
    assert bo.post(route + "next/").json()["reason"] == "assigned"
    write(rita, sentences[0], state="reviewed")
    assert rita.delete(address + "assignments/").json() == {"withdrawn": 1}
    assert ann.get(address).json()["state"] == "reviewed"


def test_the_list_of_annotations_says_which_was_chosen(rita, ann, bo, sentences, write):
    write(ann, sentences[0])
    write(bo, sentences[0], "(b / bird)")
    write(rita, sentences[0], "(b / bird)", state="reviewed")
    listed = ann.get(f"/api/sentences/{sentences[0].pk}/annotations/").json()
    assert [each["annotator"] for each in listed if each["chosen"]] == ["bo"]
    assert [each["annotator"] for each in listed if each["counts"]] == ["rita"]


def test_the_last_sentence_to_review_is_still_waiting(rita, ann, sentences, route, write):
    write(ann, sentences[0])
    wish = {"after": sentences[0].pk, "review": True}
    assert rita.post(route + "next/", wish).json() == {"sentence": None, "reason": "review", "remaining": 1}
    write(rita, sentences[0], state="reviewed")
    assert rita.post(route + "next/", wish).json() == {"sentence": None, "reason": None, "remaining": 0}
