"""Annotators at work on a real `amrweb serve`, on SQLite or, with ``--cluster``, on PostgreSQL with Redis.

    python -m benchmarks.load team          # 100 people each edit every 8 seconds, beside one person alone
    python -m benchmarks.load retraining    # 20 people each edit every second, while a parser parses and retrains

Each takes a sentence from the queue, opens it, saves two drafts and marks it done. Each edit is previewed, as in the
editor. Afterwards every acknowledged save is read back. The exit status is 1 after an error, a lost write or a miss.
"""

import random
import statistics
import sys
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

import click
import psutil

from amrcore.formats import write
from benchmarks._annotator import gold_records
from tests.cluster.processes import Client, Machine
from tests.cluster.services import PostgreSQL, Redis, free_port

TEAM, TEAM_PAUSE_SECONDS, TEAM_SECONDS = 100, 8, 40
MOST_TIMES_ALONE = 5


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

    def slow(self, kind: str) -> float:
        """The 95th percentile."""
        return statistics.quantiles(self.seconds[kind], n=20)[-1]

    def report(self, name: str, client: Client) -> bool:
        lost = sum(client.get(f"revisions/{key}/")["view"]["penman"] != penman for key, penman in self.saved.items())
        print(f"{name}: {len(self.saved)} saves, {lost} lost, {len(self.errors)} errors", *self.errors[:5], sep="\n  ")
        for kind, seconds in self.seconds.items():
            median, slow = statistics.median(seconds), self.slow(kind)
            print(f"  {kind}: median {1000 * median:.0f} ms, 95th percentile {1000 * slow:.0f} ms", flush=True)
        return not lost and not self.errors


def annotate(client: Client, corpus: int, pause: float, tally: Tally, stopping: threading.Event) -> None:
    stopping.wait(random.uniform(0, pause))
    while not stopping.is_set():
        turn = tally.ask("next", client, f"corpora/{corpus}/next/", {})
        route = f"sentences/{turn and turn['sentence']}/"
        shown = tally.ask("open", client, route)
        for state in ("draft", "draft", "done"):
            if stopping.wait(random.uniform(0.5 * pause, 1.5 * pause)) or not shown:
                return
            base, view = shown["revision"]["id"], shown["revision"]["view"]
            work = {name: view[name] for name in ("tokens", "alignments", "marks")}
            work["penman"] = f"{view['penman'][:-1]} :quant {base})"
            tally.ask("preview", client, "preview/", {**work, "text": view["text"], "corpus": corpus})
            if shown := tally.ask("save", client, f"{route}revisions/", {**work, "base": base, "state": state}):
                tally.saved[shown["revision"]["id"]] = shown["revision"]["view"]["penman"]


def at_work(clients: list[Client], corpus: int, pause: float, wait: Callable[[], object]) -> Tally:
    """Have these people annotate for as long as ``wait`` takes."""
    tally, stopping = Tally(), threading.Event()
    with ThreadPoolExecutor(len(clients)) as pool:
        working = [pool.submit(annotate, client, corpus, pause, tally, stopping) for client in clients]
        try:
            wait()
        finally:
            stopping.set()
        for annotator in working:
            annotator.result()
    return tally


def corpus_to_edit(client: Client) -> int:
    """One that no job is at work on."""
    corpus, _ = client.corpus("Edited", "".join(write(gold_records("train/little-prince"))), state="suggested")
    for job in client.get("jobs/?unfinished=true&brief=true")["results"]:
        client.post(f"jobs/{job['id']}/cancel/")
    return corpus


def team(machine: Machine) -> bool:
    first, *clients = machine.administrators(TEAM + 1)
    corpus = corpus_to_edit(first)
    at_work([first], corpus, 0.05, lambda: time.sleep(3))  # for the server to load what it needs
    alone = at_work([first], corpus, 0.1, lambda: time.sleep(12))
    web = psutil.Process(machine.process.pid)
    before = sum(web.cpu_times()[:2])
    together = at_work(clients, corpus, TEAM_PAUSE_SECONDS, lambda: time.sleep(TEAM_SECONDS))
    print(f"The web server used {(sum(web.cpu_times()[:2]) - before) / len(together.saved):.3f} s of CPU an edit")
    is_whole = [alone.report("One person", first), together.report(f"{TEAM} people", first)]
    ratio = together.slow("save") / alone.slow("save")
    print(f"A save's 95th percentile is {ratio:.1f} times a lone user's")
    return all(is_whole) and ratio <= MOST_TIMES_ALONE


def retraining(machine: Machine) -> bool:
    clients = machine.administrators(20)
    first = clients[0]
    taught, _ = first.corpus("Taught", "".join(write(gold_records("dev/dialogue")[:30])), state="done")
    edited = corpus_to_edit(first)
    text = "\n".join(record.require_sentence().text for record in gold_records("train/little-prince"))
    jobs = [
        first.post("training/runs/", corpora=[taught], tasks=["parse"])["job"],
        first.start_import("Parsed", text, split=False)[1],
    ]

    def wait() -> None:
        while not all(first.job(job)["finished_at"] for job in jobs):
            time.sleep(1)

    tally = at_work(clients, edited, 1, wait)
    tally.errors += [job["error"] for job in map(first.job, jobs) if job["state"] != "done"]
    return tally.report("20 people", first)


@click.command()
@click.argument("scenario", type=click.Choice(["team", "retraining"]), default="team")
@click.option("--cluster", is_flag=True)
def main(scenario: str, cluster: bool) -> None:
    with ExitStack() as stack:
        variables = {"AMRWEB_PORT": str(free_port())}
        if cluster:
            variables["DATABASE_URL"] = stack.enter_context(PostgreSQL.running()).new_database("amrweb")
            variables["CELERY_BROKER_URL"] = stack.enter_context(Redis.running()).url
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        machine = stack.enter_context(Machine(home, **variables)).start("amrweb", "serve").ready()
        sys.exit(not (team if scenario == "team" else retraining)(machine))


if __name__ == "__main__":
    main()
