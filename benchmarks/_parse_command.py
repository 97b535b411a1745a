"""``amrweb parse`` measured from outside, as a process."""

import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import click

from benchmarks._annotator import gold_records


def graphs_written(lines: Sequence[str], *options: str, cpus: Sequence[int] = ()) -> Iterator[tuple[float, int]]:
    """For each graph as it arrives, yield the seconds since the start and the command's process id."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sentences.txt"
        path.write_text("\n".join(lines), encoding="utf-8")
        command = [sys.executable, "-m", "amrweb", "parse", str(path), *options]
        # As a user runs it, without this benchmark's limits on threads.
        environment = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")}
        pin = partial(os.sched_setaffinity, 0, cpus) if cpus else None
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, preexec_fn=pin) as process:
            assert process.stdout
            yield from ((time.perf_counter() - started, process.pid) for line in process.stdout if line[:1] == b"(")
        if process.returncode:
            raise click.ClickException(f"amrweb parse exited with {process.returncode}")


def texts(name: str) -> list[str]:
    return [record.require_sentence().text for record in gold_records(name)]


@click.command()
@click.option("--sentences", default=1200)
def cores(sentences: int) -> None:
    """Two cores against one."""
    lines, cpus = texts("train/little-prince")[:sentences], sorted(os.sched_getaffinity(0))
    if len(cpus) < 2:
        raise click.ClickException("This needs two cores")
    one, two = ([seconds for seconds, _ in graphs_written(lines, cpus=cpus[:count])] for count in (1, 2))
    rates = [(len(times) - 1) / (times[-1] - times[0]) for times in (one, two)]
    print(
        f"After the first graph: {rates[0]:.0f} and {rates[1]:.0f} sentences a second, {rates[1] / rates[0]:.2f} times"
    )
    print(f"With the start: {one[-1]:.1f} s and {two[-1]:.1f} s, {one[-1] / two[-1]:.2f} times")


@click.command()
@click.option("--runs", default=5)
def start(runs: int) -> None:
    """The time to the first graph."""
    times = [seconds for _ in range(runs) for seconds, _ in graphs_written(["The boy wants to visit New York."])]
    print(f"First graph: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")


@click.command()
@click.option("--sentences", default=100_000)
@click.option("--words", default=12, help="The length of each.")
@click.option("--jobs", default=2)
def memory(sentences: int, words: int, jobs: int) -> None:
    """Memory as the sentences go by. Each has a made-up word, so that every cache keeps filling."""
    chance = random.Random(0)
    running = [word for name in ("little-prince", "bio") for text in texts(f"train/{name}") for word in text.split()]
    running = [word for word in running if word.isalpha()]
    starts = (chance.randrange(len(running) - words) for _ in range(sentences))
    lines = [" ".join([*running[at : at + words - 1], "".join(chance.choices("aeioubdklmnrst", k=7))]) for at in starts]
    # The last is read early, while the processes are still there.
    marks = {1, *(max(1, part * sentences // 10 - 500) for part in range(1, 11))}
    for done, (_, process) in enumerate(graphs_written(lines, "--jobs", str(jobs)), 1):
        if done in marks:
            children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
            print(f"{done:9,} sentences: {sum(map(megabytes, (process, *children))):.0f} MB", flush=True)


def megabytes(process: int | str) -> float:
    """The proportional set size, which counts a shared page once among the processes that share it."""
    return int(re.findall(r"^Pss: +(\d+)", Path(f"/proc/{process}/smaps_rollup").read_text(), re.MULTILINE)[0]) / 1024
