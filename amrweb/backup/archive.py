"""The backup file: a ZIP archive whose manifest lists every other member with its digest."""

import hashlib
import json
import time
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from pathlib import Path, PureWindowsPath
from typing import IO

from django.utils import timezone

from amrcore.errors import AmrError

CHUNK_BYTES = 1024 * 1024
FILES = "files/"
_FORMAT, _VERSION = "amrweb-backup", 1
_MANIFEST = "manifest.json"
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, KeyError, TypeError)


@dataclass
class Table:
    """``last_id`` is the highest id that was ever given out, perhaps to a row that is gone."""

    columns: list[str]
    rows: int = 0
    last_id: int | None = None


@dataclass
class Manifest:
    migrations: list[str] = field(default_factory=list)
    tables: dict[str, Table] = field(default_factory=dict)
    sha256: dict[str, str] = field(default_factory=dict)

    @property
    def summary(self) -> str:
        """Enough for a person to see that this is the home they meant."""
        rows = {name: table.rows for name, table in self.tables.items()}
        counts = {
            "user": rows.get("accounts_user", 0),
            "sentence": rows.get("annotation_sentence", 0),
            "revision": rows.get("annotation_revision", 0),
            "file": sum(name.startswith(FILES) for name in self.sha256),
        }
        return ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items())


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.manifest = Manifest()

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        entry, digest = zipfile.ZipInfo(name, time.localtime()[:6]), hashlib.sha256()
        entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o600 << 16
        with self._archive.open(entry, "w", force_zip64=True) as member:
            for chunk in chunks:
                member.write(chunk)
                digest.update(chunk)
        self.manifest.sha256[name] = digest.hexdigest()


@contextmanager
def writing(file: IO[bytes]) -> Iterator[Writer]:
    """The manifest comes last, so an archive that was not finished has none."""
    with zipfile.ZipFile(file, "w") as archive:
        writer = Writer(archive)
        yield writer
        made = {"format": _FORMAT, "version": _VERSION, "amrweb": version("amrweb"), "made": timezone.now().isoformat()}
        writer.add(_MANIFEST, [json.dumps(made | asdict(writer.manifest), indent=1).encode()])


@contextmanager
def reading(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Open a backup, once every byte of it has been checked."""
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _read_manifest(archive, path)
            for name, digest in manifest.sha256.items():
                _check_member(archive, name, digest)
        except _UNREADABLE as error:
            raise AmrError(f"{path} is damaged, or is not a backup of amrweb ({error}): use another copy") from error
        yield archive, manifest


def _read_manifest(archive: zipfile.ZipFile, path: Path) -> Manifest:
    stored = json.loads(archive.read(_MANIFEST)) if _MANIFEST in archive.namelist() else None
    if not isinstance(stored, dict) or stored.get("format") != _FORMAT:
        raise ValueError("it has no manifest")
    if stored["version"] > _VERSION:
        raise AmrError(f"{path} was made by a later amrweb, {stored['amrweb']}: upgrade, then restore it")
    tables = {name: Table(**table) for name, table in dict(stored["tables"]).items()}
    return Manifest(list(stored["migrations"]), tables, dict(stored["sha256"]))


def _check_member(archive: zipfile.ZipFile, name: str, expected: str) -> None:
    # Windows' rules are the stricter: both slashes divide, and a part may name a drive.
    if any(part in ("", "..") or PureWindowsPath(part).drive for part in name.replace("\\", "/").split("/")):
        raise ValueError(f"{name!r} would lie outside the home")
    digest = hashlib.sha256()
    with archive.open(name) as member:
        while chunk := member.read(CHUNK_BYTES):
            digest.update(chunk)
    if digest.hexdigest() != expected:
        raise ValueError(f"{name!r} has changed")
