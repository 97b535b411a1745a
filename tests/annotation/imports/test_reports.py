"""An import says what it would do, says what it did, and can be undone."""

from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone

from amrweb.jobs.heartbeat import sweep
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim, JobLost
from annotation.models import Revision
from tests.annotation.imports.corpora import amr, concepts, counts, what_counts

OLD = amr("One.=one", "Two.=two")
NEW = amr("One.=first", "Two.=second", "Three.=third")


@pytest.fixture
def confirm(owner, finish):
    return lambda result, **body: finish(owner, f"/api/imports/{result['import']}/confirm/", body)["result"]


def test_it_asks_only_before_it_replaces_and_then_does_what_it_said(upload, report, confirm, owner, corpus):
    assert not upload(OLD, ask=True)["waiting"]
    assert not upload(amr("Else.=else"), ask=True)["waiting"]
    asked = upload(NEW, ask=True)
    assert (asked["waiting"], counts(asked), Revision.objects.count()) == (True, {"added": 1, "updated": 2}, 3)
    replaced = [(each["sentence"]["position"], each["before"], each["after"]) for each in report(asked)["replaced"]]
    assert replaced == [(1, "(x / one)", "(x / first)"), (2, "(x / two)", "(x / second)")]

    done = confirm(asked)
    assert (counts(done), concepts(corpus)) == (counts(asked), ["first", "second", "else", "third"])
    assert owner.post(f"/api/imports/{asked['import']}/confirm/").json()["result"] == done
    assert owner.delete(f"/api/imports/{asked['import']}/").status_code == 409


def test_what_changed_after_the_preview_is_not_replaced(upload, confirm, rename, corpus):
    upload(OLD)
    asked = upload(NEW, preview=True)
    rename("two", "pair")
    assert counts(confirm(asked)) == {"added": 1, "updated": 1, "failed": 1}
    assert concepts(corpus) == ["first", "pair", "third"]


def test_it_asks_before_it_adds_most_of_a_text_again(upload, confirm):
    upload("Owls hunt. Mice hide.")
    asked = upload("Owls hunt. Mice hide. Bats fly.", ask=True)
    assert (asked["waiting"], counts(asked)) == (True, {"added": 3, "repeated": 2})
    assert counts(confirm(asked, match_text=True)) == {"added": 1, "duplicates": 2}


def test_a_preview_keeps_its_file_for_a_day(upload, report, owner, monkeypatch):
    asked = upload(OLD, preview=True)
    name, now = Job.objects.get().upload.name, timezone.now()
    for hours, state, is_kept in [(23, "waiting", True), (25, "expired", False)]:
        monkeypatch.setattr(timezone, "now", lambda hours=hours: now + timedelta(hours=hours))
        sweep()
        assert (report(asked)["state"], default_storage.exists(name)) == (state, is_kept)
    assert owner.post(f"/api/imports/{asked['import']}/confirm/").status_code == 409


def test_a_graph_that_does_not_count_is_not_called_updated(upload, corpus):
    upload(OLD, state="done")
    for _ in range(2):
        result = upload(amr("One.=first", "Two.=two"))
        assert (counts(result), concepts(corpus)) == ({"outranked": 1, "duplicates": 1}, ["one", "two"])
        assert result["problems"][0]["message"] == "The done version of sentence 1 counts, and not this graph"


def test_a_report_can_be_opened_again_until_and_after_it_is_dismissed(upload, report, owner, corpus):
    result = upload(OLD + "# ::snt Oh.\n(b / ", ask=True)
    route = f"/api/corpora/{corpus.pk}/imports/"
    assert [each["names"] for each in owner.get(route, {"unread": True}).json()["results"]] == [["file1"]]
    owner.patch(f"/api/imports/{result['import']}/", {"dismissed": True})
    assert (owner.get(route, {"unread": True}).json()["count"], owner.get(route).json()["count"]) == (0, 1)
    assert report(result)["problems"] == result["problems"] != []


def test_a_cancelled_import_says_what_it_stored_and_can_be_undone(upload, owner, corpus, undo, monkeypatch):
    def stop_at_the_second_batch(claim, stage, progress):
        if claim.job.kind == "import" and corpus.sentences.exists():
            raise JobLost

    monkeypatch.setattr(Claim, "report", stop_at_the_second_batch)
    owner.post(f"/api/jobs/{upload(amr(*(f'Room {number}.=room' for number in range(130))))['id']}/cancel/")
    (shown,) = owner.get(f"/api/corpora/{corpus.pk}/imports/").json()["results"]
    assert (shown["state"], counts(shown["counts"])) == ("cancelled", {"added": 100})
    assert (undo({"import": shown["id"]})["removed"], corpus.sentences.count()) == (100, 0)


@pytest.mark.parametrize("first", ["suggested", "done"])
@pytest.mark.parametrize("second", ["suggested", "done"])
def test_undoing_leaves_the_corpus_as_it_was(upload, undo, report, owner, member, corpus, save, first, second):
    upload("Owls hunt.\n???", split=False)
    earlier = upload(OLD, state=first)
    save(member, corpus.sentences.last(), penman="(m / mine)", alignments=[])
    before = what_counts(corpus)
    result = upload("# ::note new\n" + NEW + amr("Owls hunt.=owl", "???=what"), state=second)
    assert what_counts(corpus) != before
    assert (undo(result)["left"], report(result)["state"], what_counts(corpus)) == (0, "undone", before)
    assert owner.post(f"/api/imports/{result['import']}/undo/").json()["result"]["removed"] == 1
    assert (undo(earlier)["removed"], concepts(corpus)) == (1, ["owls", None, "mine"])
    connection.check_constraints()


def test_undoing_keeps_later_work_and_can_be_tried_again(upload, undo, report, member, corpus, save):
    first = upload(amr("One.=one", "Two.=two", "Three.=three", "Four.=four"))
    one, two, _, _ = corpus.sentences.all()
    save(member, one, state="draft")
    member.post(f"/api/sentences/{two.pk}/comments/", {"text": "Why?"})
    second = upload(amr("Three.=third"))
    assert (undo(first)["removed"], concepts(corpus)) == (1, ["one", "two", "third"])
    shown = report(first)
    assert [each["message"].split()[2] for each in shown["left"]] == ["worked", "commented", "import"]
    assert (shown["state"], shown["undoable"]) == ("done", True)
    undo(second)
    assert (undo(first)["removed"], concepts(corpus)) == (2, ["one", "two"])


def test_undoing_takes_the_scores_of_an_annotation_with_it(upload, undo, owner, member, corpus, save, finish):
    upload(OLD)
    save(member, corpus.sentences.first())
    result = upload(NEW, state="done")
    assert finish(owner, f"/api/corpora/{corpus.pk}/agreement/")["result"]["compared"] == 1
    assert undo(result)["restored"] == 2
    connection.check_constraints()


def test_blind_work_takes_no_part_in_a_report(upload, owner, member, corpus, save):
    upload(OLD)
    owner.post(f"/api/corpora/{corpus.pk}/assignments/", {"annotators": ["owner", "member"], "overlap": 2})
    save(member, corpus.sentences.first(), penman="(x / secret)", alignments=[])
    assert counts(upload(amr("One.=secret"), preview=True)) == counts(upload(amr("One.=guess"), preview=True))
