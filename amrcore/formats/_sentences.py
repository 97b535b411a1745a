"""Sentences to parse, from plain text, a table or an AMR file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

from amrcore.errors import InputError
from amrcore.formats import _penman, _rows, _umr
from amrcore.formats._blocks import LANGUAGE_KEY, split_blocks
from amrcore.formats._files import column_error, holds_graphs, read
from amrcore.formats._foreign import foreign_file
from amrcore.formats._jsonl import sentence_from_json
from amrcore.formats._limits import MAX_RECORD_CHARACTERS, MAX_SENTENCE_CHARACTERS, sentence_too_long
from amrcore.formats._long_json import is_json
from amrcore.formats._streaming import Text, TextFile, head, normalized, numbered_lines, occurs, pieces
from amrcore.formats._table_options import listed
from amrcore.formats._word_files import table_reader
from amrcore.language import ENGLISH, split_sentences, tokenize
from amrcore.sentence import Sentence

_SENTENCE_FIELD = re.compile(rf"(?m)^[ \t]*#.*(?<![^\s#])::(?:snt|tok|{LANGUAGE_KEY})\s")
_PARAGRAPH = re.compile(r"(?m)(?:^[^\S\n]*\S.*\n?)+")
_KEPT_OF_A_REFUSED = 100
_NO_SENTENCE = "The record has no sentence: add a '# ::snt' line above its graph"


@dataclass(frozen=True)
class SentenceEntry:
    """A sentence, with its record's metadata if it had one, and the line where it begins."""

    sentence: Sentence
    metadata: Mapping[str, str] = field(default_factory=dict)
    line: int | None = None


def read_sentences(
    text: Text, *, split: bool = False, source: str | None = None, language: str = ENGLISH
) -> Iterator[SentenceEntry | InputError]:
    r"""Yield the sentences of a table or of a file of graphs, or else one for each line that is not blank.

    With ``split``, plain text and a table's cells are running text, to be cut into sentences. ``language`` is
    the tag of the language by whose rules plain text is cut and tokenised.

    >>> [(entry.line, entry.sentence.text) for entry in read_sentences("Owls hunt.\n\nMice hide.")]
    [(1, 'Owls hunt.'), (3, 'Mice hide.')]
    """
    text = normalized(text)
    if rows := _rows.open_table(text):
        unclear = column_error(text, source=source)
        return iter([unclear]) if unclear else from_rows(rows, source, language, split=split)
    is_plain = isinstance(text, TextFile) and text.table.format == "text"
    if error := foreign_file(head(text), source):
        return iter([error])
    if not is_plain and _umr.is_umr(text):
        return _from_umr(text, source)
    if not is_plain and (is_json(text) or table_reader(text)):
        return _from_records(text, source)
    if not is_plain and (occurs(_SENTENCE_FIELD, text) or holds_graphs(text)):
        return _from_metadata(text, source)
    sentences = _running_sentences(text, language) if split else _lines(text)
    return (plain_entry(sentence, line, source, language) for line, sentence in sentences)


def from_rows(
    rows: Iterable[_rows.Row | InputError], source: str | None, language: str, *, split: bool
) -> Iterator[SentenceEntry | InputError]:
    """With ``split``, each sentence of a row has the row's id, or its number, and then its own number."""
    for number, row in enumerate(rows, 1):
        if isinstance(row, InputError):
            row.source = source
            yield row
            continue
        try:
            column = row.sentence_column()
            text, metadata = row.cells[column] if column else None, row.metadata(column, "penman")
            if row.id_column() and "id" not in metadata and not row.is_own:  # a number might be another row's id
                metadata = {"id": f"line-{row.line}", **metadata}
            if column and (text is None or (isinstance(text, str) and not text.strip())):
                raise InputError(f"The row has nothing in its column {listed([column])}")
            if column and not isinstance(text, str):
                raise InputError(f"The row's {listed([column])} must be a string: give an object for each sentence")
            if not split or row.tokens:
                sentence = sentence_from_json(text, row.tokens, language)
                assert sentence is not None
                own = {"id": f"{metadata.get('id', number)}.1"} if split else {}
                yield SentenceEntry(sentence, metadata | own, row.line)
                continue
            for index, (_, part) in enumerate(_running_sentences(normalized(str(text)), language), 1):
                entry = plain_entry(part, row.line, source, language)
                own = {**metadata, "id": f"{metadata.get('id', number)}.{index}"}
                yield row.placed(entry, source) if isinstance(entry, InputError) else replace(entry, metadata=own)
        except InputError as error:
            yield row.placed(error, source)


