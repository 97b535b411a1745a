"""The text for a graph that was divided into parts, each said by a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from amrcore.engine import Candidate, Generation
from amrcore.graph import Graph
from generation.explanation import ExplainedCandidate

_Own = TypeVar("_Own", bound=Candidate)
_FULL_STOP = re.compile(r"[.?!][\"')]*$")


@dataclass(frozen=True)
class DividedGeneration(Generation):
    """Whole texts, and each part with its own candidates, so that a check can choose a sentence at a time."""

    parts: tuple[tuple[Graph, tuple[Candidate, ...]], ...] = field(default=(), repr=False)


def has_full_stop(text: str) -> bool:
    return _FULL_STOP.search(text) is not None


def by_rank(lists: Sequence[Sequence[_Own]], count: int) -> Iterator[list[_Own]]:
    """Each part's best sentence, then each one's second best, and so on."""
    for rank in range(min(count, max(map(len, lists)))):
        yield [own[min(rank, len(own) - 1)] for own in lists]


def joined(sentences: Sequence[Candidate]) -> ExplainedCandidate:
    """One text, with the mean of its sentences' scores."""
    text = " ".join(each.text if has_full_stop(each.text) else f"{each.text}." for each in sentences)
    explained = [each for each in sentences if isinstance(each, ExplainedCandidate)]
    synonyms = {node: words for each in explained for node, words in each.synonyms.items()}
    score = round(sum(each.score for each in sentences) / len(sentences), 3)
    return ExplainedCandidate(text, score, reworded=tuple(synonyms), synonyms=synonyms)
