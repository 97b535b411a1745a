"""The site with the tiny engines of tests/web, and a worker in a thread. It starts in a moment, and trains in less.

Jobs wait while the file `paused` is in its home.
"""

import os
import threading
import time
from dataclasses import replace
from pathlib import Path

import django
from waitress import create_server

from amrcore.tracing import Step, Trace, Tracer
from amrweb import engines
from generation.tense import Tensed
from tests.web.engines import ENTRIES, WordGenerator, WordParser


class SteppingParser(WordParser, Tracer):
    name = "stepping"

    def trace(self, sentence):
        record = self._run_one(sentence)
        nodes = tuple(node.id for node in record.graph.nodes)
        steps = Step("Start", "", None, (), 0), Step("Shift", "all", None, (), 1, nodes, tuple(record.graph.edges))
        return Trace(record, steps)


class TenselessGenerator(WordGenerator, Tensed):
    """It takes any tense as met, which saves loading the English tools that would change it."""

    def in_tense(self, tense):
        return self


def work(paused):
    from amrweb.jobs import running
    from amrweb.jobs.models import Job

    while True:
        queued = Job.objects.filter(state="queued").order_by("created_at").first()
        if queued and not paused.exists():
            running.run(queued.pk, "tiny")
        else:
            time.sleep(0.1)


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "amrweb.settings"
    stepping = engines.EngineEntry("parse", "stepping", "The same, in steps", "__main__:SteppingParser")
    parser, generator, aligner = ENTRIES
    engines.ENGINES = (parser, stepping, replace(generator, location="__main__:TenselessGenerator"), aligner)
    django.setup()

    from django.conf import settings
    from django.core.management import call_command

    from amrweb.accounts.setup import setup_token
    from amrweb.jobs import dispatch, heartbeat
    from amrweb.wsgi import application

    settings.AMRWEB_ISOLATE_JOBS = False
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    dispatch._send = lambda job: True
    call_command("migrate", verbosity=0)
    heartbeat.start_heartbeat("tiny", ["short", "long"])
    threading.Thread(target=work, args=[Path(settings.AMRWEB_HOME, "paused")], daemon=True).start()
    server = create_server(application, host="127.0.0.1", port=0, threads=8)
    print(f"http://127.0.0.1:{server.effective_port}/setup/{setup_token()}/", flush=True)
    server.run()


if __name__ == "__main__":
    main()
