"""Recalling what a phrase evokes, from the finished sentences that use it alike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import exp, log
from statistics import fmean
from typing import NamedTuple

import numpy as np

from amrcore.graph import invert_role, is_inverted
from parsing._common.graphs import Relation
from parsing.neural._candidates import Floats
from parsing.neural._memory.contexts import Context, likeness
from parsing.neural._memory.lessons import Key, Lesson, Node, Reading, phrase_key, phrase_nodes
from parsing.neural._pieces import MAX_PIECES, NEGATION, Mention, Piece

# On the scale of `likeness`. Chosen with benchmarks/like_uses.py's tuning half and benchmarks/memory.py.
_LEAST_LIKENESS = 0.81
_WHOLE_WORD, _ONE_SENSE, _SPREAD_WEIGHT = 0.7, 0.7, 4
_OTHER_SHAPE = 0.3
_CONSIDERED = 0.13
_UNLIKE, _CONFIRMED_WEIGHT = 0.6, 0.65
_USUAL_COUNT, _COUNT_WEIGHT = 3, 0.15
_STEEPNESS = 16
MOST_EXEMPLARS = 60
_SUREST = 0.95


class Exemplar(NamedTuple):
    """One use of a phrase. ``source`` is its lesson's key, or None for one that a model holds."""

    words: tuple[str, ...]
    reading: Reading
    use: Floats
    source: str | None = None


Exemplars = Mapping[Key, Sequence[Exemplar]]


class Familiarity(NamedTuple):
    """What the network knows of a phrase.

    One with a novel word is a name or a term. ``pieces`` are those that training gave the phrase, folded: if the
    network chose none of them, it did so knowingly.
    """

    is_novel: bool
    is_ambiguous: bool
    pieces: frozenset[Piece]


@dataclass(frozen=True)
class Recollection:
    """The reading that the tokens ``start:end`` take in place of the network's."""

    start: int
    end: int
    exemplar: Exemplar
    probability: float


def exemplars_of(keys: Collection[Key], lessons: Mapping[str, Lesson]) -> dict[Key, list[Exemplar]]:
    """The latest uses of some phrases, corrected or not."""
    found: dict[Key, list[Exemplar]] = defaultdict(list)
    wanted: dict[str, set[Key]] = defaultdict(set)
    for key in keys:
        wanted[key[0]].add(key)
    for source, lesson in reversed(list(lessons.items())):
        for start, word in enumerate(lesson.key) if not wanted.keys().isdisjoint(lesson.key) else ():
            for key in wanted.get(word, ()):
                end = start + len(key)
                is_wanted = lesson.key[start:end] == key and len(found[key]) < MOST_EXEMPLARS
                if is_wanted and (reading := lesson.reading(start, end)) is not None:
                    words = tuple(lesson.context.words[start:end])
                    found[key].append(Exemplar(words, reading, lesson.context.use(start, end), source))
    return dict(found)


def phrases_in(words: Sequence[str], keys: Collection[Key]) -> Iterator[tuple[int, int, Key]]:
    """Where the phrases occur, the longest first."""
    whole = phrase_key(words) if keys else ()
    for length in range(min(len(whole), max(map(len, keys), default=0)), 0, -1):
        for start in range(len(whole) - length + 1):
            if (key := whole[start : start + length]) in keys:
                yield start, start + length, key


def recollect(
    context: Context,
    nodes: Sequence[Node],
    exemplars: Exemplars,
    familiarity: Callable[[Sequence[str]], Familiarity],
) -> list[Recollection]:
    """Choose readings for a sentence that the network gave ``nodes``."""
    found, taken = [], set[int]()
    for start, end, key in phrases_in(context.words, exemplars):
        numbers = phrase_nodes(context.words, nodes, start, end)
        if numbers is None or not taken.isdisjoint(range(start, end)):
            continue
        words, own = tuple(context.words[start:end]), Reading(tuple(nodes[n] for n in numbers), ()).outline
        fitting = [exemplar for exemplar in exemplars[key] if _fits(exemplar, words, own)]
        margins = _margins(context.use(start, end), own, fitting, familiarity(words))
        if passing := [pair for pair in margins if pair[0] > 0]:
            margin, exemplar = max(passing, key=lambda pair: pair[0])
            taken.update(range(start, end))
            found.append(Recollection(start, end, exemplar, _SUREST / (1 + exp(-_STEEPNESS * margin))))
    return found


