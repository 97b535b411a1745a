"""Labelled and unlabelled F1 of word graphs, as SemEval's semantic dependency tasks count them."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise

from amrcore.record import Record
from amrcore.score._counts import Score, check_paired, count_shared_items
from amrcore.word_graph import WordGraph, from_record


def arc_f1(predicted: Sequence[Record | None], gold: Sequence[Record], *, labelled: bool = True) -> Score:
    """Score word graphs against gold ones, paired in order. ``None`` stands for a failed parse.

    A top counts as one arc. Where two graphs cut their sentence differently, a word must have the same characters.
    """
    check_paired(predicted, gold, "graphs")
    counts = []
    for own, other in zip(predicted, gold, strict=True):
        ours, theirs = None if own is None else from_record(own), from_record(other)
        by_characters = ours is not None and _is_cut_differently(ours, theirs)
        found = _arcs(ours, labelled, by_characters) if ours else set()
        counts.append(count_shared_items(found, _arcs(theirs, labelled, by_characters)))
    return Score(tuple(counts), f"arcs|labels:{'yes' if labelled else 'no'}|tops:yes|version:1")


def _is_cut_differently(first: WordGraph, second: WordGraph) -> bool:
    """As many words that are spelt otherwise, as with ``-LRB-`` for a bracket, are taken to be the same."""
    return len(first.words) != len(second.words) or "".join(_spellings(first)) == "".join(_spellings(second))


def _spellings(graph: WordGraph) -> list[str]:
    return ["".join(word.split()) for word in graph.sentence.words]


def _arcs(graph: WordGraph, labelled: bool, by_characters: bool) -> set[Hashable]:
    sizes = (max(len(spelling), 1) if by_characters else 1 for spelling in _spellings(graph))
    places = list(pairwise(accumulate(sizes, initial=0)))
    arcs = ((places[arc.source], places[arc.target], arc.label if labelled else "") for arc in graph.arcs)
    return {*arcs, *(places[top] for top in graph.tops)}
