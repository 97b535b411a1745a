import pytest

from amrweb.training.starting import training_sentences
from annotation.models import Corpus, Revision

RENAMES = "/api/search/renames/"
BOY_TO_LAD = {"search": {}, "kind": "concept", "old": "boy", "new": "lad"}


@pytest.fixture
def rename(finish):
    return lambda client, **changes: finish(client, RENAMES, BOY_TO_LAD | changes)["result"]


@pytest.fixture
def undo(finish):
    return lambda client, result: finish(client, f"{RENAMES}{result['rename']}/undo/")["result"]


def current(sentence):
    sentence.refresh_from_db()
    return sentence.current


def flat(sentence):
    return " ".join(current(sentence).penman.split())


def test_preview_rename_and_undo(found, owner, rename, undo, search):
    before = [current(sentence).record() for sentence in found.values()]
    preview = owner.post(f"{RENAMES}preview/", BOY_TO_LAD).json()
    assert [each["after"] for each in preview["results"]] == [
        each["before"].replace("boy", "lad") for each in preview["results"]
    ]
    assert (preview["count"], Revision.objects.count()) == (2, 3)

    result = rename(owner, as_of=preview["as_of"])
    assert (result["renamed"], list(search(owner, concept="lad")), search(owner, concept="boy")) == (
        2,
        ["boy", "zoe"],
        {},
    )
    revision = current(found["boy"])
    assert (revision.state, revision.origin, revision.author) == ("suggested", "rename", owner.user)
    assert revision.record().alignments == before[0].alignments
    assert not training_sentences(Corpus.objects.all(), include_drafts=True).exists()

    assert undo(owner, result)["undone"] == 2
    assert [current(sentence).record() for sentence in found.values()] == before
    assert Revision.objects.count() == 7
    assert owner.post(f"{RENAMES}{result['rename']}/undo/").status_code == 409


def test_a_pattern_confines_the_rename_to_its_matches(found, owner, rename):
    role = {"kind": "role", "old": "arg0", "new": "arg2", "search": {"pattern": "(x / go-02 :ARG0 *)"}}
    rename(owner, **role)
    assert flat(found["boy"]) == "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG2 b))"
    role["search"] = {"pattern": "(x / go-02)"}
    assert owner.post(RENAMES, role).status_code == 409
    assert rename(owner, **role, everywhere=True)["renamed"] == 1
    assert ":ARG0" not in flat(found["boy"])


def test_an_annotator_renames_only_their_own_work(found, owner, member, viewer, corpus, save, rename):
    save(member, found["boy"])
    save(owner, found["boy"])
    preview = member.post(f"{RENAMES}preview/", BOY_TO_LAD).json()
    assert ([each["annotator"] for each in preview["results"]], preview["forbidden"]) == (["member"], 2)
    result = rename(member)
    assert (found["boy"].head_of(member.user).state, result["renamed"]) == ("done", 1)
    # The owner's was the one exported, and still is.
    assert (current(found["boy"]).author, "lad" in flat(found["boy"])) == (owner.user, False)
    assert viewer.post(RENAMES, BOY_TO_LAD).status_code == 409
    assert viewer.post(RENAMES, BOY_TO_LAD | {"search": {"corpus": corpus.pk}}).status_code == 403
    assert [client.get(RENAMES).json()["count"] for client in (owner, member, viewer)] == [1, 1, 0]


def test_strangers_and_the_blind_learn_nothing(overlap, member, stranger, rename):
    result = rename(overlap, old="lad", new="youth")
    for client in (member, stranger):
        preview = client.post(f"{RENAMES}preview/", BOY_TO_LAD | {"old": "youth"}).json()
        assert (preview["count"], preview["forbidden"]) == (0, 0)
        assert client.get(f"{RENAMES}{result['rename']}/").status_code == 404
        assert client.post(f"{RENAMES}{result['rename']}/undo/").status_code == 404


def test_an_edit_after_the_preview_or_the_request_is_kept(found, owner, member, save, work):
    save(member, found["boy"]), save(member, found["zoe"])
    as_of = owner.post(f"{RENAMES}preview/", BOY_TO_LAD).json()["as_of"]
    save(member, found["boy"], penman="(b / boy :mod (f / first))", alignments=[])
    job = owner.post(RENAMES, BOY_TO_LAD | {"as_of": as_of})
    assert owner.post(f"{RENAMES}{owner.get(RENAMES).json()['results'][0]['id']}/undo/").status_code == 409
    save(member, found["zoe"], penman="(b / boy :mod (s / second))", alignments=[])
    work()
    result = owner.get(job["Location"]).json()["result"]
    assert (result["total"], result["renamed"], result["left"]) == (1, 0, 1)
    assert not Revision.objects.filter(origin="rename").exists()
    (problem,) = owner.get(f"{RENAMES}{result['rename']}/").json()["problems"]
    assert (problem["sentence"]["identifier"], "edited since" in problem["problem"]) == ("zoe", True)


