"""The web server's threads. A request that only waits gives up its place among them, so that waiters block nobody."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connection

_WORKING = 16
_SPARE = 8  # so few waiters are not worth a new thread and a new connection to the database

_lock = threading.Lock()
_waiting = 0
_set_thread_count: Callable[[int], None] | None = None


def manage_threads(set_thread_count: Callable[[int], None] | None) -> None:
    """From now on, give the web server a thread more for each waiter. None ends that."""
    global _set_thread_count
    with _lock:
        _set_thread_count = set_thread_count
    _count(0)


@contextmanager
def only_waiting() -> Iterator[None]:
    """For a block that sleeps, and uses no database. PostgreSQL allows just a hundred connections."""
    try:
        if _count(1) > _SPARE and not connection.in_atomic_block:
            connection.close()
        yield
    finally:
        _count(-1)


def _count(change: int) -> int:
    global _waiting
    with _lock:
        _waiting += change
        if _set_thread_count:
            _set_thread_count(_WORKING + max(_waiting, _SPARE))
        return _waiting
