"""Fills a database of the first release, migrates it, and prints what it then holds. Its arguments are three texts."""

import json
import sys

import django
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

RELEASED = [("annotation", "0004_renames"), ("training", "0001_initial"), ("jobs", "0001_initial")]


def store_released_rows(apps, texts):
    def make(model, **fields):
        return apps.get_model(model).objects.create(**fields)

    member, _ = (make("accounts.User", username=name) for name in ("member", "stranger"))
    corpus = make("annotation.Corpus", name="Birds")
    make("annotation.Membership", corpus=corpus, user=member, role="annotator")
    versions = [make("training.ModelVersion", task="parse", engine="neural", number=0)]
    for number, text in enumerate(texts, 1):
        fields = {"corpus": corpus, "position": number, "text": text, "tokens": [], "fingerprint": text}
        sentence = make("annotation.Sentence", **fields)
        for annotator, state in ((None, "suggested"), (member, "done")):
            annotation = make("annotation.Annotation", sentence=sentence, annotator=annotator)
            fields = {"annotation": annotation, "state": state, "origin": "import", "tokens": []}
            revision = make(
                "annotation.Revision", penman="(o / owl)", confidence={"nodes": {"o": 1 / number}}, **fields
            )
            annotation.head = annotation.standing = sentence.current = revision
            annotation.save()
        sentence.save()
        run = make("training.TrainingRun", job=make("jobs.Job", kind="train", state="done"), sentences=1)
        run.corpora.add(corpus)
        run.revisions.add(revision)
        fields = {"task": "parse", "engine": "neural", "number": number, "folder": f"models/{number}", "run": run}
        versions.append(make("training.ModelVersion", parent=versions[-1], activated=number == 2, **fields))


def migrate_and_describe(texts):
    django.setup()
    store_released_rows(MigrationExecutor(connection).migrate(RELEASED).apps, texts)
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())

    from amrweb.accounts.models import User
    from amrweb.versions.models import Activation, ModelVersion
    from amrweb.versions.serving import serving
    from annotation.models import Sentence

    users = User.objects.order_by("pk")
    return {
        "served": [serving("parse", user=user).folder for user in users],
        "open": [[each.number for each in ModelVersion.objects.open_to(user)] for user in users],
        "activated": [each.version.number for each in Activation.objects.all()],
        "seen": [each.seen for each in ModelVersion.objects.order_by("number")],
        "sentences": list(Sentence.objects.values_list("text_key", "usefulness", "current__penman")),
    }


if __name__ == "__main__":
    print(json.dumps(migrate_and_describe(sys.argv[1:])))
