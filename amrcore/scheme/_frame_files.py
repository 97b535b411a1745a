"""PropBank's frame files, and those of the Chinese and Arabic PropBanks.

Published files are not all well-formed XML. So tags are read as they come, which also leaves entities unexpanded.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from html import unescape

from amrcore.errors import InputError
from amrcore.formats import decode_text
from amrcore.scheme._definition import Roleset
from amrcore.scheme._tables import definition_from_table

_TAG = re.compile(
    r"""<!--.*?(?:-->|\Z) | <!\[CDATA\[.*?(?:\]\]>|\Z)
    | <(?P<name>/?(?:roleset|frameset|role|id))(?P<attributes>(?:\s(?:[^<>"']|"[^"<]*+"|'[^'<]*+')*+)?)/?>
      (?P<text>[^<]*+)
    | <(?P<broken>roleset|role)\s""",
    re.DOTALL | re.VERBOSE,
)
_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")
_ATTRIBUTE = re.compile(r"""(?<![\w:.-])([\w:.-]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")


def read_frame_file(text: str | bytes, *, source: str | None = None) -> Iterator[tuple[str, Roleset] | InputError]:
    """Yield each roleset of a frame file's ``text`` with its name as AMR spells it, or an error that names ``source``.

    Bytes are decoded as the file declares. Only numbered roles are read: a scheme has its own modifiers.

    >>> xml = '<roleset id="pile_up.01" name="heap"><roles><role n="1" descr="the things"/></roles></roleset>'
    >>> list(read_frame_file(xml))
    [('pile-up-01', Roleset(roles={':ARG1': 'the things'}, description='heap'))]
    """
    try:
        text = _decoded(text) if isinstance(text, bytes) else text
    except InputError as error:
        error.source = source
        yield error
        return
    found = False
    for line, name, entry, fault in _entries(text):
        found = True
        try:
            if fault or not name:
                raise InputError(fault or "The roleset has no id")
            yield from definition_from_table({"rolesets": {name: entry}}).rolesets.items()
        except InputError as error:
            yield InputError(error.message.removeprefix("rolesets."), source=source, line=line)
    if not found:
        yield InputError("This is not a PropBank frame file: it has no <roleset>", source=source)


def _decoded(data: bytes) -> str:
    if declared := _ENCODING.match(data):
        # An editor may have saved it as UTF-8 and left the declaration.
        for encoding in ("utf-8", declared[1].decode()):
            with suppress(LookupError, UnicodeError):
                data = data.decode(encoding).encode()
                break
    return decode_text(data)


def _entries(text: str) -> Iterator[tuple[int, str, dict[str, str], str]]:
    """Yield each roleset's line, id, table and fault, if it has one."""
    line, counted, word = 1, 0, ""
    start, name, fault = 0, "", ""
    entry: dict[str, str] | None = None
    for tag in _TAG.finditer(text):
        line, counted = line + text.count("\n", counted, tag.start()), tag.start()
        kind = tag["name"] or tag["broken"]
        attributes = {key: unescape(one or other) for key, one, other in _ATTRIBUTE.findall(tag["attributes"] or "")}
        # In the Chinese PropBank a frameset is one sense, numbered within the word that <id> gives.
        begins = kind == "roleset" or (kind == "frameset" and bool(word) and "id" in attributes)
        if entry is not None and (begins or kind in ("/roleset", "/frameset")):
            yield start, name, entry, fault
            entry = None
        if begins:
            start, name, fault = line, attributes.get("id", ""), ""
            if kind == "frameset":
                name = f"{word}-{name.removeprefix('f').zfill(2)}"
            entry = {"description": attributes.get("name") or attributes.get("edef", "")}
        elif kind == "id":
            word = unescape(tag["text"]).strip()
        elif kind == "role" and entry is not None:
            number = attributes.get("n", attributes.get("argnum", "")).strip()
            if number.isascii() and number.isdigit():
                entry.setdefault(f"ARG{number}", attributes.get("descr", attributes.get("argrole", "")))
        if tag["broken"]:
            fault = f"The <{kind}> tag on line {line} lacks a quotation mark or its >"
    if entry is not None:
        yield start, name, entry, "The file ends inside this roleset"
