"""Twenty annotators edit while a corpus is parsed and the parser retrains, on SQLite and on PostgreSQL with Redis.

    python -m benchmarks.load

Each takes a sentence from the queue, opens it, saves two drafts and marks it done, a second or so apart. Afterwards
every acknowledged save is read back. The exit status is 1 after any error or lost write.
"""

import random
import statistics
import sys
import tempfile
import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from amrcore.formats import write
from benchmarks._annotator import gold_records
from tests.cluster.processes import Client, Machine
from tests.cluster.services import PostgreSQL, Redis, free_port

ANNOTATORS = 20
PAUSE_SECONDS = 2


@dataclass
class Tally:
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)
    saved: dict[int, str] = field(default_factory=dict)

    def ask(self, kind: str, client: Client, route: str, body: dict | None = None) -> dict | None:
        started = time.monotonic()
        status, answer = client.ask(route, body)
        self.seconds[kind].append(time.monotonic() - started)
        if status < 300:
            return answer
        self.errors.append(f"{route}: {status} {answer}")
        return None


def annotate(client: Client, corpus: int, tally: Tally, stopping: threading.Event) -> None:
    while not stopping.is_set():
        turn = tally.ask("next", client, f"corpora/{corpus}/next/", {})
        route = f"sentences/{turn and turn['sentence']}/"
        shown = tally.ask("open", client, route)
        for state in ("draft", "draft", "done"):
            stopping.wait(random.uniform(0, PAUSE_SECONDS))
            if not shown:
                return
            base, view = shown["revision"]["id"], shown["revision"]["view"]
            body = {"base": base, "penman": f"{view['penman'][:-1]} :quant {base})", "alignments": [], "state": state}
            if shown := tally.ask("save", client, f"{route}revisions/", body):
                tally.saved[shown["revision"]["id"]] = shown["revision"]["view"]["penman"]


def measure(machine: Machine) -> bool:
    clients = machine.start("amrweb", "serve").ready().administrators(ANNOTATORS)
    first, records = clients[0], gold_records("train/little-prince")
    taught, _ = first.corpus("Taught", "".join(write(gold_records("dev/dialogue")[:30])), state="done")
    edited, _ = first.corpus("Edited", "".join(write(records)), state="suggested")
    tally, stopping = Tally(), threading.Event()
    with ThreadPoolExecutor(ANNOTATORS) as pool:
        jobs = [
            first.post("training/runs/", corpora=[taught], tasks=["parse"])["job"],
            first.start_import("Parsed", "\n".join(each.require_sentence().text for each in records), split=False)[1],
        ]
        working = [pool.submit(annotate, client, edited, tally, stopping) for client in clients]
        try:
            while not all(first.job(job)["finished_at"] for job in jobs):
                time.sleep(1)
        finally:
            stopping.set()
        for annotator in working:
            annotator.result()
    tally.errors += [job["error"] for job in map(first.job, jobs) if job["state"] != "done"]
    lost = sum(first.get(f"revisions/{key}/")["view"]["penman"] != penman for key, penman in tally.saved.items())
    print(f"  {len(tally.saved)} saves, {lost} lost, {len(tally.errors)} errors", *tally.errors[:5], sep="\n  ")
    for kind, seconds in tally.seconds.items():
        median, slow = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
        print(f"  {kind}: median {1000 * median:.0f} ms, 95th percentile {1000 * slow:.0f} ms", flush=True)
    return not lost and not tally.errors


def run(*, cluster: bool) -> bool:
    print("PostgreSQL and Redis" if cluster else "SQLite")
    with ExitStack() as stack:
        variables = {"AMRWEB_PORT": str(free_port())}
        if cluster:
            variables["DATABASE_URL"] = stack.enter_context(PostgreSQL.running()).new_database("amrweb")
            variables["CELERY_BROKER_URL"] = stack.enter_context(Redis.running()).url
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        return measure(stack.enter_context(Machine(home, **variables)))


if __name__ == "__main__":
    sys.exit(not all([run(cluster=False), run(cluster=True)]))
