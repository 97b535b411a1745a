"""Whether one person's heavy work holds up another's, on a real `amrweb serve`.

    python -m benchmarks.fairness

Each line sets a time beside the same request's time on the quiet server. The exit status is 1 if a bound is missed.
"""

import itertools
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from tests.cluster.processes import Client, Machine
from tests.cluster.services import eventually, free_port

SENTENCE = "The boy wants the girl to believe him."
LONG_SENTENCE = " and ".join(["the old owl that hunts at night saw three grey mice near the river"] * 4) + "."
WAITERS = 200
_fresh = itertools.count()


def wide_graph(nodes: int) -> str:
    """A new one each time, so that no picture of it is kept."""
    clause = "(s{0} / see-01 :ARG0 (o{0} / owl) :ARG1 (m{0} / mouse :quant {1}))"
    clauses = (f":op{n + 1} {clause.format(n, next(_fresh))}" for n in range((nodes - 1) // 4))
    return f"(a / and {' '.join(clauses)})"


def timed(request: Callable[[], object], times: int = 10, pause: float = 0.1) -> list[float]:
    seconds = []
    for _ in range(times):
        started = time.monotonic()
        request()
        seconds.append(time.monotonic() - started)
        time.sleep(pause)
    return seconds


def within(name: str, seconds: float, quiet: float, factor: float = 3, slack: float = 0.5) -> bool:
    is_met = seconds <= factor * quiet + slack
    print(f"{name}: {seconds:.3f} s, {seconds / quiet:.1f} times quiet{'' if is_met else '  MISSED'}", flush=True)
    return is_met


def busy_cores(machine: Machine, seconds: float = 0.5) -> float:
    processes = psutil.Process(machine.process.pid).children(recursive=True)

    def used() -> dict[int, float]:
        return {each.pid: sum(cpu[:2]) for each in processes if (cpu := each.is_running() and each.cpu_times())}

    before = used()
    time.sleep(seconds)
    return sum(after - before[pid] for pid, after in used().items()) / seconds


def beside_heavy_jobs(machine: Machine, person: Client, others: list[Client]) -> list[bool]:
    def parse() -> None:
        assert person.post("parse/?wait=25", text=SENTENCE)["state"] == "done"

    def generations(client: Client) -> list[dict]:
        return [client.post("generate/", penman="\n\n".join(wide_graph(300) for _ in range(10))) for _ in range(2)]

    def translations(client: Client) -> list[dict]:
        return [client.post("parse/", text="\n".join([LONG_SENTENCE] * 200), split=False, engine="sbmt")]

    def flood(client: Client) -> list[dict]:
        return [client.post("parse/", text=LONG_SENTENCE) for _ in range(150)]

    parse()
    quiet, met = statistics.median(timed(parse)), []
    print(f"A parse on the quiet server: {quiet:.3f} s")
    for name, submissions in {
        "300-node generations": [generations],
        "200 long sentences through sbmt": [translations],
        "a script's 150 parses": [flood],
        "all three, from three people": [generations, translations, flood],
    }.items():
        jobs = [(client, job) for client, submit in zip(others, submissions, strict=False) for job in submit(client)]
        met.append(within(f"The slowest of 10 parses beside {name}", max(timed(parse, pause=0.3)), quiet))
        for client, job in reversed(jobs):
            client.post(f"jobs/{job['id']}/cancel/")
        time.sleep(1.5)
        met.append((cores := busy_cores(machine)) < 0.1)
        print(f"  cores at work 1.5 to 2 s after Cancel: {cores:.2f}{'' if met[-1] else '  MISSED'}")
    return met


def beside_waiters(person: Client, other: Client, sentence: int) -> list[bool]:
    def open_sentence() -> None:
        person.get(f"sentences/{sentence}/")

    def wait() -> None:
        while not other.get(f"jobs/{waited['id']}/?wait=25")["finished_at"]:
            pass

    # The second job waits behind the first, which is there for both measures.
    first, waited = (other.post("generate/", penman="\n\n".join([wide_graph(300)] * 30)) for _ in range(2))
    time.sleep(2)
    quiet = statistics.median(timed(open_sentence, 30, 0.05))
    with ThreadPoolExecutor(WAITERS) as pool:
        waiters = [pool.submit(wait) for _ in range(WAITERS)]
        time.sleep(4)
        beside = statistics.median(timed(open_sentence, 30, 0.05))
        for job in (waited, first):
            other.post(f"jobs/{job['id']}/cancel/")
        for waiter in waiters:
            waiter.result()
    return [within(f"Opening a sentence beside {WAITERS} waiters, median", beside, quiet, 1.5, 0)]


def beside_drawing(person: Client, other: Client) -> list[bool]:
    def health() -> None:
        person.get("health/")

    quiet, seconds = statistics.median(timed(health)), []
    with ThreadPoolExecutor() as pool:
        drawing = pool.submit(other.post, "preview/", penman=wide_graph(2000))
        while not drawing.done():
            seconds += timed(health, 1, 0.02)
    assert drawing.result()["svg"]
    return [within("The slowest health check beside a 2,000-node preview", max(seconds), quiet)]


def main() -> bool:
    with tempfile.TemporaryDirectory() as home, Machine(Path(home), AMRWEB_PORT=str(free_port())) as machine:
        person, *others = machine.start("amrweb", "serve").ready().administrators(4)
        (demo,) = person.get("corpora/")
        eventually(lambda: not person.get(f"corpora/{demo['id']}/")["jobs"])
        sentence = person.get(f"corpora/{demo['id']}/sentences/")["results"][0]["id"]
        met = beside_heavy_jobs(machine, person, others) + beside_drawing(person, others[0])
        met += beside_waiters(person, others[0], sentence)
        print(*machine.log.splitlines()[3:], sep="\n")
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
