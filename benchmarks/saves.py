"""What an import, a save and opening a sentence cost in queries and in CPU time, on SQLite and with no server.

    python -m benchmarks.saves

An import is set beside aligning its graphs, and a request beside the emptiest request, ``GET /api/me/``.
"""

import os
import statistics
import tempfile
import time
from collections.abc import Callable

import django

from amrcore.align import CombinedAligner
from amrcore.formats import write
from benchmarks._annotator import gold_records

SAVED_SENTENCES = 60


def cost(work: Callable[[], object]) -> tuple[float, int]:
    """CPU seconds, and statements sent to the database."""
    from django.db import connection

    statements = []
    with connection.execute_wrapper(lambda execute, *call: statements.append(None) or execute(*call)):
        started = time.process_time()
        work()
        return time.process_time() - started, len(statements)


def measure_import(client) -> int:
    from amrweb.jobs import running
    from amrweb.jobs.models import Job

    def import_into(name: str, records: list) -> tuple[int, float, int]:
        corpus = client.post("/api/corpora/", {"name": name}).json()["id"]
        job = client.post(f"/api/corpora/{corpus}/imports/", {"text": "".join(write(records)), "state": "suggested"})
        return corpus, *cost(lambda: running.run(job.json()["id"], "benchmark"))

    # Other sentences for each step, so that neither finds the other's words cached.
    records = gold_records("train/little-prince")
    import_into("Warming up", gold_records("dev/dialogue")[:20])
    corpus, seconds, statements = import_into("Imported", records[::2])
    aligner = CombinedAligner.load()
    aligning, _ = cost(lambda: aligner.run(records[1::2]))
    count = len(records[::2])
    print(f"Import: {1000 * seconds / count:.2f} ms and {statements / count:.2f} queries a sentence,", end=" ")
    print(f"{seconds / aligning:.1f} times the aligner alone")
    for job in Job.objects.filter(kind="index", state="queued"):
        seconds, _ = cost(lambda job=job: running.run(job.pk, "benchmark"))
        print(f"Finding the warnings afterwards: {1000 * seconds / count:.2f} ms a sentence")
    return corpus


def measure_requests(client, corpus: int) -> None:
    costs: dict[str, list[tuple[float, int]]] = {}

    def ask(kind: str, route: str, body: dict | None = None) -> dict:
        answers = []
        request = client.get if body is None else client.post
        costs.setdefault(kind, []).append(cost(lambda: answers.append(request(f"/api/{route}", body))))
        assert answers[0].status_code < 300, answers[0].json()
        return answers[0].json()

    for _ in range(SAVED_SENTENCES):
        ask("The emptiest request", "me/")
        sentence = ask("The queue's next sentence", f"corpora/{corpus}/next/", {})["sentence"]
        shown = ask("Opening a sentence", f"sentences/{sentence}/")
        for kind, state in (("A first draft", "draft"), ("A later draft", "draft"), ("Marking it done", "done")):
            base, view = shown["revision"]["id"], shown["revision"]["view"]
            body = {"base": base, "penman": f"{view['penman'][:-1]} :quant {base})", "state": state}
            body |= {name: view[name] for name in ("alignments", "tokens", "marks")}
            shown = ask(kind, f"sentences/{sentence}/revisions/", body)
    emptiest = statistics.mean(seconds for seconds, _ in costs["The emptiest request"][1:])
    for kind, found in costs.items():
        seconds, statements = statistics.mean(each[0] for each in found[1:]), max(each[1] for each in found[1:])
        print(f"{kind}: {1000 * seconds:.1f} ms, {seconds / emptiest:.1f} times the emptiest, {statements} queries")


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"AMRWEB_HOME": home, "DJANGO_SETTINGS_MODULE": "amrweb.settings", "DATABASE_URL": ""}
        os.environ |= {"CELERY_BROKER_URL": "", "AMRWEB_STORAGE": "", "AMRWEB_ALLOWED_HOSTS": "testserver"}
        django.setup()
        from django.core.management import call_command
        from rest_framework.test import APIClient

        from amrweb.accounts.models import User

        call_command("migrate", verbosity=0)
        client = APIClient()
        client.force_login(User.objects.create_user("annotator"))
        measure_requests(client, measure_import(client))


if __name__ == "__main__":
    main()
