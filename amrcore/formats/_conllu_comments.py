"""The comments above a CoNLL-U sentence: read as metadata, and written back as they were while that is unchanged."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping

from amrcore.errors import InputError
from amrcore.formats._json import expect_list, parse_json
from amrcore.formats._metadata import RESERVED_KEYS, one_line
from amrcore.formats._tables import Table
from amrcore.word_graph import WordGraph

_COMMENT = re.compile(r"([^=]*[^=\s])\s*+=\s*(.*)")
_KEYS = {"sent_id": "id", "newdoc id": "newdoc-id", "newpar id": "newpar-id"}
_SPELLINGS = {key: name for name, key in _KEYS.items()}
_BARE_KEYS = ("newdoc", "newpar")
_OWN_KEYS = ("text", "framework")


def read_metadata(table: Table) -> dict[str, str]:
    """Give the comments by key. Those without one are joined under ``comment``."""
    return {key: value for key, value in _values(table.comment_lines).items() if key not in _OWN_KEYS}


def value_of(table: Table, key: str) -> str:
    """Give the first value of a key."""
    return next((value for name, value in map(_pair, table.comment_lines) if name == key), "")


def note_of_comments(table: Table, graph: WordGraph) -> str:
    """Give the lines as one text, unless they are what would be written anyway."""
    is_usual = write_comments(graph, read_metadata(table), "?", None) == table.comment_lines
    return "" if is_usual else json.dumps(table.comment_lines, ensure_ascii=False)


def write_comments(graph: WordGraph, metadata: Mapping[str, str], default_id: str, note: str | None) -> list[str]:
    """Give the lines. Of those in ``note``, each stays in its place and spelling if its value still holds."""
    as_read = _noted_lines(note)
    if as_read is None and not metadata.get("id"):
        metadata = {"id": default_id, **metadata}
    in_order = sorted(metadata, key=lambda key: not key.startswith("newdoc"))
    wanted = {key: metadata[key] for key in in_order if key not in _OWN_KEYS}
    old = _values(as_read or [])
    if graph.framework not in ("", "eud") or "framework" in old:
        wanted["framework"] = graph.framework
    if as_read is None or "text" in old:
        wanted["text"] = graph.sentence.text
    lines, waiting = [], dict(wanted)
    for line in as_read or ():
        key, _ = _pair(line)
        if not key or wanted.get(key) == old[key]:
            lines.append(one_line(line))
        elif key in waiting:
            lines.append(_line(key, waiting[key]))
        waiting.pop(key, None)
    return lines + [_line(key, value) for key, value in waiting.items()]


def _noted_lines(note: str | None) -> list[str] | None:
    try:
        lines = expect_list(parse_json(note), str, "the comments") if note else None
    except InputError:  # a note can be edited, like any constant
        return None
    return lines if all(line.startswith("#") for line in lines or ()) else None


def _line(key: str, value: str) -> str:
    return "# " + one_line(f"{_SPELLINGS.get(key, key)} = {value}" if value else key)


def _pair(line: str) -> tuple[str, str]:
    comment = line[1:].strip()
    found = _COMMENT.fullmatch(comment)
    key, value = found.groups() if found else (comment, "")
    if comment and (key in RESERVED_KEYS or not (found or key in _BARE_KEYS)):
        return "comment", comment
    return _KEYS.get(key) or "_".join(key.split()), value


def _values(lines: list[str]) -> dict[str, str]:
    values: dict[str, list[str]] = {}
    for key, value in map(_pair, lines):
        if key:
            values.setdefault(key, []).append(value)
    return {key: " ".join(filter(None, parts)) for key, parts in values.items()}
