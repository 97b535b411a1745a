"""JSON that is as long as a corpus, read a line or a member at a time."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from amrcore.errors import InputError
from amrcore.formats._json import json_faults, parse_json, refuse_surrogates
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, record_too_large
from amrcore.formats._streaming import Text, head, numbered_lines, pieces

_NOT_SPACE = re.compile(r"[^ \t\n]")
_DECODER = json.JSONDecoder()
_JSON_START = re.compile(r'(?:\s*+#.*+)*+\s*+(?:\[\s*+)?\{\s*+(?:"[^"\n]*"\s*:|\}\s*$)')
_UNDER_A_TITLE = re.compile(r'(?:.*+\n){1,20}?\{(?=").*"(?:nodes|text|sentence)"\s*:')


class JsonReader:
    """Reads values from ``first_line`` on. A fault of syntax raises `InputError`, since nothing after it is sure."""

    def __init__(self, text: Text, first_line: int = 1) -> None:
        self._pieces = chain(pieces(text), [""])
        self._buffer, self._position, self._ended = "", 0, False
        self._line, self._column = 1, 1
        while self._line < first_line and self._fill():
            self._move_to(self._buffer.find("\n", self._position) + 1 or len(self._buffer))

    def peek(self) -> str:
        """The next character that is not a space, or nothing at the end."""
        while self._fill():
            if found := _NOT_SPACE.search(self._buffer, self._position):
                self._move_to(found.start())
                return found[0]
            self._move_to(len(self._buffer))
        return ""

    def values(self) -> Iterator[tuple[int, Any]]:
        """Yield each value up to the end with its line, and in place of a list its items."""
        while mark := self.peek():
            for _ in self._members("[", "]") if mark == "[" else [None]:
                self.peek()
                yield self._line, self._value()

    def items(self) -> Iterator[tuple[str, Any]]:
        """Yield the names and values of the one object that the text is."""
        for _ in self._members("{", "}"):
            if self.peek() != '"':
                raise self._fault("Expecting property name enclosed in double quotes")
            name = self._value()
            self._take(":")
            yield name, self._value()
        if self.peek():
            raise self._fault("Extra data")

    def _members(self, opening: str, closing: str) -> Iterator[None]:
        self._take(opening)
        if self.peek() != closing:
            yield
            while self.peek() != closing:
                self._take(",")
                yield
        self._take(closing)

    def _take(self, mark: str) -> None:
        if self.peek() != mark:
            raise self._fault(f"Expecting {mark!r} delimiter")
        self._move_to(self._position + 1)

    def _value(self) -> Any:
        self.peek()
        self._fill(MAX_RECORD_CHARACTERS + 1)
        with json_faults(self._line):
            try:
                value, end = _DECODER.raw_decode(self._buffer, self._position)
            except json.JSONDecodeError as error:
                if error.pos - self._position > MAX_RECORD_CHARACTERS:
                    raise record_too_large(self._line) from error
                self._move_to(error.pos)
                raise self._fault(error.msg) from error
            if end - self._position > MAX_RECORD_CHARACTERS:
                raise record_too_large(self._line)
            refuse_surrogates(value, self._buffer[self._position : end])
        self._move_to(end)
        return value

    def _fill(self, wanted: int = 1) -> bool:
        """Have so many characters ahead, if the text has them. Tell whether there is any."""
        if not self._ended and len(self._buffer) - self._position < wanted:
            parts = [self._buffer[self._position :]]
            size = len(parts[0])
            while size < 2 * wanted and not self._ended:  # twice, or each value would copy the buffer
                parts.append(next(self._pieces))
                size, self._ended = size + len(parts[-1]), not parts[-1]
            self._buffer, self._position = "".join(parts), 0
        return self._position < len(self._buffer)

    def _move_to(self, position: int) -> None:
        if lines := self._buffer.count("\n", self._position, position):
            self._line += lines
            self._column = position - self._buffer.rfind("\n", self._position, position)
        else:
            self._column += position - self._position
        self._position = position

    def _fault(self, cause: str) -> InputError:
        return InputError(f"This is not valid JSON: {cause}", line=self._line, column=self._column)


def is_json(text: Text) -> bool:
    """Tell whether text starts as JSON objects do."""
    start = head(text)
    return bool(_JSON_START.match(start) or _UNDER_A_TITLE.match(start))


def json_values(text: Text) -> Iterator[tuple[int, object]]:
    """Yield each row's or graph's JSON, or its error, with its line. A title above the first is passed over."""
    start = head(text)
    first = re.search(r"(?m)^[^\S\n]*(?:(\[\s*\{|\{[ \t]*\n)|\{)", start)
    first_line = start.count("\n", 0, first.start() if first else 0) + 1
    if first and first[1]:
        try:
            yield from JsonReader(text, first_line).values()
        except InputError as error:
            yield first_line, error
        return
    for number, line in numbered_lines(text):
        if len(line) > MAX_RECORD_CHARACTERS:
            yield number, record_too_large(number)
        elif number >= first_line and line.strip()[:1] not in ("", "#", "`"):
            yield number, json_line(line, number)


def json_line(text: str, line: int) -> object:
    """The value, or its error."""
    try:
        return parse_json(text, line)
    except InputError as error:
        return error
