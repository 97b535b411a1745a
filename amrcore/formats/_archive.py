"""LEAMR's several files as one ZIP archive, for where only one file can go."""

from __future__ import annotations

import io
import shutil
import time
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from pathlib import PurePosixPath
from tempfile import TemporaryFile
from typing import IO

from amrcore.errors import InputError
from amrcore.formats._files import holds_graphs
from amrcore.formats._limits import MAX_UNPACKED_BYTES
from amrcore.formats._streaming import TextFile

_MOST_FILES = 100
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class LeamrFiles:
    """The text of an AMR file, and the text of each JSON file by its name."""

    graphs: TextFile
    alignments: Mapping[str, TextFile]


def zip_files(chunks: Iterable[tuple[str, str | bytes]]) -> Iterator[bytes]:
    """Yield the bytes of an archive as the chunks come. Each comes with its file's name, a file after another."""
    sink = _Sink()
    with zipfile.ZipFile(sink, "w") as archive:
        for name, pieces in groupby(chunks, itemgetter(0)):
            entry = zipfile.ZipInfo(name, time.localtime()[:6])
            entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
            with archive.open(entry, "w") as file:
                for _, piece in pieces:
                    file.write(piece.encode() if isinstance(piece, str) else piece)
                    if sink.waiting:
                        yield sink.take()
    yield sink.take()


def unzip_leamr(file: IO[bytes]) -> LeamrFiles | None:
    """Unpack an archive of one AMR file and its JSON files. The file must be able to seek.

    Give None for anything but an archive that has JSON, and leave the file at its start.
    """
    try:
        if file.read(4) != b"PK\x03\x04":
            return None
        with zipfile.ZipFile(file) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir() and not _is_hidden(entry.filename)]
            if not any(_is_json(entry.filename) for entry in entries):
                return None
            if len(entries) > _MOST_FILES or sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
                raise InputError(f"The archive has more than {_MOST_FILES} files, or more than 200 MB unpacked")
            texts = {entry.filename: _text_of(archive, entry) for entry in entries}
    except _UNREADABLE as error:
        raise InputError("The ZIP archive is damaged or encrypted: unpack it and use the files inside") from error
    finally:
        file.seek(0)
    graphs = [name for name, text in texts.items() if not _is_json(name) and holds_graphs(text)]
    if len(graphs) != 1:
        raise InputError(f"LEAMR's JSON files go with exactly one AMR file, and there are {len(graphs)} here")
    return LeamrFiles(texts[graphs[0]], {name: text for name, text in texts.items() if _is_json(name)})


def _text_of(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> TextFile:
    try:
        # The other methods unpack a whole block at once, whatever its size.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("The file is packed in an unusual way: make the archive with plain deflate")
        with archive.open(entry) as packed, TemporaryFile() as file:
            shutil.copyfileobj(packed, file)  # zipfile gives no more than the entry declares
            file.seek(0)
            return TextFile(file)
    except InputError as error:
        error.source = entry.filename
        raise


def _is_json(name: str) -> bool:
    return name.lower().endswith(".json")


def _is_hidden(name: str) -> bool:
    """macOS adds such files to every archive that it makes."""
    return PurePosixPath(name).name.startswith(".")


class _Sink(io.RawIOBase):
    """A stream that cannot seek, so that `zipfile` never goes back over what has been sent."""

    def __init__(self) -> None:
        self.waiting = bytearray()

    def writable(self) -> bool:
        return True

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self.waiting += data
        return len(data)

    def take(self) -> bytes:
        taken, self.waiting = bytes(self.waiting), bytearray()
        return taken
