"""Writers of a database on disk, which the other tests' database in memory never has."""

import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import OperationalError
from django.db.utils import ConnectionHandler
from filelock import FileLock, Timeout

from amrweb.sqlite import base
from tests.cluster.services import eventually


@pytest.fixture
def connect(tmp_path, django_db_blocker):
    def connect(timeout=30):
        options = {"timeout": timeout, "init_command": "PRAGMA journal_mode=WAL"}
        settings = {"ENGINE": "amrweb.sqlite", "NAME": str(tmp_path / "db"), "OPTIONS": options}
        return ConnectionHandler({"default": settings})["default"]

    with django_db_blocker.unblock(), closing(connect()) as first:
        first.cursor().execute("CREATE TABLE log (writer)")
        yield connect


def write(connect, writer, **options):
    with closing(connect(**options)) as database:
        database.cursor().execute("INSERT INTO log VALUES (%s)", [writer])


def test_threads_write_in_the_order_in_which_they_asked_and_readers_never_wait(connect):
    with closing(connect()) as holder, closing(connect()) as reader, ThreadPoolExecutor(6) as pool:
        holder.cursor().execute("BEGIN IMMEDIATE")
        writers = []
        for number in range(6):
            writers.append(pool.submit(write, connect, number))
            eventually(lambda: len(base._writers._line) == len(writers) + 1)
        assert reader.cursor().execute("SELECT * FROM log").fetchall() == []
        holder.commit()
        for writer in writers:
            writer.result()
        assert reader.cursor().execute("SELECT * FROM log").fetchall() == [(number,) for number in range(6)]


@pytest.mark.parametrize("end", ["commit", "rollback", "close"])
def test_a_writer_gives_up_in_time_and_any_end_of_a_transaction_passes_the_turn_on(connect, end):
    with closing(connect()) as holder:
        holder.cursor().execute("BEGIN IMMEDIATE")
        with pytest.raises(OperationalError, match="locked"):
            write(connect, "impatient", timeout=0.05)
        getattr(holder, end)()
        with pytest.raises(OperationalError, match="no such table"):
            holder.cursor().execute("DELETE FROM missing")
        write(connect, "next", timeout=0.05)


def test_whoever_waits_for_another_process_holds_the_turnstile(connect, tmp_path):
    def is_held():
        try:
            with FileLock(tmp_path / "db.lock", timeout=0):
                return False
        except Timeout:
            return True

    with closing(sqlite3.connect(tmp_path / "db")) as other:
        other.execute("BEGIN IMMEDIATE")
        waiter = threading.Thread(target=write, args=[connect, "waiter"])
        waiter.start()
        eventually(is_held)
        other.commit()
        waiter.join()
        assert (other.execute("SELECT * FROM log").fetchall(), is_held()) == ([("waiter",)], False)