def test_a_draft_over_done_work_is_kept_and_so_is_an_excluded_graph(found, owner, save, rename):
    save(owner, found["boy"])
    draft = save(owner, found["boy"], penman="(b / boy)", alignments=[], state="draft").json()["revision"]["id"]
    result = rename(owner, exclude=[current(found["zoe"]).pk])
    assert (result["total"], result["left"], found["boy"].head_of(owner.user).pk) == (1, 1, draft)


def test_undo_keeps_a_later_edit_and_goes_back_through_later_renames(found, owner, save, rename, undo):
    save(owner, found["boy"]), save(owner, found["zoe"])
    first = rename(owner)
    undo(owner, rename(owner, old="lad", new="youth"))
    save(owner, found["zoe"], penman="(l / lad :quant 3)", alignments=[])
    result = undo(owner, first)
    assert (result["undone"], result["left"]) == (1, 1)
    assert ("(b / boy)" in flat(found["boy"]), flat(found["zoe"])) == (True, "(l / lad :quant 3)")


def test_another_graph_replaces_done_work_only_once_its_rename_is_undone(import_text, owner, rename, undo, corpus):
    import_text("# ::snt boy\n(b / boy)", state="done")
    renamed = rename(owner)
    assert "undo the rename" in import_text("# ::snt boy\n(k / kid)", state="done")["result"]["problems"][0]["message"]
    assert flat(corpus.sentences.get()) == "(b / lad)"
    undo(owner, renamed)
    assert import_text("# ::snt boy\n(k / kid)", state="done")["result"]["updated"] == 1
    assert flat(corpus.sentences.get()) == "(k / kid)"


LATER = [
    {"old": "want-01", "new": "wish-01"},
    {"kind": "role", "old": ":ARG1", "new": ":ARG2-of"},
    {"kind": "role", "old": ":ARG0", "new": ":ARG3-of"},
]


@pytest.mark.parametrize(("first", "second"), [({}, LATER[0]), (LATER[1], {}), (LATER[2], LATER[1])])
def test_a_rename_is_undone_beneath_a_later_one(found, owner, rename, undo, first, second):
    before = current(found["boy"]).record()
    later = rename(owner, **second)
    only_second = current(found["boy"]).record()
    undo(owner, later)

    earlier, later = rename(owner, **first), rename(owner, **second)
    assert undo(owner, earlier)["left"] == 0
    assert current(found["boy"]).record() == only_second
    assert undo(owner, later)["left"] == 0
    assert current(found["boy"]).record() == before


def test_a_rename_that_cannot_be_undone_yet_stays_available(found, owner, rename, undo):
    first, second = rename(owner), rename(owner, old="lad", new="youth")
    assert (undo(owner, first)["undone"], "youth" in flat(found["boy"])) == (0, True)
    shown = owner.get(f"{RENAMES}{first['rename']}/").json()
    assert (shown["undone_at"], "undo that first" in shown["problems"][0]["problem"]) == (None, True)
    undo(owner, second)
    assert (undo(owner, first)["undone"], "(b / boy)" in flat(found["boy"])) == (2, True)
    shown = owner.get(f"{RENAMES}{first['rename']}/").json()
    assert (shown["undone_at"] is None, shown["problems"]) == (False, [])


def test_a_rename_that_is_sent_twice_is_made_once(found, owner):
    assert owner.post(RENAMES, BOY_TO_LAD).json()["id"] == owner.post(RENAMES, BOY_TO_LAD).json()["id"]


def test_what_was_renamed_can_be_deleted(found, owner, corpus, rename, undo):
    undo(owner, rename(owner))
    assert owner.delete(f"/api/sentences/{found['boy'].pk}/").status_code == 204
    assert owner.get(RENAMES).json()["results"][0]["counts"]["total"] == 1
    owner.delete(f"/api/corpora/{corpus.pk}/")
    assert owner.get(RENAMES).json()["count"] == 0
