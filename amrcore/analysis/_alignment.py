"""Where one automatic alignment differs from the corrected one."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from amrcore._matching.triples import is_wiki
from amrcore.alignment import Alignment
from amrcore.analysis._findings import CHANGED, EXTRA, MISSING, RIGHT, Fact, Findings, length_of, size_of
from amrcore.difference import SAME, compare
from amrcore.english import tokenize
from amrcore.record import Record
from amrcore.score import Counts, Score, alignment_f1

_SIGNATURE = alignment_f1([], []).signature


class Span(NamedTuple):
    """A concept span in words. ``start`` is its first token."""

    start: int
    words: str
    concepts: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.words} → {' '.join(self.concepts)}"


class SpanPair(NamedTuple):
    """A corrected span with the automatic one that has its nodes or its words."""

    status: str
    gold: Span | None
    predicted: Span | None


def analyse_alignment(predicted: Record | None, gold: Record) -> Findings:
    """Score the concept spans that a program found in a gold record, and list the wrong ones."""
    pairs = span_pairs(predicted, gold)
    counts = sum((Counts(int(p.status == RIGHT), int(bool(p.predicted)), int(bool(p.gold))) for p in pairs), Counts())
    facts = []
    for status, wanted, found in pairs:
        if status != RIGHT:
            facts += [Fact("misaligned_concept", gold=label) for label in (wanted.concepts if wanted else ())]
            facts.append(Fact(_kind(wanted, found), *_names(wanted, found)))
    scores = {"alignments": Score((counts,), _SIGNATURE)}
    return Findings(scores=scores, facts=tuple(facts), length=length_of(gold), size=size_of(gold), record=predicted)


def span_pairs(predicted: Record | None, gold: Record) -> list[SpanPair]:
    """Pair the spans that `alignment_f1` scores, in the order of the words. ``None`` stands for a failure.

    >>> from amrcore.formats import read
    >>> (gold,) = read("# ::tok Owls\\n(o / owl~e.0)")
    >>> [(pair.status, str(pair.gold)) for pair in span_pairs(None, gold)]
    [('missing', 'Owls → owl')]
    """
    sentence = gold.require_sentence()
    own = predicted or replace(gold, alignments=())
    if own.sentence is None or own.sentence.text != sentence.text:
        own = replace(own, sentence=tokenize(sentence.text, own.sentence.words) if own.sentence else sentence)
    own, gold = _scored(own), _scored(gold)
    pairs = sorted(compare(gold, own).alignments, key=lambda pair: min(s.start for s in (pair.first, pair.second) if s))
    return [
        SpanPair(
            (RIGHT if pair.status == SAME else CHANGED)
            if pair.first and pair.second
            else MISSING
            if pair.first
            else EXTRA,
            _span(gold, pair.first),
            _span(own, pair.second),
        )
        for pair in pairs
    ]


def _names(wanted: Span | None, found: Span | None) -> list[str]:
    """Two occurrences of one word are told apart by their places."""
    if wanted and found and wanted.start != found.start and str(wanted) == str(found):
        return [f"{span} (word {span.start + 1})" for span in (wanted, found)]
    return [str(wanted or ""), str(found or "")]


def _kind(wanted: Span | None, found: Span | None) -> str:
    if wanted is None or found is None:
        return "missed_span" if wanted else "extra_span"
    return "other_words" if sorted(wanted.concepts) == sorted(found.concepts) else "other_nodes"


def _scored(record: Record) -> Record:
    wiki = {edge.target for edge in record.graph.edges if is_wiki(record.graph, edge)}
    spans = (span for span in record.concept_spans if span.subtype != "duplicate" and not wiki.issuperset(span.nodes))
    bare = (Alignment(span.tokens, tuple(set(span.nodes) - wiki)) for span in spans)
    return replace(record, alignments=tuple(dict.fromkeys(bare)))


def _span(record: Record, span: Alignment | None) -> Span | None:
    if span is None:
        return None
    words = " ".join(record.require_sentence().words[token] for token in span.tokens)
    return Span(span.start, words, tuple(node.label for node in record.graph.nodes if node.id in span.nodes))
