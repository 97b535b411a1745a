"""One sentence to one record. A long sentence is decoded in pieces, so that the work grows with its length alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common import check_length, empty_parse, is_markup, is_wordless
from parsing.sbmt._decoder import Decoder
from parsing.sbmt._instances import Instance, Role, Span, read_amrese
from parsing.sbmt._inverse import to_record
from parsing.sbmt._special_rules import as_concept
from parsing.sbmt._words import source_words

LONGEST_PIECE = 50
_BREAKS = {".": 4, "?": 4, "!": 4, ";": 4, ":": 3, "--": 3, ",": 2, ")": 1}


def parse(decoder: Decoder, sentence: Sentence) -> Record:
    check_length(sentence)
    if is_wordless(sentence):
        return replace(empty_parse(sentence), confidence=None)
    parts = []
    for start, end in pieces(source_words(sentence)):
        piece = Sentence(sentence.text, sentence.tokens[start:end])
        if not is_wordless(piece):
            parts.append(_best_instance(decoder, piece, start))
    if len(parts) == 1:
        return to_record(parts[0], sentence)
    return to_record(Instance("and", roles=[Role(f":op{n}", part) for n, part in enumerate(parts, 1)]), sentence)


def pieces(words: Sequence[str]) -> Iterator[Span]:
    """Cut after the strongest punctuation, and of equals the one that leaves the most even pieces."""
    start = 0
    while (left := len(words) - start) > LONGEST_PIECE:
        even = start + left // -(-left // LONGEST_PIECE)
        ends = range(start + LONGEST_PIECE // 5, min(start + LONGEST_PIECE, len(words) - 3) + 1)
        end = max((_BREAKS.get(words[end - 1], 0), -abs(end - even), end) for end in ends)[2]
        yield start, end
        start = end
    yield start, len(words)


def _best_instance(decoder: Decoder, piece: Sentence, offset: int) -> Instance:
    for derivation in decoder.derive(piece, decoder.seeds(piece)):
        return read_amrese((s, span and (span[0] + offset, span[1] + offset)) for s, span in derivation.amrese)
    # Only words that training always dropped, such as "the".
    words = source_words(piece)
    index = max(range(len(words)), key=lambda n: 0 if is_markup(words[n]) else sum(map(str.isalnum, words[n])))
    return Instance(as_concept(words[index]), (offset + index, offset + index + 1))
