from collections import Counter, defaultdict
from datetime import timedelta

import pytest
from django.utils import timezone

from annotation.models import Assignment
from annotation.team.models import Hold


@pytest.fixture
def teams(owner, route):
    def teams():
        found = defaultdict(list)
        for each in owner.get(route + "assignments/").json()["results"]:
            found[each["position"]].append(each["annotator"])
        return {position: tuple(sorted(names)) for position, names in found.items()}

    return teams


@pytest.fixture
def take(route):
    return lambda client, **options: client.post(route + "next/", options).json()


def test_shares_are_even_and_every_pair_meets(ann, bo, join, import_text, assign, teams):
    import_text("Owls hunt. " * 12)
    everyone = ann, bo, join("cy"), join("di")
    preview = assign(*everyone, overlap=2, preview=True)
    assert teams() == {}
    assert assign(*everyone, overlap=2) == preview
    assert preview == {"sentences": 12, "short": 0, "shares": {"ann": 6, "bo": 6, "cy": 6, "di": 6}}
    assert list(Counter(teams().values()).values()) == [2] * 6
    assert assign(*everyone, overlap=2)["sentences"] == 0


def test_work_already_there_counts(owner, ann, bo, join, sentences, write, assign, teams):
    write(ann, sentences[0])
    write(ann, sentences[1], state="skipped")
    write(owner, sentences[2], state="reviewed")
    assert assign(ann, bo, overlap=2) == {"sentences": 2, "short": 1, "shares": {"ann": 0, "bo": 2}}
    assert teams() == {1: ("ann", "bo"), 2: ("bo",)}
    assert bo.get(f"/api/sentences/{sentences[0].pk}/").json()["revision"]["annotator"] is None


def test_a_range_a_count_and_a_draft(ann, bo, sentences, write, assign, teams):
    write(bo, sentences[1], state="draft")
    assign(ann, bo, first=2, count=1)
    assign(ann, last=2)
    assert teams() == {1: ("ann",), 2: ("bo",)}


def test_only_those_who_can_annotate_are_assigned(ann, viewer, stranger, sentences, assign):
    assert "viewer cannot annotate" in assign(ann, viewer)["message"]
    assert "stranger cannot annotate" in assign(stranger)["message"]
    assert "before the first" in assign(ann, first=3, last=2)["message"]
    assert not Assignment.objects.exists()


@pytest.mark.parametrize("how", ["taken back", "made a viewer", "deactivated", "leaves"])
def test_someone_who_stops_does_not_keep_sentences_blind(
    owner, ann, bo, corpus, sentences, route, write, assign, teams, how
):
    assign(ann, bo, overlap=2, count=2)
    write(bo, sentences[0])
    if how == "taken back":
        assert owner.delete(route + "assignments/?annotator=bo").json() == {"withdrawn": 1}
    elif how == "made a viewer":
        owner.post(route + "members/", {"username": "bo", "role": "viewer"})
    elif how == "deactivated":
        bo.user.is_active = False
        bo.user.save()
    else:
        bo.delete(f"{route}members/{corpus.memberships.get(user=bo.user).pk}/")
    assert teams() == {1: ("ann", "bo"), 2: ("ann",)}
    assert [each["blind"] for each in ann.get(route + "sentences/").json()["results"]] == [True, False, False]


def test_the_queue_gives_assignments_then_drafts_then_what_is_free(ann, bo, import_text, corpus, write, assign, take):
    import_text("Owls hunt. " * 4)
    others, free, draft, assigned = corpus.sentences.all()
    assign(bo, last=1)
    assign(ann, first=4)
    write(ann, draft, state="draft")
    for sentence, reason, state in (
        (assigned, "assigned", "skipped"),
        (draft, "draft", "done"),
        (free, "free", "done"),
    ):
        assert take(ann) == {"sentence": sentence.pk, "reason": reason, "remaining": 1}
        write(ann, sentence, state=state)
    assert take(ann) == {"sentence": None, "reason": None, "remaining": 0}
    assert take(bo)["sentence"] == others.pk


def test_two_people_never_get_the_same_free_sentence(ann, bo, sentences, take):
    first, second, third = (sentence.pk for sentence in sentences)
    assert [take(client)["sentence"] for client in (ann, bo, ann)] == [first, second, first]
    assert take(ann, after=first)["sentence"] == third
    assert take(ann, after=third)["sentence"] == first
    Hold.objects.update(until=timezone.now() - timedelta(seconds=1))
    assert take(bo)["sentence"] == first


def test_a_sentence_comes_up_for_review_once_everyone_has_finished(owner, ann, bo, sentences, write, assign, take):
    assign(ann, bo, overlap=2)
    write(ann, sentences[1])
    assert take(owner, review=True)["sentence"] is None
    write(bo, sentences[1])
    assert take(owner, review=True)["sentence"] == sentences[1].pk
    write(owner, sentences[1], state="reviewed")
    assert take(owner, review=True)["sentence"] is None


def test_progress_for_the_corpus_and_each_person(ann, bo, sentences, route, write, assign):
    assign(ann, bo, overlap=2, count=2)
    write(ann, sentences[0])
    write(ann, sentences[1], state="draft")
    write(bo, sentences[0], state="skipped")
    progress = bo.get(route + "progress/").json()
    assert (progress["counts"]["done"], progress["counts"]["draft"], progress["blind"], progress["unassigned"]) == (
        1,
        1,
        1,
        1,
    )
    columns = ("username", "role", "assigned", "unfinished", "draft", "done", "skipped")
    assert [[person[name] for name in columns] for person in progress["people"]] == [
        ["ann", "annotator", 2, 1, 1, 1, 0],
        ["bo", "annotator", 2, 1, 0, 0, 1],
        ["owner", "manager", 0, 0, 0, 0, 0],
    ]
    assert [each["position"] for each in bo.get(route + "sentences/?assigned=true").json()["results"]] == [2]


def test_an_assignment_that_is_sent_twice_is_made_once(ann, sentences, assign, teams):
    assert assign(ann, count=1, known=0)["sentences"] == 1
    assert assign(ann, count=1, known=0)["code"] == "conflict"
    assert teams() == {1: ("ann",)}


def test_a_former_administrator_loses_the_sentences_of_other_peoples_corpora(administrator, sentences, assign, teams):
    assign(administrator, count=1)
    administrator.user.is_superuser = False
    administrator.user.save()
    assert teams() == {}
