"""A run whose training process is killed, and then its worker. It prints what came of the run.

This is also the settings module of those processes, which gives them its engine.
"""

import json
import multiprocessing
import os
import signal
import time

import django

from amrweb import engines
from amrweb.settings import *  # noqa: F403
from tests.web.engines import ENTRIES, WordGenerator

# pytest imports every module in search of doctests, and must keep the real engines.
if os.environ.get("DJANGO_SETTINGS_MODULE") == __name__:
    engines.ENGINES = (
        engines.EngineEntry("generate", "words", "", f"{__name__}:Steps"),
        *(entry for entry in ENTRIES if entry.task != "generate"),
    )


class Steps(WordGenerator):
    """Each attempt takes one of three steps. The first two then wait to be killed."""

    @classmethod
    def train(cls, training, base=None):
        step = len(list(training.checkpoints.iterdir()))
        (training.checkpoints / f"{step}-{os.getpid()}").touch()
        time.sleep(300 if step < 2 else 0)
        trained = super().train(training, base)
        trained.concepts["steps"] = sorted(path.name[0] for path in training.checkpoints.iterdir())
        return trained


def trainer_at(step):
    from django.conf import settings

    while not (found := list(settings.AMRWEB_HOME.glob(f"checkpoints/*/*/{step}-*"))):
        time.sleep(0.05)
    return int(found[0].name[2:])


def main():
    django.setup()
    from django.core.files.base import ContentFile
    from django.core.management import call_command
    from django.db import connection

    from amrweb.accounts.models import User
    from amrweb.jobs import dispatch, running
    from amrweb.training.starting import start_run
    from amrweb.versions.loading import load_active
    from annotation.imports.starting import start_import
    from annotation.models import Corpus

    call_command("migrate", verbosity=0)
    user, corpus = User.objects.create_superuser("ada"), Corpus.objects.create(name="Birds")
    upload = ContentFile(b"# ::tok Owls\n# ::alignments 0-1|0\n(o / owl)")
    running.run(start_import(user, corpus, upload, ["owls.amr"], {"state": "done"}).pk, "importer")
    job = start_run(user, Corpus.objects.all(), tasks=["generate"], activate=True).job

    def work_twice():
        running.run(job.pk, "doomed")
        running.run(job.pk, "doomed")

    connection.close()
    worker = multiprocessing.get_context("fork").Process(target=work_twice, daemon=True)
    worker.start()
    os.kill(trainer_at(0), signal.SIGKILL)
    trainer_at(1)
    worker.kill()
    worker.join()
    dispatch.retire_worker("doomed", crashed=True)
    running.run(job.pk, "successor")
    job.refresh_from_db()
    version, generator = load_active("generate", user=user)
    print(json.dumps([job.state, job.crashes, version.number, generator.concepts]))


if __name__ == "__main__":
    main()
