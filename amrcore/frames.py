"""The PropBank frames that AMR uses, with what each numbered argument means."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from types import MappingProxyType

from amrcore.errors import InputError
from amrcore.formats import decode_text
from amrcore.open_data import open_data_file

__all__ = ["Frames", "load_frames", "read_frames", "usable_frames"]

Frames = Mapping[str, Mapping[str, str]]
"""Each frame's roles, with their descriptions."""

_NONE: Frames = MappingProxyType({})
_FILE = "lexicon/propbank-amr-frames-arg-descr.txt"
_ARGUMENT = re.compile(r"\s+(ARG(?:\d+|M[\w-]*)):")


def read_frames(text: str) -> Frames:
    """Read ISI's list, which has a frame a line.

    >>> read_frames("sleep-01  ARG0: sleeper  ARG1: cognate object")
    {'sleep-01': {':ARG0': 'sleeper', ':ARG1': 'cognate object'}}
    """
    frames = {}
    for line in text.replace("\\'", "'").replace("&quot;", '"').splitlines():
        name, *parts = _ARGUMENT.split(line.strip())
        if name and not name.startswith("#"):
            described = zip(parts[::2], parts[1::2], strict=True)
            frames[name] = {f":{role}": meaning.strip() for role, meaning in described if role[3] != "M"}
    return frames


def load_frames() -> Frames | None:
    """Give the frames of the open data folder, or None until ``amrweb data get propbank`` has fetched them."""
    path = open_data_file(_FILE)
    return None if path is None else _read_file(path, path.stat().st_mtime_ns)


def usable_frames() -> Frames:
    """The frames, or none if their file is missing or damaged: for work that must go on without them."""
    try:
        return load_frames() or _NONE
    except InputError:
        return _NONE


@lru_cache(maxsize=1)
def _read_file(path: Path, modified: int) -> Frames:
    try:
        return read_frames(decode_text(path.read_bytes()))
    except (OSError, InputError) as error:
        raise InputError(f"The list of frames cannot be read: {error}", source=str(path)) from error
