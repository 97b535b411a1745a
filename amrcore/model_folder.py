"""A model on disk: a folder of data files, never a pickle, described by its ``model.json``."""

from __future__ import annotations

import gzip
import json
import shutil
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from amrcore.errors import ModelError

__all__ = ["ModelCard", "check_replaceable", "read_json", "replacing", "write_json"]

_CARD_FILE = "model.json"


@dataclass(frozen=True)
class ModelCard:
    """What ``model.json`` says. Each engine numbers its own ``format_version``, from 1."""

    task: str
    engine: str
    format_version: int
    sources: tuple[str, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 0
    dev_scores: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def read(cls, folder: Path) -> ModelCard:
        """Read the card of a model folder."""
        path = folder / _CARD_FILE
        if not path.is_file():
            raise ModelError(f"{folder} is not a model folder: it has no {_CARD_FILE}")
        stored = read_json(path)
        try:
            known = {entry.name: stored[entry.name] for entry in fields(cls) if entry.name in stored}
            known["format_version"] = int(known["format_version"])
            return cls(**{**known, "sources": tuple(known.get("sources", ()))})
        except (KeyError, TypeError, ValueError) as error:
            raise ModelError(f"{path} must name a task, an engine and a format_version") from error

    def write(self, folder: Path) -> None:
        """Write the card into a model folder."""
        (folder / _CARD_FILE).write_text(json.dumps(asdict(self), indent=2) + "\n", encoding="utf-8")


def read_json(path: Path) -> Any:
    """Read a model's JSON file, gzipped if its name ends in ``.gz``."""
    try:
        content = path.read_bytes()
        return json.loads(gzip.decompress(content) if path.suffix == ".gz" else content)
    except Exception as error:  # gzip, zlib and json each have their own
        raise ModelError(f"The model file {path} cannot be read: {error}") from error


def write_json(path: Path, value: object) -> None:
    """Write a model's JSON file, gzipped if its name ends in ``.gz``. Equal values give equal bytes."""
    content = json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()
    path.write_bytes(gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)


def check_replaceable(folder: Path) -> None:
    """Refuse a place where saving a model would destroy something that is not a model."""
    if folder.exists() and not (folder / _CARD_FILE).is_file() and (folder.is_file() or any(folder.iterdir())):
        raise ModelError(f"{folder} holds something that is not a model: choose a new or an empty folder")


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Yield an empty folder that takes the place of ``folder`` only once it is written in full.

    Files of the old folder that the new model does not write, such as a user's notes, are kept.
    """
    check_replaceable(folder)
    folder = folder.resolve()
    draft = folder.with_name(f".{folder.name}.{uuid.uuid4().hex}")
    retired = draft.with_name(f"{draft.name}.old")
    draft.mkdir(parents=True)
    try:
        yield draft
        if folder.exists():
            written = {path.name for path in draft.iterdir()}
            shutil.copytree(
                folder,
                draft,
                symlinks=True,
                dirs_exist_ok=True,
                ignore=lambda where, _: written if Path(where) == folder else (),
            )
            folder.rename(retired)
        draft.rename(folder)
        shutil.rmtree(retired, ignore_errors=True)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
