"""The steps that mend version 1's rows, on rows as it left them. tests/released runs them on a whole home."""

from importlib import import_module

import pytest
from django.apps import apps

from amrweb.accounts.models import User
from annotation.models import Annotation, Assignment
from annotation.team.models import Look


@pytest.fixture
def migrate():
    def migrate():
        Look.objects.all().delete()
        for step in import_module("annotation.team.migrations.0003_mend_teams").Migration.operations:
            step.code(apps, None)

    return migrate


def test_agreement_is_mended(owner, ann, bo, corpus, route, import_text, assign, write, finish, migrate):
    import_text("Owls hunt. " * 4)
    skipped, borrowed, adjudicated, reviewed = corpus.sentences.all()
    write(ann, borrowed)
    write(bo, borrowed, state="draft")
    assign(ann, bo, overlap=2, last=3)
    assign(ann, owner, overlap=2, first=4)
    for sentence in (skipped, adjudicated, reviewed):
        write(ann, sentence)
    write(bo, skipped, state="skipped")
    for sentence in (skipped, borrowed, adjudicated):
        write(bo, sentence)
    for sentence, state in ((adjudicated, "done"), (reviewed, "reviewed")):
        revision = write(owner, sentence, state=state)["revision"]["id"]
        sentence.annotations.filter(annotator=owner.user).update(submitted=revision, sealed=state == "reviewed")
    Annotation.objects.filter(annotator=bo.user).update(sealed=True)
    skipped.annotations.filter(annotator=bo.user).update(submitted=None)

    migrate()
    finish(owner, route + "agreement/")
    pairs = owner.get(route + "agreement/").json()["pairs"]
    assert [(pair["annotators"], pair["sentences"], pair["blind"]) for pair in pairs] == [(["ann", "bo"], 3, 1)]


def test_what_leavers_held_is_released(owner, ann, bo, join, corpus, sentences, route, assign, write, migrate):
    maker, gone = join("max", "manager"), join("gone")
    keys = [client.post(route + "invitations/").json()["key"] for client in (owner, maker)]
    write(gone, sentences[2])
    assign(ann, bo, maker, overlap=3, count=1)
    for client in (ann, bo):
        write(client, sentences[0])
    User.objects.filter(username="max").update(is_active=False)
    corpus.memberships.filter(user=gone.user).delete()

    migrate()
    User.objects.update(is_active=True)
    assert (Assignment.objects.count(), corpus.sentences.filter(blind=True).count()) == (2, 0)
    assert Annotation.objects.filter(sealed=True).count() == 2
    assert [gone.post("/api/join/", {"key": key}).status_code for key in keys] == [400, 400]
    assert corpus.invitations.count() == 1
