"""Passing a stream of items through an engine, in one process or several, with the same results in the same order."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from amrcore.errors import AmrError

Run = Callable[[list[Any]], list[Any]]
_Item = TypeVar("_Item")

# Each process takes memory, so more must be asked for.
_MOST_BY_DEFAULT = 2
_BEFORE_SHARING = 32
_LARGEST_BATCH, _BATCH = 64, 16
_BATCHES_AHEAD = 4

_run: Run | None = None


def default_jobs() -> int:
    """How many processes the command line uses, unless the user says."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_BY_DEFAULT)


def with_results(
    run: Run,
    items: Iterable[_Item],
    engine_input: Callable[[Any], object] = lambda item: item,
    *,
    jobs: int = 1,
    reload: Callable[[], Run] | None = None,
    is_ready: Callable[[], bool] = lambda: True,
    full_batches: bool = False,
) -> Iterator[tuple[_Item, Any]]:
    """Yield each item with its result. An error among the items is its own result.

    ``reload`` is pickled to make ``run`` again, where processes cannot be forked. While ``is_ready`` says that the
    next item has not come, all the results so far are given before it is waited for. Batches start small, so that the
    first result comes soon, unless they are to be ``full_batches``.
    """
    failures: list[Exception] = []

    def until_failure() -> Iterator[_Item]:
        try:
            yield from items
        except Exception as error:  # what came before it still gets its results
            failures.append(error)

    size = _LARGEST_BATCH if full_batches else 1
    yield from _results(run, until_failure(), engine_input, jobs, reload, is_ready, size)
    if failures:
        raise failures[0]


def _results(
    run: Run,
    remaining: Iterator[_Item],
    engine_input: Callable[[Any], object],
    jobs: int,
    reload: Callable[[], Run] | None,
    is_ready: Callable[[], bool],
    size: int,
) -> Iterator[tuple[_Item, Any]]:
    done = 0

    def take(most: int) -> tuple[list[_Item], list[object]]:
        batch = []
        for item in remaining:
            batch.append(item)
            if len(batch) >= most or not is_ready():
                break
        return batch, [engine_input(item) for item in batch if not isinstance(item, AmrError)]

    # The first are done here, so that a short input starts no process.
    while jobs == 1 or done < _BEFORE_SHARING or not is_ready():
        batch, inputs = take(min(size, _BEFORE_SHARING - done) if jobs > 1 and done < _BEFORE_SHARING else size)
        if not batch:
            return
        yield from _paired(batch, run(inputs))
        done, size = done + len(batch), min(2 * size, _LARGEST_BATCH)

    # Forked processes share the loaded model. Only Linux forks safely.
    forks = sys.platform == "linux"
    context = multiprocessing.get_context("fork" if forks else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (run, None) if forks else (None, reload))
    pending: deque[tuple[list[_Item], Future[list[Any]]]] = deque()
    try:
        while True:
            while len(pending) < jobs * _BATCHES_AHEAD and (not pending or is_ready()):
                batch, inputs = take(_BATCH)
                if not batch:
                    break
                pending.append((batch, pool.submit(_work, inputs)))
            if not pending:
                return
            batch, future = pending.popleft()
            yield from _paired(batch, future.result())
    except BrokenProcessPool as error:
        raise AmrError("A process was ended, perhaps for want of memory: try --jobs 1") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _paired(batch: list[_Item], results: Iterable[Any]) -> Iterator[tuple[_Item, Any]]:
    remaining = iter(results)
    return ((item, item if isinstance(item, AmrError) else next(remaining)) for item in batch)


def _start_worker(run: Run | None, reload: Callable[[], Run] | None) -> None:
    global _run
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    gc.freeze()  # or collecting would write to the pages shared with the parent, and so copy them
    _run = reload() if reload else run


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(inputs: list[Any]) -> list[Any]:
    assert _run is not None
    return _run(inputs)
