import pytest

from annotation.team.models import PairScore

OWLS = "(h / hunt-01 :ARG0 (o / owl))"
PREY = "(x / hunt-01 :ARG1 (y / owl))"


def spans(**tokens):
    return [{"tokens": indexes, "nodes": [node]} for node, indexes in tokens.items()]


@pytest.fixture
def agreement(owner, route, finish):
    def agreement(client=owner):
        assert finish(client, route + "agreement/")["state"] == "done"
        return client.get(route + "agreement/").json()

    return agreement


@pytest.fixture
def doubled(ann, bo, sentences, assign, write):
    """Two blind sentences: the first agreed on, and the second with 3 of 4 triples and 1 of 2 spans in common."""
    assign(ann, bo, overlap=2)
    for client in (ann, bo):
        write(client, sentences[0], alignments=spans(o=[0]))
    write(ann, sentences[1], OWLS, alignments=spans(o=[0], h=[1]))
    write(bo, sentences[1], PREY, alignments=spans(y=[0], x=[1, 2]))


def test_scores_for_a_pair_and_against_the_review(doubled, owner, sentences, route, write, agreement, finish):
    write(owner, sentences[1], OWLS, alignments=spans(o=[0], h=[1]), state="reviewed")
    assert owner.get(route + "agreement/").json()["pending"] == 4
    scores = agreement()
    assert scores["pairs"] == [
        {
            "annotators": ["ann", "bo"],
            "sentences": 2,
            "blind": 2,
            "smatch": pytest.approx(5 / 6),
            "alignment_f1": pytest.approx(2 / 3),
        }
    ]
    reviewed = [(each["annotators"], each["smatch"], each["alignment_f1"]) for each in scores["reviewed"]]
    assert reviewed == [(["ann"], 1, 1), (["bo"], 0.75, 0.5)]
    assert (scores["pending"], finish(owner, route + "agreement/")["result"]) == (0, {"compared": 0})

    def listed(query):
        return [
            (each["position"], each["smatch"])
            for each in owner.get(f"{route}agreement/sentences/{query}").json()["results"]
        ]

    assert listed("") == [(2, 0.75), (1, 1)]
    assert listed("?unreviewed=true") == [(1, 1)]
    assert listed("?against_reviewed=true&annotators=ann") == [(2, 1)]


def test_copying_after_the_blind_has_lifted_does_not_raise_agreement(doubled, bo, sentences, write, agreement):
    before = agreement()["pairs"]
    write(bo, sentences[1], OWLS)
    assert agreement()["pairs"] == before
    listed = bo.get(f"/api/sentences/{sentences[1].pk}/annotations/").json()
    assert [(each["annotator"], each["standing"], each["blind"]) for each in listed] == [
        ("ann", True, True),
        ("bo", True, False),
        ("bo", False, True),
        (None, True, False),
    ]


def test_scores_of_a_blind_sentence_wait_for_the_last_annotator(
    ann, bo, join, sentences, route, assign, write, agreement
):
    assign(ann, bo, join("cy"), overlap=3, count=1)
    write(ann, sentences[0])
    write(bo, sentences[0])
    assert agreement()["overall"]["sentences"] == 1
    assert (agreement(ann)["pairs"], agreement(ann)["hidden"]) == ([], 1)
    assert ann.get(route + "agreement/sentences/").json()["count"] == 0


def test_open_work_is_scored_as_not_blind_and_drafts_are_not_scored(ann, bo, sentences, write, agreement):
    for sentence, state in zip(sentences, ("done", "draft", "skipped"), strict=True):
        write(ann, sentence)
        write(bo, sentence, state=state)
    assert agreement()["overall"] == {"sentences": 1, "blind": 0, "smatch": 1, "alignment_f1": None}


def test_a_scored_sentence_and_its_corpus_can_be_deleted(doubled, owner, sentences, route, agreement):
    agreement()
    owner.delete(f"/api/sentences/{sentences[1].pk}/")
    assert agreement()["overall"]["smatch"] == 1
    assert (owner.delete(route).status_code, PairScore.objects.count()) == (204, 0)


def test_two_revisions_side_by_side(doubled, owner, sentences):
    first, second, _ = (each["id"] for each in owner.get(f"/api/sentences/{sentences[1].pk}/annotations/").json())
    shown = owner.get(f"/api/revisions/{first}/comparison/{second}/").json()
    (edge,) = shown["difference"]["edges"]
    assert (edge["first"]["role"], edge["second"]["role"], edge["status"]) == (":ARG0", ":ARG1", "changed")
    assert shown["difference"]["alignments"][1] == {"first": 1, "second": 1, "status": "changed"}
    assert "ARG1" in shown["second"]["view"]["penman"]
    assert owner.get(f"/api/revisions/{first}/comparison/{sentences[0].current_id}/").status_code == 400
