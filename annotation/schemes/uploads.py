"""Uploaded scheme files and PropBank frame files, alone or in a ZIP, as one definition."""

import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import PurePosixPath
from typing import IO

from amrcore.errors import InputError
from amrcore.formats import decode_text
from amrcore.scheme import BUILT_IN_SCHEMES, Definition, Roleset, read_definition, read_frame_file

_MOST_BYTES = 100 * 1024**2  # PropBank's own frame files are under half of this
_MOST_TOML_BYTES = 8 * 1024**2
_MARKUP = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*<")


def read_uploads(files: Iterable[tuple[str, IO[bytes]]]) -> tuple[Definition, list[InputError]]:
    """Give the sum of the files, and the faults of what had to be left out. Frame files come after scheme files."""
    definitions: dict[str, Definition] = {}
    rolesets: dict[str, Roleset] = {}
    problems: list[InputError] = []
    for name, data in _unpacked(files):
        if name.lower().endswith(".xml") or _MARKUP.match(data):
            for item in read_frame_file(data, source=name):
                if isinstance(item, InputError):
                    problems.append(item)
                else:
                    rolesets.update([item])
            continue
        try:
            if len(data) > _MOST_TOML_BYTES:
                raise InputError("A scheme file may have at most 8 MB")
            if name in definitions:
                raise InputError("Two scheme files have this name")
            definitions[name] = read_definition(decode_text(data))
        except InputError as error:
            error.source = name
            problems.append(error)
    if not definitions and not rolesets:
        first = problems[0] if problems else InputError("The upload holds no .toml or .xml file")
        raise InputError(str(first))
    return _joined(definitions).followed_by(Definition(rolesets=rolesets)), problems


def _joined(definitions: dict[str, Definition]) -> Definition:
    """Each file comes after the one that it extends. What they extend beyond each other is the sum's to extend."""
    bases = {name: _last_part(each.extends) for name, each in definitions.items()}
    try:
        order = list(TopologicalSorter({name: {base} & bases.keys() for name, base in bases.items()}).static_order())
    except CycleError as error:
        raise InputError(f"The schemes extend each other in a circle, through {error.args[1][0]}") from error
    outside = {base.lower() if base.lower() in BUILT_IN_SCHEMES else base for base in bases.values()} - {"", *bases}
    if len(outside) > 1:
        raise InputError(f"The files extend {' and '.join(sorted(outside))}, but a corpus's scheme extends one")
    joined = Definition()
    for name in order:
        joined = joined.followed_by(definitions[name])
    return replace(joined, extends="".join(outside))


def _last_part(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).name


def _unpacked(files: Iterable[tuple[str, IO[bytes]]]) -> Iterator[tuple[str, bytes]]:
    left = _MOST_BYTES
    for name, file in files:
        for member, opened in _members(name, file):
            try:
                data = opened.read(left + 1)
            except (zipfile.BadZipFile, zlib.error, EOFError, OSError) as error:
                raise InputError(f"{name} is a damaged ZIP file") from error
            if (left := left - len(data)) < 0:
                raise InputError("The files have more than 100 MB unpacked")
            yield member, data


def _members(name: str, file: IO[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    is_zip = file.read(4) == b"PK\x03\x04"
    file.seek(0)
    if not is_zip:
        yield name, file
        return
    try:
        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                own = _last_part(member.filename)
                # macOS adds a hidden twin of each file.
                if own.lower().endswith((".xml", ".toml")) and not own.startswith("."):
                    if member.compress_type > zipfile.ZIP_DEFLATED:
                        raise NotImplementedError
                    with archive.open(member) as opened:
                        yield own, opened
    except (zipfile.BadZipFile, RuntimeError, ValueError) as error:
        raise InputError(f"{name} is a damaged ZIP file, or is encrypted or packed in an unusual way") from error
