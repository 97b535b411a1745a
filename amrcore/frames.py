"""The PropBank frames that AMR uses, with what each numbered argument means."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path

from amrcore.errors import InputError
from amrcore.formats import decode_text
from amrcore.model_folder import read_json
from amrcore.open_data import open_data_file

__all__ = ["Frames", "built_in_frames", "default_frames", "later_frames", "load_frames", "read_frames", "usable_frames"]

Frames = Mapping[str, Mapping[str, str]]
"""Each frame's roles, with their descriptions."""

_TABLE = Path(__file__).with_name("data") / "frames.json.gz"
_LATER_TABLE = _TABLE.with_name("later_frames.json.gz")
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


@cache
def built_in_frames() -> Frames:
    """The frames that come with the package.

    >>> built_in_frames()["sleep-01"][":ARG0"]
    'sleeper'
    """
    return dict(read_json(_TABLE))


@cache
def later_frames() -> Frames:
    """PropBank's rolesets that AMR's list lacks or gives fewer roles. UMR uses them.

    >>> later_frames()["identity-91"][":ARG1"]
    'theme'
    """
    return dict(read_json(_LATER_TABLE))


def load_frames() -> Frames | None:
    """Give the frames of the open data folder, or None until ``amrweb data get propbank`` has fetched them."""
    path = open_data_file(_FILE)
    return None if path is None else _read_file(path, path.stat().st_mtime_ns)


def default_frames() -> Frames:
    """The open data folder's frames, or the built-in ones if that file is missing. A damaged one is an `InputError`."""
    return load_frames() or built_in_frames()


def usable_frames() -> Frames:
    """The open data folder's frames, or the built-in ones if that file is missing or damaged."""
    try:
        return default_frames()
    except InputError:
        return built_in_frames()


@lru_cache(maxsize=1)
def _read_file(path: Path, modified: int) -> Frames:
    try:
        return read_frames(decode_text(path.read_bytes()))
    except (OSError, InputError) as error:
        raise InputError(f"The list of frames cannot be read: {error}", source=str(path)) from error
