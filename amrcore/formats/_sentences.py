"""Sentences to parse, from plain text or from an AMR file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from amrcore.english import split_sentences, tokenize
from amrcore.errors import InputError
from amrcore.formats import _penman
from amrcore.formats._blocks import numbered_lines, split_blocks
from amrcore.formats._files import holds_graphs, is_json, read
from amrcore.formats._text import normalize_lines
from amrcore.formats._word_files import table_reader
from amrcore.sentence import Sentence

_SENTENCE_FIELD = re.compile(r"(?m)^[ \t]*#.*(?<![^\s#])::(?:snt|tok)\s")
_PARAGRAPH = re.compile(r"(?m)(?:^[^\S\n]*\S.*\n?)+")
_NO_SENTENCE = "The record has no sentence: add a '# ::snt' line above its graph"


@dataclass(frozen=True)
class SentenceEntry:
    """A sentence, with its record's metadata if it had one, and the line where it begins."""

    sentence: Sentence
    metadata: Mapping[str, str] = field(default_factory=dict)
    line: int | None = None


def read_sentences(
    text: str, *, split: bool = False, source: str | None = None
) -> Iterator[SentenceEntry | InputError]:
    r"""Yield the sentences of a file of graphs, or else one for each line that is not blank.

    With ``split``, plain text is running text, to be cut into sentences.

    >>> [(entry.line, entry.sentence.text) for entry in read_sentences("Owls hunt.\n\nMice hide.")]
    [(1, 'Owls hunt.'), (3, 'Mice hide.')]
    """
    text = normalize_lines(text)
    if is_json(text) or table_reader(text):
        return _from_records(text, source)
    if _SENTENCE_FIELD.search(text) or holds_graphs(text):
        return _from_metadata(text, source)
    if split:
        return _from_running_text(text)
    return (SentenceEntry(tokenize(line.strip()), line=number) for number, line in numbered_lines(text) if line.strip())


def _from_records(text: str, source: str | None) -> Iterator[SentenceEntry | InputError]:
    for item in read(text, source=source):
        if isinstance(item, InputError):
            yield item
        elif item.sentence is None:
            yield InputError('The record has no sentence in "input"', source=source, line=item.line, record=item.id)
        else:
            yield SentenceEntry(item.sentence, item.metadata, item.line)


def _from_metadata(text: str, source: str | None) -> Iterator[SentenceEntry | InputError]:
    """The graphs are not read: a faulty or missing one is no reason to refuse its sentence."""
    for block in split_blocks(text):
        try:
            sentence = _penman.read_sentence(block)
            if sentence is None:
                raise InputError(_NO_SENTENCE)
            yield SentenceEntry(sentence, _penman.read_metadata(block), block.line)
        except InputError as error:
            yield block.locate(error, source)


def _from_running_text(text: str) -> Iterator[SentenceEntry]:
    line, counted = 1, 0
    for paragraph in _PARAGRAPH.finditer(text):
        position = paragraph.start()
        for sentence in split_sentences(paragraph[0]):
            # The splitter may have joined wrapped lines, so the sentence is found again word by word.
            for index, word in enumerate(sentence.split()):
                position = max(position, text.find(word, position, paragraph.end()))
                if index == 0:
                    line, counted = line + text.count("\n", counted, position), position
                position += len(word)
            yield SentenceEntry(tokenize(sentence), line=line)
