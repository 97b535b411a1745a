"""The memory of a real `amrweb serve`: idle, after every engine has been used, and idle again.

    python -m benchmarks.server_memory

It adds up resident sizes, so a page that processes share counts for each. The exit status is 1 if a budget is missed.
"""

import sys
import tempfile
import time
from pathlib import Path

import psutil

from tests.cluster.processes import Machine
from tests.cluster.services import eventually, free_port

IDLE_BUDGET, WORKER_BUDGET = 700, 1500
IDLE_SECONDS = 10


def megabytes(pid: int) -> int:
    root = psutil.Process(pid)
    return sum(each.memory_info().rss for each in (root, *root.children(recursive=True))) // 2**20


def report(name: str, used: int, budget: int) -> bool:
    print(f"{name}: {used:,} MB, {used / budget:.2f} of {budget:,}", flush=True)
    return used <= budget


def main() -> bool:
    variables = {"AMRWEB_PORT": str(free_port()), "AMRWEB_IDLE_SECONDS": str(IDLE_SECONDS)}
    with tempfile.TemporaryDirectory() as home, Machine(Path(home), **variables) as machine:
        (user,) = machine.start("amrweb", "serve").ready().administrators(1)
        (demo,) = user.get("corpora/")
        eventually(lambda: not user.get(f"corpora/{demo['id']}/")["jobs"])
        time.sleep(5)
        (worker,) = machine.children()
        met = [report("The idle server", megabytes(machine.process.pid), IDLE_BUDGET)]

        user.finish(user.post("compare/", text="The boy wants the girl to believe him."))
        for engine in user.get("engines/"):
            if engine["task"] == "generate":
                user.finish(user.post("generate/", penman="(o / owl)", engine=engine["name"], explain=True))
        time.sleep(5)
        met.append(report("The worker after every engine", megabytes(worker), WORKER_BUDGET))

        time.sleep(IDLE_SECONDS + 15)
        met.append(report("The server, idle again", megabytes(machine.process.pid), IDLE_BUDGET))
        print(*machine.log.splitlines()[3:], sep="\n")
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
