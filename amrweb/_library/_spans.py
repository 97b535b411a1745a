"""Sentences from spaCy's spans and documents, and their parses aligned to spaCy's tokens.

An AMR parser reads the text with its own tokens, which are those that it was trained on. So a span has the same
graph as its text, and only the alignments are moved.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from amrcore.alignment import CONCEPT, Alignment
from amrcore.english import split_sentences
from amrcore.record import Record
from amrcore.sentence import Sentence, Token


def sentence_spans(doc: Any) -> Iterator[Any]:
    """A document's sentences, by our own splitter if no component has found them."""
    if doc.has_annotation("SENT_START"):
        yield from doc.sents
        return
    # The splitter may change white space, so the other characters are counted.
    ends, passed, starts = [0], 0, [0]
    for sentence in split_sentences(doc.text):
        ends.append(ends[-1] + len("".join(sentence.split())))
    cuts = set(ends[1:-1])
    for token in doc:
        if passed in cuts and not token.is_space:
            starts.append(token.i)
        passed += len("".join(token.text.split()))
    yield from (doc[start:end] for start, end in pairwise([*starts, len(doc)]) if start < end)


def sentence_of(span: Any, *, spaces: bool = True) -> Sentence:
    """A span's text with spaCy's tokens. Without ``spaces``, those that are white space are left out."""
    first = span[0].idx if len(span) else 0
    kept = (token for token in span if spaces or not token.is_space)
    return Sentence(span.text, tuple(Token(each.text, each.idx - first, each.idx - first + len(each)) for each in kept))


def on_tokens(record: Record, sentence: Sentence) -> Record:
    """The record for another tokenisation of its text. Concept spans that come to share a token are joined."""
    old = record.require_sentence().tokens
    starts, ends = [token.start for token in sentence.tokens], [token.end for token in sentence.tokens]
    moved: list[Alignment] = []
    for alignment in record.alignments:
        runs = [(old[index].start, old[index].end) for index in alignment.tokens]
        if len(alignment.tokens) == alignment.end - alignment.start:
            runs = [(runs[0][0], runs[-1][1])]
        tokens = {index for start, end in runs for index in range(bisect_right(ends, start), bisect_left(starts, end))}
        nodes = alignment.nodes
        for other in [each for each in moved if each.kind == alignment.kind == CONCEPT and tokens & set(each.tokens)]:
            moved.remove(other)
            tokens, nodes = tokens.union(other.tokens), (*nodes, *other.nodes)
        if tokens:
            moved.append(replace(alignment, tokens=tuple(tokens), nodes=nodes))
    return replace(record, sentence=sentence, alignments=tuple(moved))
