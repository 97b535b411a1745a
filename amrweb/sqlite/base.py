"""SQLite has one write lock and no queue for it: a waiter sleeps ever longer, so that newcomers can starve it.

Here a process's threads write in the order in which they asked. Between processes there is a turnstile, a file that a
writer locks while it waits for SQLite's lock. Whoever has just written must pass it again, and so cannot barge in.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base
from filelock import FileLock, Timeout

_WRITES = ("INSERT", "UPDATE", "DELETE")
_LOCKED = "database is locked"


class OrderedLock:
    """A lock that goes to whoever has waited longest."""

    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._line: deque[threading.Event] = deque()  # the first holds the lock

    @contextmanager
    def held(self, seconds: float) -> Iterator[None]:
        turn = threading.Event()
        try:
            with self._guard:
                self._line.append(turn)
                self._line[0].set()
            if not turn.wait(seconds):
                raise OperationalError(_LOCKED)
            yield
        finally:
            with self._guard:
                self._line.remove(turn)
                if self._line:
                    self._line[0].set()


_writers = OrderedLock()


class DatabaseWrapper(base.DatabaseWrapper):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._turn = ExitStack()
        self.execute_wrappers.append(self._in_turn)

    def _in_turn(self, execute: Callable[..., Any], sql: str, *more: Any) -> Any:
        """Wait before a transaction that will write, and before a write outside one."""
        begins = sql == "BEGIN IMMEDIATE"
        writes = sql.lstrip()[:6].upper() in _WRITES and not self.connection.in_transaction
        if not (begins or writes) or self.is_in_memory_db():
            return execute(sql, *more)
        self._turn.close()  # SQLite ends a transaction by itself when the disk is full
        seconds = self.settings_dict["OPTIONS"].get("timeout", 5)
        with ExitStack() as turn:
            turn.enter_context(_writers.held(seconds))
            with self._turnstile(seconds):
                result = execute(sql, *more)
            if begins:
                self._turn = turn.pop_all()
            return result

    @contextmanager
    def _turnstile(self, seconds: float) -> Iterator[None]:
        turnstile = FileLock(f"{self.settings_dict['NAME']}.lock")
        with suppress(OSError):  # SQLite's own lock keeps the data safe without it
            try:
                turnstile.acquire(seconds, poll_interval=0.002)
            except Timeout:
                raise OperationalError(_LOCKED) from None
        try:
            yield
        finally:
            turnstile.release()

    def _commit(self) -> None:
        super()._commit()  # type: ignore[misc]
        self._turn.close()

    def _rollback(self) -> None:
        with self._turn:
            super()._rollback()  # type: ignore[misc]

    def _close(self) -> None:
        with self._turn:
            super()._close()  # type: ignore[misc]
