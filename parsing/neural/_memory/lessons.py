"""What is kept of a finished sentence: its nodes and edges, where the parser differed, and its words' vectors."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from amrcore._facts.spelling import is_content
from amrcore.errors import ModelError
from parsing.neural._analysis import Analysis, WrittenArc
from parsing.neural._lexicon import lemma_key
from parsing.neural._memory.contexts import Context
from parsing.neural._pieces import Piece, Span
from parsing.neural._rules.spans import Range

_LONGEST_PHRASE = 6
_LONGEST_GAP = 3
# An idiom is the same whoever's leg is pulled.
_POSSESSIVES = frozenset("my your his her its our their".split())
_MOODS = frozenset({Piece("imperative", constant=True), Piece("expressive", constant=True)})
_ADDRESSEE = Piece("you")

Key = tuple[str, ...]


class Node(NamedTuple):
    """A piece on the tokens ``start:end``."""

    piece: Piece
    start: int
    end: int


class Reading(NamedTuple):
    """What a phrase evokes: nodes whose tokens count from the phrase's first, and the arcs among them."""

    nodes: tuple[Node, ...]
    arcs: tuple[WrittenArc, ...]

    @property
    def outline(self) -> tuple[Piece, ...]:
        """The pieces alone. Two readings with the same are one, however they were aligned."""
        return tuple(sorted(node.piece.folded() for node in self.nodes))

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> Reading:
        """Read what ``json`` wrote of one."""
        nodes, arcs = stored
        return cls(
            tuple(Node(Piece(label, const, tuple(map(tuple, pairs))), *span) for (label, const, pairs), *span in nodes),
            tuple(WrittenArc(*arc) for arc in arcs),
        )


@dataclass(frozen=True, eq=False)
class Lesson:
    """``whole`` is the finished graph, and ``guessed`` the arcs that the parser gives its nodes.

    ``changes`` are the phrases that the parser reads otherwise.
    """

    context: Context
    whole: Reading
    guessed: tuple[WrittenArc, ...]
    changes: tuple[Range, ...]

    @cached_property
    def key(self) -> Key:
        """The key of the whole sentence."""
        return phrase_key(self.context.words)

    @cached_property
    def changed_keys(self) -> frozenset[Key]:
        """The keys of the changed phrases."""
        return frozenset(self.key[start:end] for start, end in self.changes)

    def reading(self, start: int, end: int) -> Reading | None:
        """What the tokens evoke, or None if a span crosses their ends."""
        numbers = phrase_nodes(self.context.words, self.whole.nodes, start, end)
        if numbers is None:
            return None
        new = {old: new for new, old in enumerate(numbers)}
        nodes = [self.whole.nodes[number] for number in numbers]
        if len(nodes) == 1 and not nodes[0].piece.attributes and (start, end) in self.changes:
            # An aligner puts an idiom's concept on any one of its words.
            nodes = [nodes[0]._replace(start=start, end=end)]
        arcs = (arc for arc in self.whole.arcs if arc.parent in new and arc.child in new)
        return Reading(
            tuple(Node(node.piece, node.start - start, node.end - start) for node in nodes),
            tuple(WrittenArc(new[arc.parent], new[arc.child], arc.role) for arc in arcs),
        )

    def to_bytes(self) -> bytes:
        """A line of JSON, and then the vectors."""
        head = json.dumps([self.context.words, self.whole, self.guessed, self.changes], separators=(",", ":"))
        return head.encode() + b"\n" + self.context.vectors.tobytes()


@lru_cache(maxsize=10_000)
def read_lesson(stored: bytes, width: int) -> Lesson:
    """Read what `Lesson.to_bytes` wrote with an encoder of some width."""
    try:
        end = stored.index(b"\n")
        words, whole, guessed, changes = json.loads(stored[:end])
        vectors = np.frombuffer(stored, np.int8, offset=end + 1).reshape(2, len(words), width)
        arcs = tuple(WrittenArc(*arc) for arc in guessed)
        return Lesson(Context(words, vectors), Reading.from_json(whole), arcs, tuple(map(tuple, changes)))
    except (ValueError, TypeError) as error:
        raise ModelError("A lesson is damaged, or was made by another model") from error


def phrase_key(words: Sequence[str]) -> Key:
    """The words as they are matched: by their lemmas."""
    return tuple("'s" if word.lower() in _POSSESSIVES else lemma_key([word]) for word in words)


def nodes_of(spans: Iterable[Span]) -> tuple[Node, ...]:
    """The spans' pieces, in the order that arcs count them in."""
    return tuple(Node(piece, span.start, span.end) for span in spans for piece in span.pieces)


def phrase_nodes(words: Sequence[str], nodes: Sequence[Node], start: int, end: int) -> list[int] | None:
    """The numbers of a phrase's nodes, or None if a span crosses its ends.

    A command's mood and addressee are aligned to its verb, but belong to the sentence and not to the word.
    """
    numbers = [n for n, node in enumerate(nodes) if node.start < end and start < node.end]
    if any(nodes[n].start < start or end < nodes[n].end for n in numbers):
        return None
    return [n for n in numbers if not _is_grammatical(words, nodes[n])]


def _is_grammatical(words: Sequence[str], node: Node) -> bool:
    if node.piece == _ADDRESSEE:
        return not any(word.lower().startswith(("y", "u")) for word in words[node.start : node.end])
    return node.piece in _MOODS


def changed_phrases(finished: Analysis, parsed: Analysis) -> tuple[Range, ...]:
    """The shortest phrases that no span of either crosses, and that the two read otherwise."""
    words = finished.sentence.words
    right, wrong = nodes_of(finished.spans), nodes_of(parsed.spans)

    def outline(nodes: Sequence[Node], phrase: Range) -> list[Piece]:
        return sorted(nodes[n].piece.folded() for n in phrase_nodes(words, nodes, *phrase) or ())

    phrases = _merged(span[:2] for span in (*finished.spans, *parsed.spans))
    changed = [phrase for phrase in phrases if outline(right, phrase) != outline(wrong, phrase)]
    # A content word that lost its concept to a changed neighbour is part of an idiom: alone, it keeps its meaning.
    owners = {n: phrase for phrase in changed for n, node in enumerate(wrong) if phrase[0] <= node.start < phrase[1]}
    linked: dict[Range, list[Range]] = defaultdict(list)
    for arc in (arc for arc in parsed.arcs if arc.parent in owners and arc.child in owners):
        linked[owners[arc.parent]].append(owners[arc.child])
        linked[owners[arc.child]].append(owners[arc.parent])
    idioms = []
    for emptied in (phrase for phrase in changed if not outline(right, phrase)):
        others = linked[emptied] if _has_content(words[slice(*emptied)]) else ()
        for first, last in (sorted((emptied, other)) for other in others if other != emptied):
            if last[0] - first[1] <= _LONGEST_GAP and not outline(right, (first[1], last[0])):
                idioms.append((first[0], last[1]))
    return tuple(
        (start, end)
        for start, end in _merged((*changed, *idioms))
        if end - start <= _LONGEST_PHRASE and outline(right, (start, end)) != outline(wrong, (start, end))
    )


def _has_content(words: Sequence[str]) -> bool:
    return any(len(word) == 3 or is_content(word.lower()) for word in words)


def _merged(ranges: Iterable[Range]) -> list[Range]:
    """Join the ranges that overlap.

    >>> _merged([(3, 4), (0, 2), (1, 3)])
    [(0, 3), (3, 4)]
    """
    merged: list[Range] = []
    for start, end in sorted(ranges):
        if merged and start < merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged
