"""A ZIP archive of texts or of graphs, which is imported as if its files had been uploaded together."""

from __future__ import annotations

import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import PurePosixPath
from tempfile import SpooledTemporaryFile

from django.conf import settings
from django.core.files.base import File

from amrcore.errors import InputError
from annotation.archive import MEMBER

MOST_FILES = 5000
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_IN_MEMORY = 1 << 20
# An archive with one of these is a corpus archive, LEAMR's files, or an office document, and is read as a whole.
_OFFICE = r"^(?:\[Content_Types\]\.xml|word/document\.xml|xl/workbook\.xml|mimetype)"
_WHOLE = re.compile(rf"(?i:(?:^|/){re.escape(MEMBER)}|\.json|{_OFFICE})$")


@contextmanager
def unzipped(files: Sequence[File[bytes]]) -> Iterator[list[File[bytes]]]:
    """Give the files, with those inside each ZIP archive in its place, named by their paths and in their order."""
    with ExitStack() as stack:
        found: list[File[bytes]] = []
        room = settings.AMRWEB_MAX_UPLOAD_BYTES
        for file in files:
            entries = _entries(file)
            room -= sum(entry.file_size for entry in entries)
            if room < 0 or len(found) + len(entries) > MOST_FILES:
                raise InputError(f"{file.name} has more than {MOST_FILES:,} files, or more than 200 MB unpacked")
            folder = _common_folder(entries)
            for entry, content in _contents(file, entries):
                copy = stack.enter_context(SpooledTemporaryFile(_IN_MEMORY))
                copy.write(content)
                copy.seek(0)
                found.append(File(copy, entry.filename.removeprefix(folder)))
            file.seek(0)
            found += [] if entries else [file]
        yield found


def _entries(file: File[bytes]) -> list[zipfile.ZipInfo]:
    """Whatever is no plain archive is left to the readers, which say what is wrong with it."""
    try:
        if file.read(4) != b"PK\x03\x04":
            return []
        with zipfile.ZipFile(file) as archive:
            listed = archive.infolist()
    except _UNREADABLE:
        return []
    # macOS adds hidden files to every archive that it makes.
    entries = [each for each in listed if not each.is_dir() and not re.search(r"(^|/)\.[^./]", each.filename)]
    if any(_WHOLE.search(entry.filename) for entry in entries):
        return []
    return sorted(entries, key=lambda entry: _natural_order(entry.filename))


def _contents(file: File[bytes], entries: Sequence[zipfile.ZipInfo]) -> Iterator[tuple[zipfile.ZipInfo, bytes]]:
    if not entries:
        return
    # The other methods unpack a whole block at once, whatever size the entry declares.
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise InputError(f"{file.name} is packed in an unusual way: make the archive with plain deflate")
    try:
        with zipfile.ZipFile(file) as archive:
            for entry in entries:
                with archive.open(entry) as member:
                    yield entry, member.read(entry.file_size)
    except _UNREADABLE as error:
        raise InputError(f"{file.name} is damaged or encrypted: unpack it and use the files inside") from error


def _common_folder(entries: Sequence[zipfile.ZipInfo]) -> str:
    tops = {PurePosixPath(entry.filename).parts[0] + "/" for entry in entries}
    return next(iter(tops)) if len(tops) == 1 else ""


def _natural_order(name: str) -> list[str]:
    """Chapter 2 comes before chapter 10."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", name.casefold())]
