"""``at 9:30 on Monday, June 5`` is three spans but one date."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from parsing._common.graphs import Relation
from parsing.neural._pieces import Mention, Piece


def join_dates(
    mentions: Sequence[Mention], relations: Sequence[Relation], top: int
) -> tuple[list[Mention], list[Relation]]:
    """Merge neighbouring dates that fill no field twice, and are times of one parent or the second under the first.

    The later date's node is left with no edge, and so out of the graph. Its constants keep their own words.
    """
    joined, edges = list(mentions), list(relations)
    dates = [
        number for number, mention in enumerate(mentions) if mention.piece.label == "date-entity" and number != top
    ]
    for first, second in reversed(list(pairwise(dates))):
        parents, other_parents = ([(e.source, e.role) for e in edges if e.target == n] for n in (first, second))
        are_siblings = len(parents) == 1 and parents == other_parents and parents[0][1] == ":time"
        if not are_siblings and [source for source, _ in other_parents] != [first]:
            continue
        fields, other_fields = (
            {*dict(joined[n].piece.attributes), *(e.role for e in edges if e.source == n)} for n in (first, second)
        )
        children, other_children = ({e.target for e in edges if e.source == n} for n in (first, second))
        if mentions[second].place - mentions[first].place > 1 or fields & other_fields or children & other_children:
            continue
        edges = [replace(e, source=first) if e.source == second else e for e in edges if e.target != second]
        for role, label in joined[second].piece.attributes:
            edges.append(Relation(first, role, len(joined), False, joined[second].probability))
            joined.append(replace(joined[second], piece=Piece(label, constant=True)))
    return joined, edges
