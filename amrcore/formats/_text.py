"""Bytes to text: the one place that decodes, and that recognises files which are not text."""

from __future__ import annotations

import codecs
import re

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
_SAMPLE = 4096
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def decode_text(data: bytes) -> str:
    r"""Decode UTF-8, UTF-16, UTF-32 or Windows-1252, and end every line with a line feed.

    >>> decode_text("café\r\n".encode("cp1252"))
    'café\n'
    """
    _refuse_documents(data)
    encoding = _detect_encoding(data)
    sample = data[:_SAMPLE].decode(encoding, "replace")
    if len(_CONTROL.findall(sample)) > 1 + len(sample) / 50:
        raise InputError("This is a binary file, not text: use a plain text file (.txt, UTF-8)")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = normalize_lines(
            error.object[: error.start].decode(error.encoding.replace("charmap", "cp1252"), "replace")
        )
        raise InputError(
            f"The file is damaged here, or mixes encodings: {_SAVE_AS_TEXT}", line=before.count("\n") + 1
        ) from error
    return normalize_lines(text)


def normalize_lines(text: str) -> str:
    """Make line ends line feeds, and drop byte-order marks (joined files have several), colour codes and NULs."""
    text = _TERMINAL_COLOUR.sub("", text).replace("\0", " ")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removeprefix("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")


def _refuse_documents(data: bytes) -> None:
    for signature, kind, advice in _NOT_TEXT:
        if re.match(signature, data, re.DOTALL):
            raise InputError(f"This is {kind}, not plain text: {advice}")


def _detect_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    if data.isascii():
        return "utf-8"
    # Mostly valid UTF-8 with a stray byte is damaged UTF-8: as Windows-1252 its accents would all be garbled.
    valid = data.decode("utf-8", "ignore")
    stray_bytes = len(data) - len(valid.encode())
    accents = len(valid) - len(valid.encode("ascii", "ignore"))
    return "utf-8" if accents >= stray_bytes else "cp1252"