def _from_records(text: Text, source: str | None) -> Iterator[SentenceEntry | InputError]:
    for item in read(text, source=source):
        if isinstance(item, InputError):
            yield item
        elif item.sentence is None:
            yield InputError('The record has no sentence in "input"', source=source, line=item.line, record=item.id)
        else:
            yield SentenceEntry(item.sentence, item.metadata, item.line)


def _from_umr(text: Text, source: str | None) -> Iterator[SentenceEntry | InputError]:
    for record in (sentence.record for sentence in _umr.read_sentences(text)):
        if record.sentence is None:
            yield InputError("The sentence has no 'Words:' line", source=source, line=record.line, record=record.id)
        else:
            yield SentenceEntry(record.sentence, record.metadata, record.line)


def _from_metadata(text: Text, source: str | None) -> Iterator[SentenceEntry | InputError]:
    """The graphs are not read: a faulty or missing one is no reason to refuse its sentence."""
    for block in split_blocks(text):
        try:
            sentence = _penman.read_sentence(block)
            if sentence is None:
                raise InputError(_NO_SENTENCE)
            yield SentenceEntry(sentence, _penman.read_metadata(block), block.line)
        except InputError as error:
            yield block.locate(error, source)


def plain_entry(sentence: str, line: int, source: str | None, language: str) -> SentenceEntry | InputError:
    if len(sentence) <= MAX_SENTENCE_CHARACTERS:
        return SentenceEntry(tokenize(sentence, language), line=line)
    error = sentence_too_long(line)
    error.source = source
    return error


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines(text):
        if sentence := line if len(line) > MAX_RECORD_CHARACTERS else line.strip():
            yield number, sentence


def _running_sentences(text: Text, language: str) -> Iterator[tuple[int, str]]:
    """A paragraph may be the whole file, so each piece is split, and its last sentence waits for the next piece."""
    waiting, line, in_refused = "", 1, False
    for piece, following in pairwise(chain(pieces(text), [""])):
        waiting += piece
        found, counted = list(_placed_sentences(waiting, language)), 0
        kept = found.pop()[0] if following and found else len(waiting)
        if in_refused and found:
            found, in_refused = found[1:], False
        for position, sentence in found:
            line, counted = line + waiting.count("\n", counted, position), position
            yield line, sentence
        line, waiting = line + waiting.count("\n", counted, kept), waiting[kept:]
        if len(waiting) > MAX_SENTENCE_CHARACTERS:
            # What waits is one endless sentence, or a sentence and endless space.
            sentence = " ".join(waiting.split())
            if not in_refused:
                yield line, sentence
            in_refused = len(sentence) > MAX_SENTENCE_CHARACTERS and not waiting[-_KEPT_OF_A_REFUSED:].isspace()
            cut = -_KEPT_OF_A_REFUSED if in_refused else len(waiting)
            line, waiting = line + waiting[:cut].count("\n"), waiting[cut:]


def _placed_sentences(text: str, language: str) -> Iterator[tuple[int, str]]:
    for paragraph in _PARAGRAPH.finditer(text):
        position = paragraph.start()
        for sentence in split_sentences(paragraph[0], language):
            # The splitter may have joined wrapped lines, so the sentence is found again word by word.
            for index, word in enumerate(sentence.split()):
                position = max(position, text.find(word, position, paragraph.end()))
                if index == 0:
                    yield position, sentence
                position += len(word)
