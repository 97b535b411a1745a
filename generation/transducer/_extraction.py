"""Basic rule extraction (Flanigan 2018, section 5.4.1), with each rule segmented as in equation 5.11.

Departures: a noun's rule takes the article before it, where the thesis leaves that to the parent's rule;
the auxiliary before a negation belongs to the negation; and a rule with unaligned content words is dropped,
since it would say what its graph does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from amrcore._text.markup import is_markup
from generation._common.words import (
    ARTICLES,
    AUXILIARIES,
    BAD_STOP_WORDS,
    COPULAS,
    PREPOSITIONS,
    STOP_WORDS,
    is_quotation_mark,
    word_class,
)
from generation.transducer._aligned_tree import AlignedFragment, AlignedTree
from generation.transducer._rule import Arrangement, Placement
from generation.transducer._tree import Tree

_LONGEST_GAP = 4
_GAP_WORDS = STOP_WORDS | BAD_STOP_WORDS
_BRACKETS = frozenset("()[]")
_CONCEPT = -1


def extract_rules(aligned: AlignedTree) -> Iterator[tuple[AlignedFragment, Arrangement]]:
    """Yield the basic rule of each fragment whose children's spans do not overlap."""
    words = ["" if is_quotation_mark(w) or is_markup(w) or w in _BRACKETS else w.lower() for w in aligned.words]
    by_root = {entry.fragment.root: entry for entry in aligned.fragments}
    owners = {node: entry for entry in aligned.fragments for node in entry.fragment.nodes}
    taken = {index for entry in aligned.fragments for index in range(entry.span.start, entry.span.end)}

    extents: dict[Tree, tuple[int, int]] = {}  # the thesis's b and e
    for node in reversed(aligned.root.top_down()):
        entry = by_root.get(node)
        if entry is None:
            if below := [extents[child] for child in node.children if child in extents]:
                extents[node] = min(start for start, _ in below), max(end for _, end in below)
            continue
        pieces = [(*extents[s.tree], index) for index, s in enumerate(entry.fragment.slots) if s.tree in extents]
        pieces = sorted([*pieces, (entry.span.start, entry.span.end, _CONCEPT)])
        start, end = pieces[0][0], max(piece[1] for piece in pieces)
        if node.parent is None or node.parent.label == "multi-sentence":
            while start and start - 1 not in taken and words[start - 1] in _GAP_WORDS - {",", ";", ":", "-", "'"}:
                start -= 1
        elif _takes_article(entry, owners.get(node.parent), words, start, end) and start - 1 not in taken:
            start -= 1
        extents[node] = start, end
        if all(left[1] <= right[0] for left, right in pairwise(pieces)):
            bounds = zip([start, *(piece[1] for piece in pieces)], (piece[0] for piece in pieces), strict=False)
            gaps = [[word for word in words[left:right] if word] for left, right in bounds]
            if all(len(gap) <= _LONGEST_GAP and _GAP_WORDS.issuperset(gap) for gap in gaps):
                yield entry, _segment(entry, [piece[2] for piece in pieces], gaps)


def _takes_article(
    entry: AlignedFragment, parent: AlignedFragment | None, words: list[str], start: int, end: int
) -> bool:
    if not start or words[start - 1] not in ARTICLES or entry.tag == "CC":
        return False
    if parent and parent.span.start >= end and word_class(parent.tag) == "N":
        # In "the rescue boat" it is the boat's, but in "the boy's boat" it is the boy's.
        return words[end] in COPULAS or words[end] in ("'s", "'", "of", ",")
    return word_class(entry.tag) == "N" or (parent is not None and parent.span.start < start)


def _segment(entry: AlignedFragment, order: list[int], gaps: list[list[str]]) -> Arrangement:
    """Share out the gaps, one before each piece. An argument takes the words on its side towards the concept."""
    slots, concept = entry.fragment.slots, order.index(_CONCEPT)
    before: list[list[str]] = [gap if place > concept else [] for place, gap in enumerate(gaps)]
    opening = gaps[0]
    for place in range(concept):
        is_negation = slots[order[place]].label.endswith(":polarity")
        fronted = place == 0 and PREPOSITIONS.issuperset(gaps[0])
        if fronted or (is_negation and AUXILIARIES.issuperset(gaps[place])):
            before[place], gaps[place] = gaps[place], []
            opening = gaps[0]
    arguments = [
        (index, Placement("L", " ".join(before[place]), " ".join(gaps[place + 1])))
        if place < concept
        else (index, Placement("R", " ".join(before[place])))
        for place, index in enumerate(order)
        if index != _CONCEPT
    ]
    return Arrangement(" ".join(opening), tuple(arguments))
