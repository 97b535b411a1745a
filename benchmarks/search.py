"""Time searches through the API at 10,000 and at 100,000 sentences, on SQLite.

    python benchmarks/search.py FILE

The first 1,000 graphs of FILE are saved and indexed as usual, and their rows are then copied to fill the corpus.
"""

import os
import statistics
import sys
import tempfile
import time
from itertools import islice

import django

SAMPLE = 1000
SIZES = (10_000, 100_000)
RUNS = 5
SEARCHES = {
    "a rare concept": {"concept": "want-01"},
    "a common concept": {"concept": "person"},
    "a wildcard": {"concept": "*-entity"},
    "a role in most graphs": {"role": ":ARG1"},
    "words": {"q": "police"},
    "a warning": {"warning": "unknown-frame"},
    "a pattern": {"pattern": "(x / want-01 :ARG0 (y / *) :ARG1 (z / * :ARG0 y))"},
}


def add_sample(path: str) -> None:
    from django.db import transaction

    from amrcore.formats import read_file
    from amrcore.record import Record
    from annotation import saving
    from annotation.models import Corpus, Origin, Revision, State

    corpus = Corpus.objects.create(name="Benchmark")
    records = list(islice((item for item in read_file(path) if isinstance(item, Record) and item.sentence), SAMPLE))
    if len(records) < SAMPLE:
        sys.exit(f"{path} has fewer than {SAMPLE:,} graphs with sentences")
    arrivals = saving.Arrivals(corpus)
    with transaction.atomic():
        sentences = saving.add_sentences(corpus, [arrivals.sentence(each.require_sentence(), {}) for each in records])
        for sentence, record in zip(sentences, records, strict=True):
            saving.append(sentence, None, record, Revision(origin=Origin.IMPORT, state=State.SUGGESTED))


def copy_sample(offset: int) -> None:
    """The sample's sentences, annotations and revisions are all numbered from 1, so one offset moves every link."""
    from django.db import connection

    from annotation.models import Annotation, Revision, Sentence
    from annotation.search.models import IndexEntry, Posting

    numbered = (Sentence, Annotation, Revision)
    for model in (*numbered, IndexEntry, Posting):
        values = {}
        for field in model._meta.concrete_fields:
            if field.related_model in numbered or field.name == "position" or (field.primary_key and model in numbered):
                values[field.column] = f"{field.column} + {offset}"
            elif not field.primary_key:
                values[field.column] = f"fingerprint || '/{offset}'" if field.name == "fingerprint" else field.column
        table, key = model._meta.db_table, "id" if model in numbered else "annotation_id"
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {table} ({', '.join(values)}) "
                f"SELECT {', '.join(values.values())} FROM {table} WHERE {key} <= {SAMPLE}"
            )


def main(path: str) -> None:
    from django.core.management import call_command
    from django.db import connection, transaction
    from django.test import Client

    from amrweb.accounts.models import User
    from annotation.models import Corpus, Role, Sentence

    call_command("migrate", verbosity=0)
    add_sample(path)
    client, user = Client(SERVER_NAME="localhost"), User.objects.create_user("benchmark")
    Corpus.objects.get().memberships.create(user=user, role=Role.ANNOTATOR)
    client.force_login(user)
    for size in SIZES:
        connection.cursor().execute("PRAGMA cache_size = -800000")
        with transaction.atomic():
            for offset in range(Sentence.objects.count(), size, SAMPLE):
                copy_sample(offset)
        connection.close()  # the searches get the usual cache
        print(f"{size:,} sentences")
        for name, query in SEARCHES.items():
            times = []
            for _ in range(RUNS):
                started = time.process_time()
                answer = client.get("/api/search/", {**query, "page_size": 25}).json()
                times.append(time.process_time() - started)
            print(f"  {name:24}{answer['count']:8,} found {1000 * statistics.median(times):6.0f} ms", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(AMRWEB_HOME=home, DJANGO_SETTINGS_MODULE="amrweb.settings")
        django.setup()
        main(sys.argv[1])
