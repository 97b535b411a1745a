"""The web server's threads. A request that only waits gives up its place among them, so that waiters block nobody."""

import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.signals import request_finished
from django.db import connection
from django.db.backends.signals import connection_created

_WORKING = 16
_SPARE = 8  # so few waiters are not worth a new thread and a new connection to the database

_lock = threading.Lock()
_waiting = 0
_set_thread_count: Callable[[int], None] | None = None
_returning = threading.Semaphore(_SPARE)  # those who have waited for one job all wake at once
_own = threading.local()


def manage_threads(set_thread_count: Callable[[int], None] | None) -> None:
    """From now on, give the web server a thread more for each waiter. None ends that."""
    global _set_thread_count
    with _lock:
        _set_thread_count = set_thread_count
    request_finished.connect(_leave)
    connection_created.connect(_close_with_thread)
    _count(0)


@contextmanager
def only_waiting() -> Iterator[None]:
    """For a block that sleeps, and uses no database. PostgreSQL allows just a hundred connections."""
    is_extra = _count(1) > _SPARE and _set_thread_count is not None and not connection.in_atomic_block
    try:
        if is_extra:
            connection.close()
            _leave()
        yield
    finally:
        if is_extra:
            _own.has_returned = _returning.acquire()
        _count(-1)


def _leave(**signal: object) -> None:
    if vars(_own).pop("has_returned", False):
        try:
            connection.close()
        finally:
            _returning.release()


class _Token:
    """Something of a thread's own, which goes when the thread does."""


def _close_with_thread(connection: Any, **signal: object) -> None:
    """A thread that is no longer needed would leave its connection open until the next collection of garbage."""
    _own.token = _Token()
    weakref.finalize(_own.token, connection.connection.close).atexit = False


def _count(change: int) -> int:
    global _waiting
    with _lock:
        _waiting += change
        if _set_thread_count:
            _set_thread_count(_WORKING + max(_waiting, _SPARE))
        return _waiting
