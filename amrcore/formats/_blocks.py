"""Cuts an AMR file into one block a record, so that a fault in one record stays in it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from amrcore.errors import InputError
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, MAX_SENTENCE_CHARACTERS, record_too_large
from amrcore.formats._streaming import Text, numbered_lines

_KEY = re.compile(r"(?:^|(?<=\s))::([^\s:]\S*)")
_FREE_TEXT_KEYS = ("snt", "tok", "node", "root", "edge", "amrweb")
_RECORD_KEYS = ("id", "snt", "tok")
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*+"|(?<![^\s()])#.*')
_GRAPH_PART = re.compile(
    r"\(\s*[^\s()/]+\s*(?:/|:|$)|\([a-z]\d*\s|\($|\(\)|\(\s*/|\([^\s()]+\)$|:[A-Za-z]|[a-z]\w{0,3} / \S+\s*(?::|\)|$)"
)
_ENDS_WITH_ROLE = re.compile(r":[^\s\"():]+$")
_RULE = re.compile(r"```\w*|[-=*_]{3,}")  # a code fence or a ruled line, from a pasted document
_MAX_PADDING = 1000  # or a whole corpus on one line would take quadratic memory
_SIDE_BY_SIDE = re.compile(r"\)\s*\(")
LANGUAGE_KEY = r"(?:snt|tok)[-_](?!(?:pos|ner|tag|lem|src|ids|idx|len|num)\b)([A-Za-z]{2,3}(?:[-_][A-Za-z]{2,4})?)"
_LANGUAGE_KEY = re.compile(LANGUAGE_KEY)
_IDENTIFIER = re.compile(r"[^\s\d]*+\d\S*+")
_NUMBERED = re.compile(r"\d{1,7}[.)]\s+(?=\S)")
_CAPTION_ID = re.compile(r"(?<!\S)\((?=[^\s()]*[^\W\d])(?=[^\s()]*\d)([\w.:#-]++)\)$")
_MOST_SENTENCES = 20  # above one graph; more are a list of sentences to parse


@dataclass(frozen=True, slots=True)
class Field:
    """One ``::key value`` of a comment, with its line."""

    key: str
    value: str
    line: int

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Point any error at this field's line."""
        try:
            yield
        except InputError as error:
            error.line, error.column = self.line, None
            raise


@dataclass
class Block:
    """A record's metadata, and the lines of its graph from ``graph_line`` on.

    ``size`` counts its characters without indents. Past the limit, they are counted and no longer kept.
    """

    fields: list[Field] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    graph_line: int = 0
    size: int = 0

    @property
    def line(self) -> int:
        """Where the record begins."""
        return self.fields[0].line if self.fields else self.graph_line

    @property
    def is_too_large(self) -> bool:
        return self.size > MAX_RECORD_CHARACTERS

    def require_whole(self) -> None:
        """Refuse a record that is past the limit."""
        if self.is_too_large:
            raise record_too_large(self.line)

    def locate(self, error: InputError, source: str | None) -> InputError:
        """Point an error at this record."""
        error.source, error.line, error.record = source, error.line or self.line, self.get("id") or None
        return error

    def all(self, key: str) -> list[Field]:
        """The fields with this key."""
        return [entry for entry in self.fields if entry.key == key]

    def get(self, key: str) -> str | None:
        """The last value of this key."""
        return next((entry.value for entry in reversed(self.fields) if entry.key == key), None)


def language_of(entry: Field) -> str:
    """Give the language of a sentence under a key such as ``::snt-de``. ``::snt-id 7`` is not Indonesian."""
    key = _LANGUAGE_KEY.fullmatch(entry.key)
    return key[1].lower() if key and entry.value and not _IDENTIFIER.fullmatch(entry.value) else ""


def _makes_a_record(entry: Field) -> bool:
    return entry.key in _RECORD_KEYS or bool(language_of(entry))