def _margins(
    use: Floats, own: tuple[Piece, ...], exemplars: Sequence[Exemplar], familiarity: Familiarity
) -> Iterator[tuple[float, Exemplar]]:
    """For each reading but the network's own: by how much it passes the likeness that it needs, and its nearest use."""
    readings: dict[tuple[Piece, ...], list[Exemplar]] = defaultdict(list)
    for exemplar in exemplars:
        readings[exemplar.reading.outline].append(exemplar)
    scored = {outline: likeness(use, np.stack([each.use for each in uses])) for outline, uses in readings.items()}
    needed = _LEAST_LIKENESS + _CONFIRMED_WEIGHT * max(0, scored.pop(own, (0.0, 0))[0] - _UNLIKE)
    for outline, (score, nearest) in scored.items():
        count, added = len(readings[outline]), set(outline) - set(own)
        support = _COUNT_WEIGHT * (log(count / len(exemplars)) + log(max(1, count / _USUAL_COUNT)))
        # Whether a word has one node more or fewer hangs on the rest of the graph, more than which concept it has.
        is_relabelling = bool(added) and not set(own) <= set(outline)
        doubts = _OTHER_SHAPE * (not is_relabelling) + _CONSIDERED * (added <= familiarity.pieces)
        breadth = 0 if doubts or len(readings) > 1 else _breadth(readings[outline], familiarity)
        yield score + support + breadth - needed - doubts, readings[outline][nearest]


def _breadth(exemplars: Sequence[Exemplar], familiarity: Familiarity) -> float:
    """How much less likeness a new label needs, for seeming to be the word's in general and not one sense's.

    By the size principle (Xu and Tenenbaum 2007), one example suggests the whole word, and three like ones a sense.
    """
    if familiarity.is_ambiguous:
        return 0
    if familiarity.is_novel or len(exemplars) < _USUAL_COUNT:
        return _WHOLE_WORD
    pairs = list(combinations(exemplars[: 2 * _USUAL_COUNT], 2))
    among = fmean(likeness(first.use, second.use[None])[0] for first, second in pairs)
    return min(_WHOLE_WORD, _SPREAD_WEIGHT * max(0, _ONE_SENSE - among))


def _fits(exemplar: Exemplar, words: Sequence[str], own: Sequence[Piece]) -> bool:
    """A name is its very words. A number or a negation that the words have is not given up, nor a pronoun changed."""
    outline = exemplar.reading.outline
    if any(piece.label == "name" and piece.attributes for piece in outline) and exemplar.words != tuple(words):
        return False
    for node in exemplar.reading.nodes:
        ours, theirs = ([word.lower() for word in each[node.start : node.end]] for each in (words, exemplar.words))
        if ours != theirs and phrase_key(ours) == ("'s",):
            return False
    return all(piece in outline for piece in own if piece == NEGATION or (piece.constant and piece.label[0].isdigit()))


def with_recollections(
    words: Sequence[str], mentions: Sequence[Mention], edges: Sequence[Relation], recollections: Sequence[Recollection]
) -> tuple[list[Mention], list[Relation], dict[int, Exemplar]]:
    """Put the readings in. Give the mentions, the edges that are settled, and the exemplar of each new mention."""
    nodes = [Node(mention.piece, mention.start, mention.end) for mention in mentions]
    gone = {n for each in recollections for n in phrase_nodes(words, nodes, each.start, each.end) or ()}
    every, relations, exemplars = list(mentions), list(edges), {}
    for each in recollections:
        first, reading = len(every), each.exemplar.reading
        relations += [relation_of(first + a.parent, a.role, first + a.child, each.probability) for a in reading.arcs]
        for piece, start, end in reading.nodes:
            exemplars[len(every)] = each.exemplar
            every.append(Mention(piece, each.start + start, each.start + end, 0, 0, each.probability))
    order = sorted(set(range(len(every))) - gone, key=lambda n: (every[n].start, n not in exemplars, n))
    new = {old: new for new, old in enumerate(order)}
    return (
        _renumbered([every[n] for n in order]),
        [
            replace(edge, source=new[edge.source], target=new[edge.target])
            for edge in relations
            if edge.source in new and edge.target in new
        ],
        {new[n]: exemplar for n, exemplar in exemplars.items()},
    )


def relation_of(parent: int, role: str, child: int, probability: float) -> Relation:
    """The edge that is written so."""
    if is_inverted(role):
        return Relation(child, invert_role(role), parent, True, probability)
    return Relation(parent, role, child, False, probability)


def _renumbered(mentions: Sequence[Mention]) -> list[Mention]:
    """Group the mentions into spans again. A mood that was kept joins the span that now holds its word."""
    placed: list[Mention] = []
    for mention in mentions:
        if placed and mention.start < (last := placed[-1]).end:
            slot = min(last.slot + 1, MAX_PIECES - 1)
            placed.append(replace(mention, start=last.start, end=last.end, place=last.place, slot=slot))
        else:
            placed.append(replace(mention, place=placed[-1].place + 1 if placed else 1, slot=0))
    return placed
