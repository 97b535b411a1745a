import pytest

from amrweb.training.starting import training_sentences
from annotation.models import Corpus, Revision


def test_each_save_is_a_revision_and_the_old_ones_stay(member, viewer, sentences, save):
    suggestion = viewer.get(f"/api/sentences/{sentences[0].pk}/").json()["revision"]
    saved = save(member, sentences[0], penman="(o / owl)", alignments=[{"tokens": [0], "nodes": ["o"]}]).json()
    assert (saved["state"], saved["revision"]["base"]) == ("done", suggestion["id"])
    history = viewer.get(f"/api/sentences/{sentences[0].pk}/revisions/").json()
    assert [(each["origin"], each["author"]) for each in history] == [("editor", "member"), ("model", None)]
    assert viewer.get(f"/api/revisions/{suggestion['id']}/").json() == suggestion


@pytest.mark.parametrize("opened_empty", [False, True])
def test_a_stale_write_changes_nothing_and_can_be_repeated(member, sentences, save, opened_empty):
    first = save(member, sentences[0]).json()["revision"]
    late = {"penman": "(l / late)", "alignments": []}
    stale = save(member, sentences[0], base=None if opened_empty else first["base"], **late)
    assert (stale.status_code, stale.json()["code"], stale.json()["current"]["revision"]) == (409, "stale", first)
    assert save(member, sentences[0], base=first["id"], **late).status_code == 201


def test_annotators_keep_their_own_annotations(owner, member, viewer, sentences, save):
    base = sentences[0].current_id
    save(member, sentences[0], penman="(m / members)", alignments=[])
    save(owner, sentences[0], base=base, penman="(o / owners)", alignments=[], state="draft")
    shown = [client.get(f"/api/sentences/{sentences[0].pk}/").json() for client in (owner, member, viewer)]
    assert [each["revision"]["annotator"] for each in shown] == ["owner", "member", "member"]
    assert {each["state"] for each in shown} == {"done"}


def test_work_is_not_saved_as_that_of_whoever_signed_in_since(owner, member, sentences, save):
    refusal = save(owner, sentences[0], user=member.user.pk)
    assert (refusal.status_code, "signed in as owner" in refusal.json()["message"]) == (409, True)
    assert Revision.objects.count() == 3
    assert save(member, sentences[0], user=member.user.pk).status_code == 201


def test_only_a_reviewer_saves_as_reviewed(owner, member, sentences, save):
    assert save(member, sentences[0], state="reviewed").status_code == 403
    save(owner, sentences[0], state="reviewed")
    assert save(member, sentences[0]).json()["state"] == "reviewed"


def test_a_sentence_without_a_graph_can_be_annotated(member, corpus, import_text):
    import_text("???")
    route = f"/api/sentences/{corpus.sentences.get().pk}/"
    assert member.get(route).json()["revision"] is None
    saved = member.post(route + "revisions/", {"base": None, "penman": "(a / amr-unknown)", "alignments": []}).json()
    assert (saved["state"], saved["error"]) == ("done", "")


def test_new_tokens_belong_to_the_revision(member, sentences, save):
    tokens = [{"text": "Owls hunt", "start": 0, "end": 9}]
    save(member, sentences[0], tokens=tokens, alignments=[])
    assert save(member, sentences[0]).json()["revision"]["view"]["tokens"] == tokens


@pytest.mark.parametrize(
    "change",
    [
        {"penman": "(o / owl"},
        {"alignments": [{"tokens": [0], "nodes": ["z"]}]},
        {"state": "suggested"},
        {"base": 10**6},
    ],
)
def test_a_bad_save_stores_nothing(member, sentences, save, change):
    assert save(member, sentences[0], **change).status_code == 400
    assert Revision.objects.count() == 3


def test_a_draft_withdraws_done_work_only_if_it_says_so(member, corpus, sentences, save):
    def trained_on():
        return [sentence.current.penman for sentence in training_sentences(Corpus.objects.all())]

    save(member, sentences[0], penman="(f / finished)", alignments=[])
    shown = save(member, sentences[0], penman="(h / half)", state="draft").json()
    assert (shown["state"], shown["standing"], shown["revision"]["state"]) == ("done", "done", "draft")
    assert trained_on() == ["(f / finished)"]
    save(member, sentences[0])
    assert trained_on() == ["(h / half)"]
    assert save(member, sentences[0], state="draft", reopen=True).json()["state"] == "draft"
    assert trained_on() == []
