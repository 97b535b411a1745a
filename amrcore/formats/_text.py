"""Bytes to text: the one place that decodes, and that recognises files which are not text."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO

from amrcore.errors import InputError

_SAVE_AS_TEXT = "save it as plain text (.txt, UTF-8) and try again"
_UNPACK = "unpack it and use the text file inside"
_NOT_TEXT = (
    (rb"%PDF-\d", "a PDF", "copy its text into a plain text file (.txt, UTF-8) and try again"),
    (rb"PK\x03\x04.*word/", "a Word document", _SAVE_AS_TEXT),
    (rb"PK\x03\x04.*xl/", "an Excel workbook", _SAVE_AS_TEXT),
    (rb"PK\x03\x04.*opendocument", "an OpenDocument file", _SAVE_AS_TEXT),
    (rb"PK\x03\x04", "a ZIP archive", _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "a Word or Excel file", _SAVE_AS_TEXT),
    (rb"\{\\rtf", "a rich text (RTF) document", _SAVE_AS_TEXT),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ", "a compressed file", _UNPACK),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image", "use a plain text file"),
    (rb"\s*<(?i:!doctype html|html)", "a web page", _SAVE_AS_TEXT),
)
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
PIECE = 1 << 16
_SAMPLE = 4096
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def decode_text(data: bytes) -> str:
    r"""Decode UTF-8, UTF-16, UTF-32 or Windows-1252, and end every line with a line feed.

    >>> decode_text("café\r\n".encode("cp1252"))
    'café\n'
    """
    return "".join(decode_pieces(io.BytesIO(data)))


def decode_pieces(file: IO[bytes]) -> Iterator[str]:
    """As `decode_text`, for a file that can seek, a piece at a time."""
    _refuse_documents(file)
    file.seek(0)
    sample = file.read(_SAMPLE)
    encoding = _declared_encoding(sample) or _likelier_encoding(file)
    start = sample.decode(encoding, "replace")
    if len(_CONTROL.findall(start)) > 1 + len(start) / 50:
        raise InputError("This is a binary file, not text: use a plain text file (.txt, UTF-8)")
    faults: list[UnicodeDecodeError] = []
    line = 1
    for piece in map(normalize_lines, at_line_ends(_up_to_a_fault(file, encoding, faults))):
        line += piece.count("\n")
        yield piece
    if faults:
        raise InputError(f"The file is damaged here, or mixes encodings: {_SAVE_AS_TEXT}", line=line) from faults[0]


def at_line_ends(chunks: Iterable[str]) -> Iterator[str]:
    """Cut a text anew, so that each piece ends with a line, or in a very long line with a word. None is empty."""
    waiting = ""
    for chunk in chunks:
        if len(waiting) >= PIECE:
            # A carriage return at the very end may be half of a line end.
            cut = waiting.rfind("\n") + 1 or waiting.rfind("\r", 0, -2) + 1 or waiting.rfind(" ") + 1 or -2
            yield waiting[:cut]
            waiting = waiting[cut:]
        waiting += chunk
    if waiting:
        yield waiting


def normalize_lines(text: str) -> str:
    """Make line ends line feeds, and drop byte-order marks (joined files have several), colour codes and NULs."""
    text = _TERMINAL_COLOUR.sub("", text).replace("\0", " ")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removeprefix("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, PIECE), b"")


def _up_to_a_fault(file: IO[bytes], encoding: str, faults: list[UnicodeDecodeError]) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chain(_chunks(file), [b""]):
            yield decoder.decode(chunk, final=not chunk)
    except UnicodeDecodeError as error:
        faults.append(error)
        yield error.object[: error.start].decode(error.encoding.replace("charmap", "cp1252"), "replace")


def _refuse_documents(file: IO[bytes]) -> None:
    ends = next(_chunks(file), b"")
    file.seek(max(len(ends), file.seek(0, io.SEEK_END) - PIECE))  # an archive lists its files at its end
    ends += file.read()
    for signature, kind, advice in _NOT_TEXT:
        if re.match(signature, ends, re.DOTALL):
            raise InputError(f"This is {kind}, not plain text: {advice}")


def _declared_encoding(sample: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _likelier_encoding(file: IO[bytes]) -> str:
    """Mostly valid UTF-8 with a stray byte is damaged UTF-8: as Windows-1252 its accents would all be garbled."""
    decoder = codecs.getincrementaldecoder("utf-8")("ignore")
    stray_bytes = accents = 0
    for chunk in _chunks(file):
        valid = decoder.decode(chunk)
        stray_bytes += len(chunk) - len(valid.encode())
        accents += len(valid) - len(valid.encode("ascii", "ignore"))
    return "utf-8" if accents >= stray_bytes else "cp1252"
