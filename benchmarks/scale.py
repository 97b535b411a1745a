"""A corpus of 10,000 sentences beside one of 100,000, on SQLite: import, export, lists, the queue and search.

    python -m benchmarks.scale [SIZE…]

The sentences are The Little Prince's training graphs, aligned, over and over under new ids. Import, export and the
requests each run in a fresh process, whose peak memory is theirs alone. Times are CPU time.
"""

import multiprocessing
import os
import resource
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

import django

from amrcore.align import CombinedAligner
from amrcore.formats import write
from benchmarks._annotator import gold_records

SIZES = (10_000, 100_000)
RUNS = 20
REQUESTS = {
    "the corpora": "/api/corpora/",
    "the sentences, first page": "/api/corpora/1/sentences/",
    "the sentences, last page": "/api/corpora/1/sentences/?page={last_page}",
    "the sentences, most useful first": "/api/corpora/1/sentences/?order=usefulness",
    "a sentence": "/api/sentences/500/",
    "the queue": "/api/corpora/1/next/",
    "search: a concept": "/api/search/?concept=want-01",
    "search: a common concept": "/api/search/?concept=i",
    "search: a wildcard": "/api/search/?concept=*-quantity",
    "search: a role in most graphs": "/api/search/?role=:ARG1",
    "search: words": "/api/search/?q=sheep",
    "search: a pattern": "/api/search/?pattern=(x / want-01 :ARG0 (y / *) :ARG1 (z / * :ARG0 y))",
}


def write_corpus(path: Path, size: int) -> None:
    records = CombinedAligner.load().run(gold_records("train/little-prince"))
    with path.open("w", encoding="utf-8") as file:
        for number, record in enumerate(islice(cycle(records), size)):
            file.writelines(write([replace(record, metadata={"id": str(number)})]))


def logged_in():
    from django.test import Client

    from amrweb.accounts.models import User

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get_or_create(username="benchmark")[0])
    return client


def report(name: str, started: float, size: int) -> None:
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"  {name:36}{size / (time.process_time() - started):6.0f} a second, {megabytes:.0f} MB", flush=True)


def import_corpus(path: Path, size: int) -> None:
    from django.core.files import File
    from django.core.management import call_command

    from amrweb.jobs import running
    from annotation.imports.starting import start_import
    from annotation.models import Corpus

    call_command("migrate", verbosity=0)
    logged_in().post("/api/corpora/", {"name": "Benchmark"}, content_type="application/json")
    corpus, started = Corpus.objects.get(), time.process_time()
    with path.open("rb") as file:
        job = start_import(None, corpus, File(file), [], {"state": "suggested", "engine": None})
    running.run(str(job.pk), "benchmark")
    if corpus.sentences.count() != size:
        sys.exit("The import is incomplete")
    report("import", started, size)


def export_corpus(path: Path, size: int) -> None:
    response, started = logged_in().get("/api/corpora/1/export/?format=penman"), time.process_time()
    report("export", started, sum(chunk.count(b"# ::id ") for chunk in response.streaming_content))


def time_requests(path: Path, size: int) -> None:
    client = logged_in()
    for name, route in REQUESTS.items():
        times, send = [], client.post if route.endswith("next/") else client.get
        for _ in range(RUNS + 1):
            started = time.process_time()
            response = send(route.format(last_page=size // 50), content_type="application/json")
            times.append(time.process_time() - started)
            if response.status_code != 200:
                sys.exit(f"{route}: {response.content!r}")
        slow = statistics.quantiles(times[1:], n=20, method="inclusive")[-1]  # the first imports the views
        print(f"  {name:36}{1000 * slow:6.0f} ms at the 95th percentile", flush=True)


def with_django(step, *arguments) -> None:
    django.setup()
    step(*arguments)


def main(sizes: list[int]) -> None:
    for name in ("DATABASE_URL", "CELERY_BROKER_URL", "AMRWEB_STORAGE"):
        os.environ.pop(name, None)
    for size in sizes:
        print(f"{size:,} sentences", flush=True)
        with tempfile.TemporaryDirectory() as home:
            os.environ.update(AMRWEB_HOME=home, DJANGO_SETTINGS_MODULE="amrweb.settings")
            for step in (write_corpus, import_corpus, export_corpus, time_requests):
                arguments = step, Path(home, "corpus.amr"), size
                process = multiprocessing.get_context("spawn").Process(target=with_django, args=arguments)
                process.start()
                process.join()
                if process.exitcode:
                    sys.exit(1)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or list(SIZES))
