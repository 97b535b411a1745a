"""One input to one record.

Each of its sentences is decoded alone, and a long one in pieces, so that the work grows with its length alone.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from amrcore.english import split_sentences
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.graphs import empty_parse
from parsing._common.words import check_length, is_markup, is_wordless
from parsing.sbmt._decoder import Decoder
from parsing.sbmt._instances import Instance, Role, Span, read_amrese
from parsing.sbmt._inverse import to_record
from parsing.sbmt._special_rules import as_concept
from parsing.sbmt._words import POLAR_MARK, source_words

LONGEST_PIECE = 50
_BREAKS = {".": 4, "?": 4, POLAR_MARK: 4, "!": 4, ";": 4, ":": 3, "--": 3, ",": 2, ")": 1}


def parse(decoder: Decoder, sentence: Sentence) -> Record:
    check_length(sentence)
    if is_wordless(sentence):
        return replace(empty_parse(sentence), confidence=None)
    words, spans = source_words(sentence), _sentence_spans(sentence)
    if len(spans) > 1 and decoder.has_rule_for(words):  # as a corrected input has
        spans = [(0, len(words))]
    sentences = []
    for first, last in spans:
        parts = []
        for start, end in pieces(words[first:last]):
            piece = Sentence(sentence.text, sentence.tokens[first + start : first + end])
            if not is_wordless(piece):
                parts.append(_best_instance(decoder, piece, first + start))
        if parts:
            sentences.append(_joined("and", ":op", parts))
    return to_record(_joined("multi-sentence", ":snt", sentences), sentence)


def _sentence_spans(sentence: Sentence) -> list[Span]:
    text, starts = re.sub(r"\s", " ", sentence.text), [token.start for token in sentence.tokens]
    bounds, position = {0, len(starts)}, 0
    for part in split_sentences(text):
        position = text.index(part, position)
        if text.rfind("(", 0, position) <= text.rfind(")", 0, position):  # not within "(Fig. S1)"
            bounds.add(bisect_left(starts, position))
        position += len(part)
    return list(pairwise(sorted(bounds)))


def _joined(concept: str, role: str, parts: Sequence[Instance]) -> Instance:
    if len(parts) == 1:
        return parts[0]
    return Instance(concept, roles=[Role(f"{role}{number}", part) for number, part in enumerate(parts, 1)])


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
