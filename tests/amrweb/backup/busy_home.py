"""Fills a home, and backs it up to the file in its argument while another connection writes."""

import sys
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import django
from django.core.management import call_command

from amrweb.cli import main

# Model-labelled.
GRAPHS = "".join(
    f'# ::tok {name} sleeps 🙂\n# ::alignments 1-2|0\n(s / sleep-01 :ARG0 (n / name :op1 "{name}"))\n\n'
    for name in ("Zoë", "O'Neil", "100%s")
)


def fill():
    from rest_framework.test import APIClient

    from amrweb.accounts.models import ApiToken, User
    from amrweb.jobs import heartbeat, running
    from amrweb.versions.models import Activation, LearntTexts, ModelVersion
    from annotation.models import Sentence
    from annotation.team.models import Invitation, Look, Withdrawal

    user = User.objects.create_superuser("ada")
    User.objects.create_user("gone").delete()
    client = APIClient(HTTP_HOST="localhost", HTTP_AUTHORIZATION=f"Bearer {ApiToken.issue(user, 'script')[1]}")
    corpus = client.post("/api/corpora/", {"name": "Sleepers"}).json()["id"]
    job = client.post(f"/api/corpora/{corpus}/imports/", {"text": GRAPHS, "state": "done"}).json()["id"]
    running.run(job, "worker")
    Sentence.objects.first().comments.create(author=user, text="Two\nlines")
    for model in (Look, Withdrawal):
        model.objects.create(sentence=Sentence.objects.first(), user=user)
    client.post(f"/api/corpora/{corpus}/invitations/")
    client.post(f"/api/corpora/{corpus}/proposals/", {"name": "doze-20"})
    client.put(f"/api/corpora/{corpus}/guidelines/", {"text": "Two\nlines", "base": None}, format="json")
    client.put(f"/api/corpora/{corpus}/scheme/", {"text": 'concepts = ["zzz"]', "base": None}, format="json")
    Invitation.objects.get().barred.add(user)
    fields = {"task": "parse", "engine": "neural", "number": 1, "folder": "models/parse-neural-1", "seconds": 0.1}
    version = ModelVersion.objects.create(**fields)
    LearntTexts.objects.create(version=version, keys=["0123456789abcdef"])
    Activation.objects.create(version=version, step=uuid4())
    heartbeat.beat("worker", ["long"])
    return client


def back_up_while_writing(client):
    from django.db import connection

    from amrweb.backup import tables

    def write():
        assert client.post("/api/corpora/", {"name": "Added meanwhile"}).status_code == 201
        connection.close()

    def write_then_dump(*arguments, dump=tables.dump):
        with ThreadPoolExecutor() as other_connection:
            other_connection.submit(write).result()
        dump(*arguments)

    tables.dump = write_then_dump
    main(["backup", sys.argv[1]])


if __name__ == "__main__":
    django.setup()
    call_command("migrate", verbosity=0)
    back_up_while_writing(fill())
