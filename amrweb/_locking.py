"""Locks between processes: on a home, and across the machines that share a database."""

import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from django.conf import settings
from django.db import connection
from filelock import FileLock, Timeout

from amrcore.errors import AmrError


def lock_home() -> AbstractContextManager[object]:
    """One server, or one restore, uses a home at a time."""
    try:
        return FileLock(settings.AMRWEB_HOME / "server.lock").acquire(blocking=False)
    except Timeout:
        message = (
            f"Another amrweb server is using {settings.AMRWEB_HOME}: stop it, or set AMRWEB_HOME to another folder"
        )
        raise AmrError(message) from None
    except OSError as error:
        raise AmrError(f"The data folder cannot be used ({error}): set AMRWEB_HOME to one that you may write") from None
    except ValueError as error:  # the settings are first read here
        raise AmrError(f"DATABASE_URL or another setting is wrong: {error}") from None


@contextmanager
def taking_turns(name: str) -> Iterator[None]:
    """Hold off whoever asks for the same name on PostgreSQL. With SQLite, the lock on the home does that."""
    _advise("pg_advisory_lock", name)
    try:
        yield
    finally:
        _advise("pg_advisory_unlock", name)


def _advise(function: str, name: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s)", [zlib.crc32(f"amrweb {name}".encode())])
