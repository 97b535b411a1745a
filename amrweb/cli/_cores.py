"""Sharing a long file among processes. The results are those of one process, in the same order."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from pathlib import Path

from amrcore.engine import Engine
from amrcore.errors import AmrError, InputError
from amrcore.formats import SentenceEntry
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrweb.cli._batches import run_engine
from amrweb.cli._console import Console
from amrweb.engines import load_engine

_Entry = SentenceEntry | InputError
_Result = Record | AmrError

# Each process takes memory, so more must be asked for.
_MOST_BY_DEFAULT = 2
_BEFORE_SHARING = 32
_BATCH = 16
_BATCHES_AHEAD = 4

_parser: Engine[Sentence, Record] | None = None


def default_jobs() -> int:
    """How many processes parse, unless the user says."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_BY_DEFAULT)


def parse_on_cores(
    parser: Engine[Sentence, Record], model: Path | None, entries: Iterable[_Entry], jobs: int, console: Console
) -> Iterator[tuple[_Entry, _Result]]:
    """As `run_engine`. The first entries are parsed here, so that a short file starts no process."""
    remaining = iter(entries)
    first = islice(remaining, _BEFORE_SHARING if jobs > 1 else None)
    yield from run_engine(parser, first, lambda entry: entry.sentence, console)
    if not (following := list(islice(remaining, 1))):
        return
    try:
        for done, pair in enumerate(_shared(parser, model, chain(following, remaining), jobs), _BEFORE_SHARING + 1):
            yield pair
            console.progress(f"{done:,} done")
    except BrokenProcessPool as error:
        raise AmrError("A parsing process was ended, perhaps for want of memory: try --jobs 1") from error


def _shared(
    parser: Engine[Sentence, Record], model: Path | None, entries: Iterator[_Entry], jobs: int
) -> Iterator[tuple[_Entry, _Result]]:
    # Forked processes share the loaded model. Only Linux forks safely.
    forks = sys.platform == "linux"
    context = multiprocessing.get_context("fork" if forks else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (parser if forks else None, parser.name, model))
    pending: deque[tuple[list[_Entry], Future[list[_Result]]]] = deque()
    try:
        while True:
            while len(pending) < jobs * _BATCHES_AHEAD and (batch := list(islice(entries, _BATCH))):
                sentences = [entry.sentence for entry in batch if not isinstance(entry, InputError)]
                pending.append((batch, pool.submit(_parse, sentences)))
            if not pending:
                return
            batch, future = pending.popleft()
            results = iter(future.result())
            yield from ((entry, entry if isinstance(entry, InputError) else next(results)) for entry in batch)
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(parser: Engine[Sentence, Record] | None, engine: str, model: Path | None) -> None:
    global _parser
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    gc.freeze()  # or collecting would write to the pages shared with the parent, and so copy them
    _parser = parser or load_engine("parse", engine, model)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _parse(sentences: list[Sentence]) -> list[_Result]:
    assert _parser is not None
    return _parser.run(sentences)
