"""What onward training adds to the corrections, so that they are learnt and the rest is not forgotten.

No corpus need be at hand: the base model parses some varied sentences, and is held to its own parses.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from parsing._common import rehearsal_sentences
from parsing.neural._analysis import Analysis, analyse
from parsing.neural._examples import Example
from parsing.neural._lexicon import lemma_key
from parsing.neural._model import Model
from parsing.neural._pieces import Piece, Span


def with_rehearsal(base: Model, examples: Sequence[Example]) -> tuple[list[Example], list[Example]]:
    """Give the examples with the spans that correct the base model marked, and its parses without those mistakes."""
    marked = []
    mistakes: set[tuple[str, frozenset[Piece]]] = set()
    for example in examples:
        analysis = example.analysis
        predicted = analyse(base.parse(analysis.sentence)).spans if analysis.by_person else ()
        agreed = {_outline(span) for span in predicted}
        corrected = [s for s in analysis.spans if s.start in analysis.by_person and _outline(s) not in agreed]
        overruled = (old for old in predicted if any(old.start < s.end and s.start < old.end for s in corrected))
        mistakes.update(_reading(analysis, span) for span in overruled)
        marked.append(replace(example, corrections=frozenset(span.start for span in corrected)))

    parses = (analyse(base.parse(sentence)) for sentence in rehearsal_sentences())
    sound = (parse for parse in parses if not any(_reading(parse, span) in mistakes for span in parse.spans))
    return marked, [Example(parse, None) for parse in sound]


def _outline(span: Span) -> tuple[int, int, frozenset[Piece]]:
    return span.start, span.end, frozenset(piece.folded() for piece in span.pieces)


def _reading(analysis: Analysis, span: Span) -> tuple[str, frozenset[Piece]]:
    return lemma_key(analysis.sentence.words[span.start : span.end]), frozenset(span.pieces)
