"""The second edge between two nodes that a reflexive pronoun stands for, as in "he hurt himself".

The decoder joins two nodes once, so it keeps only the likelier of the two roles.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from parsing._common.graphs import Relation
from parsing.neural._pieces import Mention

_REFLEXIVE = re.compile(r"(my|your|him|her|it|one|our|them)sel(f|ves)")
_RECIPROCALS = {("each", "other"), ("one", "another")}
_LEAST_PROBABILITY = 0.05
_CORE_ROLES = (":ARG0", ":ARG1")


def _places(words: Sequence[str]) -> list[int]:
    """Where the reflexive and reciprocal pronouns start.

    >>> _places("We told ourselves to help each other".split())
    [2, 5]
    """
    pairs = enumerate(pairwise([*(word.lower() for word in words), ""]))
    return [place for place, pair in pairs if pair in _RECIPROCALS or _REFLEXIVE.fullmatch(pair[0])]


def _is_object(edge: Relation, follows_verb: bool, taken: set[tuple[int, str]]) -> bool:
    """A pronoun straight after a verb that has one argument is its second, however unlikely the network finds it."""
    return follows_verb and edge.role in _CORE_ROLES and sum((edge.source, role) in taken for role in _CORE_ROLES) == 1


def second_edges(
    words: Sequence[str], mentions: Sequence[Mention], chosen: Sequence[Relation], candidates: Sequence[Relation]
) -> list[Relation]:
    """For each pronoun with no node of its own, the likeliest free role of an argument of the predicate before it."""
    added: list[Relation] = []
    arguments = {(edge.source, edge.target) for edge in chosen if edge.role.startswith(":ARG")}
    for place in _places(words):
        starts = [mentions[source].start for source, _ in arguments if mentions[source].start < place]
        if not starts or any(mention.start <= place < mention.end for mention in mentions):
            continue
        taken = {(edge.source, edge.role) for edge in (*chosen, *added)}
        free = [
            edge
            for edge in candidates
            if (edge.source, edge.target) in arguments
            and mentions[edge.source].start == max(starts)
            and (edge.source, edge.role) not in taken
            and (edge.probability >= _LEAST_PROBABILITY or _is_object(edge, mentions[edge.source].end == place, taken))
        ]
        added += sorted(free, key=lambda edge: -edge.probability)[:1]
    return added
