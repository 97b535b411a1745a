"""The files of an import. A job has one upload, so several are packed into it."""

from __future__ import annotations

import shutil
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import PurePath
from tempfile import TemporaryFile
from typing import IO

from django.core.files.base import File

from amrcore.errors import InputError
from amrcore.formats import (
    SentenceEntry,
    TableOptions,
    TextFile,
    column_error,
    document_format,
    holds_graphs,
    is_table,
    read,
    read_documents,
    read_leamr,
    read_sentences,
    unzip_leamr,
    zip_files,
)
from amrcore.language import ENGLISH
from amrcore.record import Record
from amrweb.graphs.values import Json
from annotation.archive.reading import Archive, open_archive
from annotation.documents.outline import paragraph_lines
from annotation.imports.linked import LinkedSource
from annotation.models import State
from annotation.schemes.importing import retokenized

NO_SENTENCE = "The file holds no sentence"
_TRIED = 1000  # entries, in search of a good one
_LONGEST_WRAPPED = 200  # characters in a line of text that has been wrapped


class Source:
    """A file of text or of graphs, which can be read more than once."""

    def __init__(self, file: IO[bytes], options: Json, name: str = "") -> None:
        self._options = options
        self._leamr = unzip_leamr(file)
        table = TableOptions(None, *map(options.get, ("text_column", "id_column", "sheet", "header")))
        self._text = self._leamr.graphs if self._leamr else TextFile(file, name=name, table=table)
        self._is_table = is_table(self._text)
        self.language = options.get("language", ENGLISH)
        self.line_count = self._text.line_count
        self.has_graphs = holds_graphs(self._text)
        self.is_running_text = not (self.has_graphs or self._is_table) and options["split"]
        if self._is_table and (error := column_error(self._text, of_graphs=self.has_graphs)):
            raise error

    @cached_property
    def is_mrp(self) -> bool:
        return not self._is_table and next(self._text.chunks(), "").lstrip()[:1] in ("{", "[")

    def documents(self, name: str) -> Iterator[LinkedSource | InputError] | None:
        """The documents of a file that has links, and None for any other."""
        if self._leamr or self._is_table or not document_format(self._text):
            return None
        found = read_documents(self._text, source=name or None)
        return (each if isinstance(each, InputError) else LinkedSource(each, self.line_count) for each in found)

    def paragraph_lines(self) -> set[int]:
        """The lines of plain text that begin a paragraph."""
        if self.has_graphs or self._is_table or "::" in next(self._text.chunks(), "").lstrip().partition("\n")[0]:
            return set()
        return paragraph_lines(self._text.chunks(), longest_wrapped=_LONGEST_WRAPPED if self.is_running_text else None)

    def entries(self) -> Iterator[Record | SentenceEntry | InputError]:
        if self.has_graphs:
            return retokenized(self._records(), self.language)
        return read_sentences(self._text, split=self.is_running_text, language=self.language)

    def _records(self) -> Iterator[Record | InputError]:
        items = read(self._text)
        if self._leamr:
            listed_only, gold = self._options["listed_only"], self._options["gold"]
            items = read_leamr(self._text, self._leamr.alignments, listed_only=listed_only, by_person=gold)
        for item in items:
            if isinstance(item, InputError) and item.source:
                raise item  # a JSON file that cannot be read: no record is whole without it
            try:
                if isinstance(item, Record):
                    item.require_sentence()
                    if self._options["state"] == State.DONE:  # a person vouches for it, whatever a parser thought
                        item = replace(item, confidence=None)
                yield item
            except InputError as error:
                yield error


def open_source(file: IO[bytes], options: Json, name: str) -> Source | Archive:
    """Open one file, or raise an `InputError` that says why nothing in it can be read."""
    return open_archive(file) or Source(file, options, name)


@contextmanager
def packed(files: Sequence[File[bytes]], alignments: Sequence[File[bytes]]) -> Iterator[File[bytes]]:
    """The one upload that holds these files. ``alignments`` are LEAMR's JSON files, and go with a single file."""
    if len(files) == 1 and not alignments:
        yield files[0]
        return
    named = _leamr_names(files[0], alignments) if alignments else {str(i): file for i, file in enumerate(files)}
    with TemporaryFile() as archive:
        archive.writelines(zip_files((name, chunk) for name, file in named.items() for chunk in file.chunks()))
        archive.seek(0)
        yield File(archive)


def unpacked(upload: IO[bytes], names: Sequence[str]) -> Iterator[tuple[str, IO[bytes]]]:
    """Yield each file of an upload with its name. It is open until the next is asked for."""
    upload.seek(0)
    if len(names) < 2:
        yield "".join(names), upload
        return
    with zipfile.ZipFile(upload) as archive:
        for index, name in enumerate(names):
            with archive.open(str(index)) as member, TemporaryFile() as file:
                shutil.copyfileobj(member, file)
                file.seek(0)
                yield name, file


def require_a_sentence(upload: IO[bytes], names: Sequence[str], options: Json) -> None:
    """Raise the first error of an upload from which nothing could be imported."""
    errors: list[InputError] = []
    for name, file in unpacked(upload, names):
        try:
            _require_entry(open_source(file, options, name))
        except InputError as error:
            error.message = f"{error.source or name}: {error.message}" if error.source or names[1:] else error.message
            errors.append(error)
        else:
            return
    raise errors[0]


def _require_entry(source: Source | Archive) -> None:
    if isinstance(source, Archive):
        return
    errors = []
    for entry in islice(source.entries(), _TRIED):
        if not isinstance(entry, InputError):
            return
        errors.append(entry)
    if len(errors) < _TRIED:
        raise errors[0] if errors else InputError(NO_SENTENCE)


def _leamr_names(graphs: File[bytes], alignments: Sequence[File[bytes]]) -> dict[str, File[bytes]]:
    """Names that tell the AMR file from the JSON files, and those from each other."""
    files = {"the AMR file": graphs}
    for number, file in enumerate(alignments, 1):
        stem = PurePath(file.name or "").stem.lstrip(".") or "alignments"
        files[f"{stem} ({number}).json" if f"{stem}.json" in files else f"{stem}.json"] = file
    return files
