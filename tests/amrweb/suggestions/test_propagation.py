import pytest

from annotation.models import Revision


@pytest.fixture
def sentences(import_text, corpus):
    import_text("Owls hunt. Mice hide. Owls sleep. Old owls hunt.")
    return list(corpus.sentences.all())


def offered(client, revision):
    """Each change's new label, with the positions of its offers."""
    changes = client.get(f"/api/revisions/{revision}/same-mistake/").json()
    return {change["after"]: [offer["sentence"]["position"] for offer in change["offers"]] for change in changes}


def ticks(client, revision):
    changes = client.get(f"/api/revisions/{revision}/same-mistake/").json()
    return [{"change": change["id"], "revision": offer["revision"]} for change in changes for offer in change["offers"]]


def mend(client, revision, ticked=None):
    return client.post(f"/api/revisions/{revision}/same-mistake/", {"ticked": ticked or ticks(client, revision)})


def test_an_annotator_mends_the_ticked_suggestions_and_undoes_that(member, corpus, sentences, correct, shown):
    correct(member, sentences[0], state="draft")
    revision = correct(member, sentences[0], "/ hunt", "/ hunt-01")
    assert offered(member, revision) == {"owl": [4, 3], "hunt-01": [4]}
    first = member.get(f"/api/revisions/{revision}/same-mistake/").json()[0]
    assert (first["words"], first["offers"][0]["marks"]) == ("Owls", [{"start": 4, "end": 8}])
    few = member.get(f"/api/revisions/{revision}/same-mistake/?limit=1").json()
    assert [(len(change["offers"]), change["complete"]) for change in few] == [(1, False), (1, True)]

    ticked = [tick for tick in ticks(member, revision) if tick["revision"] == sentences[3].current_id]
    made = mend(member, revision, ticked).json()
    assert (made["graphs"], made["left"]) == (1, [])
    assert shown(member, sentences[3]) == "(o / old :mod (o2 / owl) :mod (h / hunt-01))"
    assert member.get(f"/api/sentences/{sentences[3].pk}/").json()["state"] == "suggested"
    assert offered(member, revision) == {"owl": [3]}
    assert mend(member, revision, ticked).status_code == 409

    for _ in range(2):
        assert member.post(f"/api/propagations/{made['id']}/undo/").json()["undone"] == 1
    assert shown(member, sentences[3]) == "(o / old :mod (o2 / owls) :mod (h / hunt))"
    assert Revision.objects.filter(annotation__sentence=sentences[3]).count() == 3
    assert member.get(f"/api/corpora/{corpus.pk}/propagations/").json()["results"][0]["undone"] == 1


def test_whose_work_may_be_mended(owner, member, sentences, correct, save):
    save(owner, sentences[2])
    save(member, sentences[3], state="draft")
    own = correct(member, sentences[0])
    assert offered(member, own) == {"owl": [4]}
    assert offered(owner, own) == {"owl": [3]}
    assert mend(member, own, ticks(owner, own)).status_code == 409
    save(member, sentences[3])
    assert mend(owner, own).json()["graphs"] == 2
    assert member.get(f"/api/sentences/{sentences[3].pk}/").json()["standing"] == "done"


def test_later_work_is_kept_by_mending_and_by_undoing(member, sentences, correct, save, shown):
    save(member, sentences[2])
    save(member, sentences[3])
    revision = correct(member, sentences[0])
    ticked = ticks(member, revision)
    correct(member, sentences[2], "/ sleep", "/ sleep-01")
    made = mend(member, revision, ticked).json()
    assert [each["sentence"]["position"] for each in made["left"]] == [3]
    correct(member, sentences[3], "/ old", "/ age-01")
    undone = member.post(f"/api/propagations/{made['id']}/undo/").json()
    assert (undone["undone"], [each["sentence"]["position"] for each in undone["left"]]) == (0, [4])
    assert shown(member, sentences[3]) == "(o / age-01 :mod (o2 / owl) :mod (h / hunt))"


def test_a_second_thought_finds_what_the_first_one_spread(member, sentences, correct):
    first = correct(member, sentences[0])
    mend(member, first, ticks(member, first)[:1])
    changes = member.get(f"/api/revisions/{correct(member, sentences[0], '/ owl', '/ bird')}/same-mistake/").json()
    assert [(each["before"], len(each["offers"])) for each in changes] == [("owl", 1), ("owls", 1)]


def test_blind_work_goes_to_no_shared_graph_and_a_blind_sentence_takes_none(
    owner, member, corpus, sentences, correct, save, blind
):
    blind(sentences[2])
    revision = correct(member, sentences[0])
    ticked = ticks(member, revision)
    assert offered(member, revision) == {"owl": [4]}
    blind(sentences[0])
    assert offered(member, revision) == {}
    assert mend(member, revision, ticked).status_code == 409
    assert owner.get(f"/api/revisions/{revision}/same-mistake/").status_code == 404

    save(member, sentences[2], state="draft")
    made = mend(member, revision).json()
    assert owner.get(f"/api/corpora/{corpus.pk}/propagations/").json()["count"] == 0
    assert owner.post(f"/api/propagations/{made['id']}/undo/").status_code == 404


def test_ticks_that_were_not_offered_are_refused(owner, sentences, correct, finish):
    revision = correct(owner, sentences[0])
    (tick, _) = ticks(owner, revision)
    other = owner.post("/api/corpora/", {"name": "Other"}).json()["id"]
    finish(owner, f"/api/corpora/{other}/imports/", {"text": "Owls sleep."})
    wrong = [{"change": "1.9"}, {"revision": Revision.objects.latest("pk").pk}, {"revision": sentences[1].current_id}]
    assert [mend(owner, revision, [tick | each]).status_code for each in wrong] == [400, 400, 409]


def test_a_rename_under_a_new_shape_waits_for_that_to_be_undone(owner, sentences, correct, finish, shown):
    rename = {"search": {}, "kind": "concept", "old": "old", "new": "aged"}
    rename = finish(owner, "/api/search/renames/", rename)["result"]["rename"]
    made = mend(owner, correct(owner, sentences[0], "/ hunt", "/ hunt :mode imperative")).json()
    assert finish(owner, f"/api/search/renames/{rename}/undo/")["result"]["left"] == 1
    owner.post(f"/api/propagations/{made['id']}/undo/")
    assert finish(owner, f"/api/search/renames/{rename}/undo/")["result"]["undone"] == 1
    assert shown(owner, sentences[3]) == "(o / old :mod (o2 / owls) :mod (h / hunt))"
