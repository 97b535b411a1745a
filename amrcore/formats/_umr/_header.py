"""A sentence's first block: its number, metadata, words and tiers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from amrcore.document import Tier
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats._blocks import read_fields
from amrcore.formats._limits import MAX_SENTENCE_CHARACTERS, sentence_too_long
from amrcore.formats._metadata import RESERVED_KEYS, one_line, token_line
from amrcore.formats._umr._cells import EMPTY_CELL, columns, find_cells
from amrcore.formats._umr._sections import NUMBER, RULER, Block
from amrcore.sentence import Sentence

_DOCUMENT_PREFIX = "doc_"
_AUTOMATIC = ("alignment", "automatic")
_META_INFO = re.compile(r"#\s*meta-info(?!\S)")
_PAIR = re.compile(r"\s*([^\s=]+)\s*=(.*)")
_COMMENT_PAIR = re.compile(r"#\s*(\w+)\s*=(.*)")
_NAMED_LINE = re.compile(r"([^\s:][^:]{0,80}):(.*)")
_ABOUT_THE_WHOLE = re.compile(r"translation|sentence|free|comment|note", re.IGNORECASE)
_OWN_LINES = ("Index", "Words", "Sentence")


@dataclass
class Header:
    """What a header says, and its lines by kind, for writing them again."""

    number: int | None = None
    sentence: Sentence | None = None
    tiers: list[Tier] = field(default_factory=list)
    metadata: dict[str, str] = field(default_factory=dict)
    document_metadata: dict[str, str] = field(default_factory=dict)
    is_aligned_by_person: bool = True
    preamble: list[str] = field(default_factory=list)
    metadata_lines: list[str] = field(default_factory=list)
    other_lines: list[str] = field(default_factory=list)
    word_lines: list[str] = field(default_factory=list)


def read_header(block: Block, faults: list[InputError]) -> Header:
    """Read a header, and add what is wrong in it to ``faults``."""
    header, text = Header(), ""
    named: dict[str, str] = {}
    lines = [line.rstrip("\n") for line in block.lines]
    start = _end_of_preamble(lines)
    header.preamble = lines[:start]
    for number, line in enumerate(lines[start:], block.line + start):
        content = line.strip()
        if not content or RULER.match(line):
            continue
        if len(content) > MAX_SENTENCE_CHARACTERS:
            faults.append(sentence_too_long(number))
        elif numbered := NUMBER.match(content):
            header.number, text = int(numbered[1]), numbered[2].strip()  # the first release has its text there
        elif content.startswith("#"):
            pairs = _pairs(content)
            (header.metadata_lines if pairs or _META_INFO.match(content) else header.other_lines).append(line)
            for key, value in pairs:
                _add_metadata(header, key, value)
        elif found := _NAMED_LINE.match(content):
            name = found[1].strip()
            while name in named:
                name += "+"
            named[name] = found[2].strip()
            header.word_lines.append(line)
        else:
            faults.append(InputError("Expected a line such as 'Words: …' or '# sentence level graph:'", line=number))
            header.other_lines.append(line)
    if "Words" not in named and not text:
        faults.append(InputError("The sentence has no 'Words:' line", line=block.line + start))
    _read_words(header, named, text)
    return header


def _end_of_preamble(lines: Sequence[str]) -> int:
    """A title or a licence may stand above the first sentence."""
    numbered = next((index for index, line in enumerate(lines) if NUMBER.match(line)), None)
    rulers = [index for index, line in enumerate(lines[:numbered]) if RULER.match(line)]
    if rulers or numbered is None:
        return rulers[-1] if rulers else 0
    while numbered and lines[numbered - 1].lstrip().startswith(("#", "Index:", "Words:")):
        numbered -= 1
    return numbered


def _pairs(comment: str) -> list[tuple[str, str]]:
    if _META_INFO.match(comment):
        found = [_PAIR.match(part) for part in re.split(r"\s::(?=\s|$)", comment)[1:]]
        return [(pair[1], pair[2].strip()) for pair in found if pair]
    if pair := _COMMENT_PAIR.match(comment):
        return [(pair[1], pair[2].strip())]
    return [(entry.key, entry.value) for entry in read_fields(comment, 0)]


def _add_metadata(header: Header, key: str, value: str) -> None:
    if (key, value) == _AUTOMATIC:
        header.is_aligned_by_person = False
    elif key.startswith(_DOCUMENT_PREFIX):
        header.document_metadata[key.removeprefix(_DOCUMENT_PREFIX)] = value
    elif key not in RESERVED_KEYS:
        header.metadata["id" if key == "sent_id" else key] = value


def _read_words(header: Header, named: Mapping[str, str], text: str) -> None:
    word_line, count = named.get("Words", text), len(named.get("Index", "").split())
    words = word_line.split()
    if len(words) != count == len(columns(word_line)):  # the index shows that some words hold a space
        words = columns(word_line)
    text = named.get("Sentence") or text or " ".join(words)
    header.sentence = tokenize(text, words or text.split()) if text else None
    for name, line in named.items():
        if name not in _OWN_LINES:
            cells = None if _ABOUT_THE_WHOLE.search(name) else find_cells(line, words, word_line, header.tiers)
            name = " ".join(name.replace("_", " ").split()) or "Tier"
            header.tiers.append(Tier(name, " ".join(line.split())) if cells is None else Tier.of_cells(name, cells))


def metadata_line(metadata: Mapping[str, str], document_metadata: Mapping[str, str], *, by_person: bool) -> str:
    """Write the ``meta-info`` comment."""
    pairs = [("sent_id" if key == "id" else key, value) for key, value in metadata.items()]
    pairs += [(_DOCUMENT_PREFIX + key, value) for key, value in document_metadata.items()]
    pairs += [] if by_person else [_AUTOMATIC]
    written = [
        (re.sub(r"[\s=\0]|^:|^$", "_", key), re.sub(r"(?<!\S)::(?!\S)", ": :", one_line(value))) for key, value in pairs
    ]
    return "# meta-info" + "".join(f" :: {key} = {value}".rstrip() for key, value in written)


def word_lines(sentence: Sentence | None, tiers: Sequence[Tier]) -> list[str]:
    """Write the index, the words and the tiers in columns, and then the lines about the whole sentence."""
    words = token_line(sentence).split() if sentence else []
    rows = [("Index", [str(number) for number in range(1, len(words) + 1)]), ("Words", words)]
    rows += [(_name(tier), [cell or EMPTY_CELL for cell in tier.cells]) for tier in tiers if tier.cells is not None]
    widths = [max(map(_width, column)) for column in zip(*(cells for _, cells in rows), strict=True)]
    gap, margin = "  " if len(rows) > 2 else " ", max(len(name) for name, _ in rows) + 2
    padded = [
        f"{name}:".ljust(margin)
        + gap.join(cell + " " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True))
        for name, cells in rows
    ]
    lines, aligned = padded[:2], iter(padded[2:])
    if sentence and one_line(sentence.text) != " ".join(words):
        lines.append(f"Sentence: {one_line(sentence.text)}")
    lines += [f"{_name(tier)}: {one_line(tier.text)}" if tier.cells is None else next(aligned) for tier in tiers]
    return [line.rstrip() for line in lines]


def _name(tier: Tier) -> str:
    name = re.sub(r"[:\0]|^#", " ", tier.name)[:70].strip() or "Tier"
    return f"{name} tier" if name in _OWN_LINES else name


def _width(text: str) -> int:
    """Count the columns that text takes on a terminal."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
