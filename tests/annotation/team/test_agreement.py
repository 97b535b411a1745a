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


def test_a_sentence_that_is_skipped_and_finished_later_counts_once(ann, bo, sentences, assign, write, agreement):
    assign(ann, bo, overlap=2, count=2)
    for client in (ann, bo):
        write(client, sentences[0])
    write(ann, sentences[1], OWLS)
    write(bo, sentences[1], state="skipped")
    assert not write(bo, sentences[1], PREY, state="draft")["blind"]
    write(bo, sentences[1], PREY)
    expected = {"sentences": 2, "blind": 1, "smatch": pytest.approx(5 / 6), "alignment_f1": None}
    assert agreement()["overall"] == expected
    write(bo, sentences[1], OWLS)
    assert agreement()["overall"] == expected


@pytest.mark.parametrize("states", [["done"], pytest.param(["reviewed", "done"], marks=pytest.mark.slow)])
def test_a_reviewer_who_adjudicates_is_no_third_annotator(doubled, owner, sentences, write, agreement, states):
    for state in states:
        write(owner, sentences[1], OWLS, state=state)
    assert [pair["annotators"] for pair in agreement()["pairs"]] == [["ann", "bo"]]


def test_an_assignees_review_is_no_annotation_either(owner, ann, sentences, assign, write, agreement):
    assign(owner, ann, overlap=2, count=1)
    write(ann, sentences[0])
    write(owner, sentences[0], state="reviewed")
    scores = agreement()
    assert (scores["pairs"], scores["left_out"]["reviewed"]) == ([], 1)


def test_copying_the_review_does_not_raise_the_score_against_it(owner, ann, sentences, write, agreement):
    write(ann, sentences[0], PREY)
    write(owner, sentences[0], OWLS, state="reviewed")
    write(ann, sentences[0], OWLS)
    assert agreement()["reviewed"][0]["smatch"] == 0.75


@pytest.mark.parametrize(
    ("address", "blind"),
    [
        ("/api/sentences/{sentence}/", 0),
        pytest.param("/api/corpora/{corpus}/export/", 0, marks=pytest.mark.slow),
        pytest.param("/api/search/?concept=owl", 0, marks=pytest.mark.slow),
        ("saves it", 0),
        ("/api/corpora/{corpus}/sentences/", 1),
    ],
)
def test_work_is_not_blind_after_a_look(ann, bo, corpus, sentences, assign, write, agreement, address, blind):
    theirs = write(ann, sentences[0])["revision"]["id"]
    if address == "saves it":
        body = {"base": theirs, "penman": "(o / owl)", "alignments": [], "state": "draft"}
        bo.post(f"/api/sentences/{sentences[0].pk}/revisions/", body)
    else:
        bo.get(address.format(sentence=sentences[0].pk, corpus=corpus.pk))
    assign(ann, bo, overlap=2, count=1)
    write(bo, sentences[0])
    assert agreement()["overall"] == {"sentences": 1, "blind": blind, "smatch": 1, "alignment_f1": None}


def test_it_says_what_it_left_out_and_why(owner, ann, bo, join, corpus, route, import_text, assign, write, agreement):
    import_text("Owls hunt. " * 7)
    sentences, cy = list(corpus.sentences.all()), join("cy")
    assign(ann, bo, overlap=2, count=4)
    assign(ann, cy, overlap=2, count=1)
    for sentence in sentences[:6]:
        write(ann, sentence)
    write(bo, sentences[0])
    write(bo, sentences[1], state="skipped")
    write(owner, sentences[3], state="reviewed")
    owner.delete(f"{route}members/{corpus.memberships.get(user=cy.user).pk}/")

    def reasons(client, query=""):
        return [each["reason"] for each in client.get(f"{route}agreement/left-out/{query}").json()["results"]]

    expected = ["skipped", "unfinished", "reviewed", "taken_back", "single", "untouched"]
    assert reasons(owner) == ["pending", *expected]
    scores = agreement()
    assert (scores["sentences"], scores["overall"]["sentences"]) == (7, 1)
    assert [reason for reason, number in scores["left_out"].items() if number == 1] == sorted(
        expected, key=list(scores["left_out"]).index
    )
    assert reasons(ann, "?reason=hidden") == ["hidden"] * 2