def read_fields(comment: str, line: int) -> list[Field]:
    """Read a comment's ``::key value`` pairs. A sentence runs to the end of the line, whatever it holds.

    >>> [(entry.key, entry.value) for entry in read_fields("# ::id a ::snt Type ::x twice.", 1)]
    [('id', 'a'), ('snt', 'Type ::x twice.')]
    """
    comment = comment.lstrip("#")
    keys = []
    for key in _KEY.finditer(comment):
        keys.append(key)
        if key[1] in _FREE_TEXT_KEYS:
            break
    ends = [key.start() for key in keys[1:]] + [len(comment)]
    return [Field(key[1], comment[key.end() : end].strip(), line) for key, end in zip(keys, ends, strict=False)]


def split_blocks(text: Text) -> Iterator[Block]:
    """Yield the blocks in order. A title or licence above the first record is passed over."""
    splitter = _Splitter()
    for number, line in numbered_lines(text):
        splitter.feed(number, line)
        if splitter.finished:
            yield from splitter.finished
            splitter.finished.clear()
    splitter.close()
    yield from splitter.finished


class _Splitter:
    def __init__(self) -> None:
        self.finished: list[Block] = []
        self._block = Block()
        self._depth = 0
        self._has_graph = False
        self._awaits_value = False
        self._in_header = True
        self._after_blank = False
        self._paragraph_start = 0
        # Comments that are records without graphs, or else belong to the graph that ends their paragraph.
        self._undecided: list[Block] = []
        # The lines of "1. Owls hunt . (s.1)", which is a sentence if a graph follows.
        self._caption: list[tuple[int, str]] = []

    def feed(self, number: int, line: str) -> None:
        content = line.strip()
        if self._caption and content and not _RULE.fullmatch(content):
            if self._continues_caption(number, content):
                self._caption.append((number, line))
                return
            self._end_caption(above_graph=_GRAPH_PART.match(content) is not None)
        if len(line) > MAX_RECORD_CHARACTERS:
            self._refuse_line(number, is_comment=content.startswith("#"))
            return
        if not content or _RULE.fullmatch(content):
            self._after_blank = True
            self._paragraph_start = len(self._block.fields)
            self._release()
            return
        if _NUMBERED.match(content) and self._may_take_a_caption():
            self._caption = [(number, line)]
            return
        if content[0] == "#":
            self._add_fields(read_fields(content, number))
        elif not self._in_header or _GRAPH_PART.match(content):
            self._in_header = False
            for part in _split_side_by_side(line, self._depth):
                self._add_graph_line(number, part)
        self._after_blank = False

    def close(self) -> None:
        if self._caption:
            self._end_caption(above_graph=False)
        self.finish()

    def finish(self) -> None:
        self._release()
        if self._block.lines or self._block.is_too_large or any(map(_makes_a_record, self._block.fields)):
            self.finished.append(self._block)
        self._block, self._depth, self._paragraph_start = Block(), 0, 0
        self._has_graph = self._awaits_value = False

    def _release(self) -> None:
        self.finished += self._undecided
        self._undecided.clear()

    def _may_take_a_caption(self) -> bool:
        if self._block.lines:
            return self._after_blank or self._depth <= 0
        return not (self._block.all("snt") or self._block.all("tok"))

    def _continues_caption(self, number: int, content: str) -> bool:
        last_number, last = self._caption[-1]
        if number > last_number + 1 or content[0] == "#" or _NUMBERED.match(content):
            return False
        if len(self._caption) * max(len(last), len(content)) > MAX_SENTENCE_CHARACTERS or _CAPTION_ID.search(last):
            return False
        return not _GRAPH_PART.match(content) or _CAPTION_ID.match(content) is not None

    def _end_caption(self, *, above_graph: bool) -> None:
        """Read the AMR Bank's plain layout. Above the first record, a numbered line may be a licence's."""
        number, text = self._caption[0][0], " ".join(line.strip() for _, line in self._caption)
        self._caption = []
        text = _NUMBERED.split(text, maxsplit=1)[1]
        identifier = _CAPTION_ID.search(text)
        if self._in_header and not above_graph and not (identifier and re.search(r"[._]\d+$", identifier[1])):
            return
        fields = [Field("snt", text[: identifier.start()].rstrip() if identifier else text, number)]
        if identifier and (self._block.lines or not self._block.all("id")):
            fields.insert(0, Field("id", identifier[1], number))
        self._add_fields(fields)
        if not above_graph:
            self.finish()

    def _refuse_line(self, number: int, *, is_comment: bool) -> None:
        if self._block.lines and self._depth <= 0:
            self.finish()
        self._block.size += MAX_RECORD_CHARACTERS + 1
        self._block.graph_line = self._block.graph_line or number
        self._in_header = False
        if not is_comment:
            self.finish()

    def _add_fields(self, fields: list[Field]) -> None:
        if fields and self._block.lines:
            self.finish()
        for entry in fields:
            if _makes_a_record(entry):
                self._start_record_if_new(entry)
        block = self._block
        block.size += sum(len(entry.key) + len(entry.value) + len("# :: ") for entry in fields)
        block.fields.extend(entry for entry in fields if not block.is_too_large or entry.key in _RECORD_KEYS)

    def _start_record_if_new(self, entry: Field) -> None:
        """End the header at the first record, and a record that has no graph at the next one's metadata."""
        fields = self._block.fields
        repeated = [index for index, earlier in enumerate(fields) if earlier.key == entry.key]
        if repeated and repeated[-1] >= self._paragraph_start and not self._block.is_too_large:
            if len(self._undecided) >= _MOST_SENTENCES:
                self.finish()
            else:
                self._undecided.append(self._block)
                self._block, self._paragraph_start = Block(), 0
        elif entry.key == "id" and self._undecided and self._undecided[-1].fields[0].key == "id":
            self.finish()
        elif repeated or self._in_header:
            cut = len(fields) if repeated and repeated[-1] >= self._paragraph_start else self._paragraph_start
            self._block.fields = fields[:cut]
            self.finish()
            self._block.fields = fields[cut:]
        self._in_header = False

    def _take_undecided(self) -> None:
        """A graph may have several sentences above it, but one id."""
        block = self._block
        while self._undecided:
            fields = self._undecided[-1].fields + block.fields
            if len({entry.value for entry in fields if entry.key == "id"}) > 1:
                break
            block.fields, block.size = fields, block.size + self._undecided.pop().size
        self._release()

    def _add_graph_line(self, number: int, line: str) -> None:
        if self._undecided:
            self._take_undecided()
        code = _blank_strings(line).strip()
        if self._block.lines and self._starts_another(code, indented=line[0].isspace()):
            self.finish()
        block = self._block
        if not block.lines and not (block.is_too_large and block.graph_line):
            block.graph_line = number
        skipped = max(number - block.graph_line - len(block.lines), 0) if block.lines else 0
        block.size += skipped + len(line.strip())
        if not block.is_too_large or not block.lines:
            block.lines += [*[""] * skipped, line]
        self._depth += code.count("(") - code.count(")")
        self._has_graph = self._has_graph or _GRAPH_PART.match(code) is not None
        self._awaits_value = _ENDS_WITH_ROLE.search(code.rsplit(None, 1)[-1] if code else "") is not None

    def _starts_another(self, code: str, *, indented: bool) -> bool:
        if code.startswith((":", ")")):
            return False
        if self._awaits_value:
            return self._after_blank and not indented
        if not self._has_graph:
            return self._after_blank and not self._block.fields
        if self._depth <= 0 or self._after_blank:
            return True
        # Under an unclosed graph, a bracket starts the next graph unless it is indented like a child.
        return code.startswith("(") and not indented


def _blank_strings(line: str) -> str:
    if '"' in line or "#" in line:
        return _STRING_OR_COMMENT.sub(lambda match: ("_" if match[0][0] == '"' else " ") * len(match[0]), line)
    return line


def _split_side_by_side(line: str, depth: int) -> list[str]:
    """Give each graph of a line apart, padded so that its columns stay right."""
    if not _SIDE_BY_SIDE.search(line):
        return [line]
    code, starts = _blank_strings(line), [0]
    for bracket in re.finditer(r"\(|\)(\s*(?=\())?", code):
        depth += 1 if bracket[0] == "(" else -1
        if depth == 0 and bracket[1] is not None:
            starts.append(bracket.end())
    return [
        " " * min(start, _MAX_PADDING) + line[start:end]
        for start, end in zip(starts, [*starts[1:], len(line)], strict=True)
    ]
