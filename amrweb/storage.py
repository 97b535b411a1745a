"""The files that all web processes and workers share, models and uploads, in whatever storage Django is given."""

import errno
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage, default_storage
from django.db import InterfaceError, OperationalError

OUTAGES = (OperationalError, InterfaceError)  # a database that is down, full or deadlocked
ADVICE = "every web process and worker needs the same AMRWEB_STORAGE"
DEMO_MARKER = "demo-added"  # an empty file, so that a deleted demo corpus does not come back


class DurableFolder(FileSystemStorage):
    """A saved file is on the disk before the row that names it is, and a file that did not fit takes no room."""

    def _save(self, name: str, content: Any) -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            path = Path(self.path(name))
            if os.name == "posix":
                for entry in (path, *path.parents[: len(Path(name).parts)]):
                    _flush(entry)
        except OSError:
            self.delete(name)
            raise
        return name


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def is_full(error: BaseException) -> bool:
    """Tell whether an error says that a disk has no room."""
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)


def path_on_disk(name: str) -> Path | None:
    """Where a stored file or folder can be read in place, if it can."""
    return Path(default_storage.path(name)) if isinstance(default_storage, FileSystemStorage) else None


def files_under(folder: str) -> Iterator[str]:
    """The names of the files in a stored folder, at any depth."""
    folders, files = _listing(folder)
    yield from (f"{folder}/{name}" for name in sorted(files))
    for name in sorted(folders):
        yield from files_under(f"{folder}/{name}")


def folders_in(folder: str) -> list[str]:
    return [f"{folder}/{name}" for name in _listing(folder)[0]]


def delete_folder(folder: str) -> None:
    folders, files = _listing(folder)
    for name in folders:
        delete_folder(f"{folder}/{name}")
    for name in files:
        default_storage.delete(f"{folder}/{name}")
    if path_on_disk(folder):
        default_storage.delete(folder)


def _listing(folder: str) -> tuple[list[str], list[str]]:
    # An object store has no folders, so asking whether one exists would always say no.
    try:
        return default_storage.listdir(folder)
    except FileNotFoundError:
        return [], []
