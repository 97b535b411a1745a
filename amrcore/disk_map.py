"""A dictionary in a temporary file, for what must be remembered of every record of a corpus."""

from __future__ import annotations

import json
import sqlite3
import weakref
from collections.abc import Iterator, MutableMapping
from typing import TypeVar

__all__ = ["DiskMap"]

_Value = TypeVar("_Value")


class DiskMap(MutableMapping[str, _Value]):
    """Its values are copies, made through JSON. It takes a few megabytes of memory however much it holds.

    >>> counts = DiskMap()
    >>> counts["owl"] = counts.get("owl", 0) + 1
    >>> dict(counts)
    {'owl': 1}
    """

    def __init__(self) -> None:
        # With no name, SQLite makes a file only when its cache overflows, and removes it on closing.
        self._database = sqlite3.connect("", check_same_thread=False)
        weakref.finalize(self, self._database.close)
        self._database.execute("CREATE TABLE entries (key TEXT UNIQUE, value TEXT)")

    def __getitem__(self, key: str) -> _Value:
        row = self._database.execute("SELECT value FROM entries WHERE key = ?", [json.dumps(key)]).fetchone()
        if row is None:
            raise KeyError(key)
        value: _Value = json.loads(row[0])
        return value

    def __setitem__(self, key: str, value: _Value) -> None:
        self._database.execute(
            "INSERT INTO entries VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value",
            [json.dumps(key), json.dumps(value)],
        )

    def __delitem__(self, key: str) -> None:
        if not self._database.execute("DELETE FROM entries WHERE key = ?", [json.dumps(key)]).rowcount:
            raise KeyError(key)

    def __iter__(self) -> Iterator[str]:
        for (key,) in self._database.execute("SELECT key FROM entries ORDER BY rowid"):
            yield json.loads(key)

    def __len__(self) -> int:
        return int(self._database.execute("SELECT count(*) FROM entries").fetchone()[0])
