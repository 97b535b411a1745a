"""Cuts a UMR file into a section for each sentence, and each into its four blocks. No character is left out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from amrcore.formats._streaming import Text, head, numbered_lines

HEADER, GRAPH, ALIGNMENT, RELATIONS = "header", "graph", "alignment", "relations"
TITLES = {GRAPH: "# sentence level graph:", ALIGNMENT: "# alignment:", RELATIONS: "# document level annotation:"}

RULER = re.compile(r"\s*#{20,}\s*$")
NUMBER = re.compile(r"\s*#\s*::\s*snt(\d{1,9})(?!\S)(.*)")

_GRAPH_TITLE = r"#[^\S\n]*sentence[ -]level (?:graph|annotation)[^\S\n]*(?::|$)"
_TITLE = re.compile(
    rf"\s*(?:(?P<graph>{_GRAPH_TITLE})|(?P<alignment>#\s*alignments?\s*(?::|$))"
    r"|(?P<relations>#\s*document[ -]level (?:annotation|graph)\s*(?::|$)))",
    re.IGNORECASE,
)
_SIGN_OF_UMR = re.compile(rf"^[^\S\n]*{_GRAPH_TITLE}", re.IGNORECASE | re.MULTILINE)
_SIGN_OF_A_HEADER = re.compile(r"^[^\S\n]*(?:#[^\S\n]*::[^\S\n]*snt\d|Words:)", re.MULTILINE)
_HEADER_LINE = re.compile(r"\s*(?:#\s*(?:meta-info|sent_id\s*=)|Index:|Words:)")


@dataclass
class Block:
    """Lines with their line feeds, from ``line`` of the file on."""

    line: int
    lines: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.lines)

    @property
    def comments(self) -> list[str]:
        """The comment lines under the title."""
        return [line.rstrip("\n") for line in self.lines if line.lstrip().startswith("#") and not _TITLE.match(line)]

    def content(self) -> Iterator[tuple[int, str]]:
        """Yield the lines that are neither blank nor comments, with their numbers."""
        for number, line in enumerate(self.lines, self.line):
            if line.strip()[:1] not in ("", "#"):
                yield number, line.strip()


Section = dict[str, Block]
"""A sentence's blocks, in the file's order."""


def is_umr(text: Text) -> bool:
    """Tell whether text starts as a UMR file does."""
    start = head(text)
    return bool(_SIGN_OF_UMR.search(start) and _SIGN_OF_A_HEADER.search(start))


def split_sections(text: Text) -> Iterator[Section]:
    """Yield the sections in order. Whatever stands above the first sentence is in its header."""
    section: Section = {HEADER: Block(1)}
    last: Section | None = None
    kind, is_numbered, has_words = HEADER, False, False
    for number, line in _ended_lines(text):
        title = _TITLE.match(line)
        if title:
            starts_another = title.lastgroup == GRAPH and GRAPH in section
        elif kind == HEADER:  # the last sentence may have had a header alone
            starts_another = bool(
                (is_numbered and NUMBER.match(line)) or (is_numbered and has_words and RULER.match(line))
            )
        else:
            starts_another = bool(RULER.match(line) or NUMBER.match(line) or _HEADER_LINE.match(line))
        if starts_another:
            yield from filter(None, [last])
            last = section
            section, kind, is_numbered, has_words = {HEADER: Block(number)}, HEADER, False, False
        if title and title.lastgroup not in section:
            kind = str(title.lastgroup)
            section[kind] = Block(number)
        is_numbered = is_numbered or NUMBER.match(line) is not None
        has_words = has_words or line.lstrip().startswith("Words:")
        section[kind].lines.append(line)
    if last is not None and not (len(section) > 1 or is_numbered or has_words):  # a ruler or a note ends the file
        last[next(reversed(last))].lines += section[HEADER].lines
        section = {}
    yield from filter(None, (last, section))


def _ended_lines(text: Text) -> Iterator[tuple[int, str]]:
    lines = numbered_lines(text)
    number, line = next(lines)
    for following in lines:
        yield number, line + "\n"
        number, line = following
    if line:
        yield number, line
