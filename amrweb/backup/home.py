"""A whole home, with its database, into a backup and out of one."""

import os
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO

import django
from django.apps import apps
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DatabaseError, connection

from amrcore.errors import AmrError
from amrcore.home import amrweb_home
from amrweb import storage
from amrweb._locking import lock_home
from amrweb.backup import archive, tables
from amrweb.backup.archive import FILES, Manifest, Writer

_SECRET = "secret-key"
# Uploads come first: one is deleted soon after its job ends.
_STORED_FOLDERS = ("uploads", "models")
_IN_HOME = ("data", _SECRET)
_CARRIED = (*_STORED_FOLDERS, storage.DEMO_MARKER, *_IN_HOME)
_STAGING = "restoring"
# What any command, or a restore that failed, leaves in a home. The database is asked for its tables.
_NO_DATA = (_SECRET, "*.lock", "amrweb.sqlite3", "amrweb.sqlite3-wal", "amrweb.sqlite3-shm", "lost+found", _STAGING)


def back_up(path: Path) -> Manifest:
    """Write a backup, which has its name only once it is complete."""
    if path.exists():
        raise AmrError(f"{path} exists already: choose another name")
    if not path.parent.is_dir():
        raise AmrError(f"There is no folder {path.parent}")
    nothing = AmrError(f"There is nothing to back up in {amrweb_home()}: set AMRWEB_HOME to the server's home")
    if not (os.environ.get("DATABASE_URL") or (amrweb_home() / "amrweb.sqlite3").exists()):
        raise nothing
    with _database(), _draft_of(path) as draft, draft.open("wb") as file:
        with archive.writing(file) as writer, tables.snapshot() as migrations:
            if not migrations:
                raise nothing
            # A file is complete before the row that names it is committed, so the snapshot's files are all there.
            _add_files(writer, draft)
            tables.dump(writer, migrations)
        file.flush()
        os.fsync(file.fileno())
    return writer.manifest


def restore(path: Path) -> Manifest:
    """Fill an empty home and database, and upgrade them. A failure to fill them leaves both empty."""
    with archive.reading(path) as (source, manifest), _database(), lock_home():
        home = settings.AMRWEB_HOME
        _require_empty(home)
        with _unpacked(source, manifest, home) as staging, ExitStack() as undo:
            with tables.loading(source, manifest):
                for entry in list(staging.iterdir()):
                    _put_in_place(entry, undo)
            undo.pop_all()
        call_command("migrate", interactive=False, verbosity=0)
    return manifest


@contextmanager
def _database() -> Iterator[None]:
    try:
        if not apps.ready:
            os.environ["DJANGO_SETTINGS_MODULE"] = "amrweb.settings"  # the shell may name those of another project
            django.setup()
    except (ValueError, ImproperlyConfigured) as error:
        raise AmrError(f"DATABASE_URL or another setting is wrong: {error}") from error
    if connection.vendor not in ("sqlite", "postgresql"):
        raise AmrError(f"Backups are for SQLite and PostgreSQL, not {connection.display_name}")
    try:
        yield
    except DatabaseError as error:
        raise AmrError(f"The database failed: {error}") from error
    finally:
        connection.close()


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """A file that only its owner can read, as befits passwords' hashes and the secret key."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.", suffix=".unfinished")
    os.close(descriptor)
    try:
        yield Path(name)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def _add_files(writer: Writer, draft: Path) -> None:
    def add(name: str, file: IO[bytes]) -> None:
        writer.add(FILES + name, iter(partial(file.read, archive.CHUNK_BYTES), b""))

    for name in _stored_files():
        if not name.endswith(draft.name):
            with suppress(FileNotFoundError), default_storage.open(name) as stored:  # an upload may be spent meanwhile
                add(name, stored)
    for path in (path for name in _IN_HOME for path in _files_at(settings.AMRWEB_HOME / name)):
        if not path.samefile(draft):
            with path.open("rb") as file:
                add(path.relative_to(settings.AMRWEB_HOME).as_posix(), file)


def _stored_files() -> Iterator[str]:
    for folder in _STORED_FOLDERS:
        yield from storage.files_under(folder)
    if default_storage.exists(storage.DEMO_MARKER):
        yield storage.DEMO_MARKER


def _files_at(path: Path) -> Iterator[Path]:
    """Unlike `Path.rglob`, this follows links to other disks, and fails on a folder that it may not read."""
    if path.is_dir():
        for inner in sorted(path.iterdir()):
            yield from _files_at(inner)
    elif path.is_file():
        yield path


def _put_in_place(entry: Path, undo: ExitStack) -> None:
    """Move an unpacked file or folder into the home, or copy it into a storage that lies elsewhere."""
    in_home = settings.AMRWEB_HOME / entry.name
    if entry.name in _IN_HOME or storage.path_on_disk(entry.name) == in_home:
        undo.callback(entry.replace(in_home).replace, entry)
        return
    for path in _files_at(entry):
        with path.open("rb") as file:
            undo.callback(
                default_storage.delete, default_storage.save(path.relative_to(entry.parent).as_posix(), File(file))
            )


def _require_empty(home: Path) -> None:
    if found := sorted(entry.name for entry in home.iterdir() if not any(map(entry.match, _NO_DATA))):
        raise AmrError(f"{home} is not empty (it holds {found[0]}): set AMRWEB_HOME to a new folder")
    if connection.introspection.table_names():
        advice = "DATABASE_URL to a new one" if os.environ.get("DATABASE_URL") else "AMRWEB_HOME to a new folder"
        raise AmrError(f"The database {connection.settings_dict['NAME']} is not empty: set {advice}")
    if stored := next(_stored_files(), None):
        raise AmrError(f"The storage is not empty (it holds {stored}): set AMRWEB_STORAGE to a new one")


@contextmanager
def _unpacked(source: zipfile.ZipFile, manifest: Manifest, home: Path) -> Iterator[Path]:
    staging = home / _STAGING
    shutil.rmtree(staging, ignore_errors=True)
    staging.mkdir()
    try:
        for name in manifest.sha256:
            if name.startswith(FILES) and name.split("/")[1] in _CARRIED:
                target = staging / name.removeprefix(FILES)
                target.parent.mkdir(parents=True, exist_ok=True)
                target.touch(0o600 if name == FILES + _SECRET else 0o666)
                with source.open(name) as member, target.open("wb") as file:
                    shutil.copyfileobj(member, file, archive.CHUNK_BYTES)
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)
