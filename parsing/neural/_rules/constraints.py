"""What the second stage may join: a negation to what it can negate, a name to a type, an argument to its frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from amrcore._facts.negations import plain
from amrcore._facts.spelling import is_made_from
from amrcore.frames import built_in_frames
from amrcore.graph import invert_role, is_inverted
from amrcore.sentence import Sentence
from parsing._common.fragments import connected_parts
from parsing._common.graphs import Relation
from parsing.neural._candidates import Floats
from parsing.neural._lexicon import Lexicon
from parsing.neural._pieces import NEGATION, NUMBER_KIND, Mention, Piece
from parsing.neural._rules.inventory import is_unlisted_frame, is_unlisted_type
from parsing.neural._rules.negations import negatable

# Not nothing, since a project's graphs may give a frame a role of their own.
_UNLISTED_ARGUMENT = 0.05
_CONJUNCTIONS = ("and", "or")
_MODIFYING = frozenset({":mod", ":degree", ":quant", ":manner", ":frequency"})
_MEMBER_REACH = 6


class Constraints:
    """The constraints for a model's roles."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._plain_roles = [invert_role(role) if is_inverted(role) else role for role in lexicon.roles]
        self._inverted = np.array([is_inverted(role) for role in lexicon.roles])
        self._naming = np.array([role == ":name" for role in self._plain_roles])
        self._unnumbered = np.array([role in (":polarity", ":mode", ":polite", ":unit") for role in lexicon.roles])
        self._as_source = lru_cache(maxsize=20_000)(self._source_weights)

    def hosts(self, sentence: Sentence, mentions: Sequence[Mention]) -> dict[int, list[int]]:
        """For each negation that has any, the only mentions that may be its parent."""
        negations = (number for number, mention in enumerate(mentions) if mention.piece == NEGATION)
        return {number: own for number in negations if (own := negatable(sentence.words, mentions, number))}

    def role_weights(self, sentence: Sentence, mentions: Sequence[Mention]) -> tuple[Floats, Floats]:
        """For each mention and role, a factor on the role's probability: as the parent, and as the child."""
        source = np.array([self._as_source(mention.piece) for mention in mentions])
        if any(mention.piece.label == "name" for mention in mentions):
            untyped = np.array([not self._may_have_name(sentence, mention) for mention in mentions])
            source = source * ~(untyped[:, None] & self._naming)
        is_number = np.array([mention.piece.kind == NUMBER_KIND for mention in mentions])
        as_child = np.where(self._inverted, source, 1) * ~(is_number[:, None] & self._unnumbered)
        return np.where(self._inverted, 1, source), as_child

    def _source_weights(self, piece: Piece) -> Floats:
        listed = built_in_frames().get(piece.label, ())
        is_open = is_unlisted_frame(piece.label)
        fits = [is_open or not role.startswith(":ARG") or role in listed for role in self._plain_roles]
        return np.where(fits, 1, _UNLISTED_ARGUMENT).astype(np.float32)

    def _may_have_name(self, sentence: Sentence, mention: Mention) -> bool:
        """The guidelines take a type from their list, or from the words: *the poet Seuss*."""
        label, words = mention.piece.label, sentence.words[mention.start : mention.end]
        if not is_unlisted_type(label) or label in self._lexicon.taught_labels:
            return True
        return any(is_made_from(label, plain(word)) for word in words) or self._lexicon.is_trusted(words, mention.piece)


def with_one_head(count: int, chosen: Sequence[Relation], preserved: Sequence[Relation]) -> list[Relation]:
    """A word that only modifies keeps its likeliest head. It has two when the network is torn between them."""
    kept = list(chosen)
    for edge in sorted((edge for edge in chosen if edge.role in _MODIFYING), key=lambda edge: edge.probability):
        others = [other for other in (*preserved, *kept) if other is not edge]
        roles = {other.role for other in others if other.target == edge.target}
        if roles and roles <= _MODIFYING and len(connected_parts(count, ((e.source, e.target) for e in others))) == 1:
            kept.remove(edge)
    return kept


def one_sided_conjunctions(
    sentence: Sentence, mentions: Sequence[Mention], relations: Sequence[Relation]
) -> Iterator[tuple[int, list[int]]]:
    """Each *and* or *or* whose members all stand before it, with the mentions that could be its last member."""
    for number, mention in enumerate(mentions):
        if mention.piece.label not in _CONJUNCTIONS or plain(sentence.words[mention.start]) not in (
            *_CONJUNCTIONS,
            "nor",
        ):
            continue
        members = [mentions[edge.target] for edge in relations if edge.source == number and edge.role == ":op"]
        # In "she took $5 and then $3" the one verb is both members.
        is_gapped = len({(member.place, member.piece) for member in members}) < len(members)
        if members and not is_gapped and all(member.start < mention.start for member in members):
            near = (n for n, other in enumerate(mentions) if 0 < other.place - mention.place <= _MEMBER_REACH)
            if after := [n for n in near if not mentions[n].piece.constant and mentions[n].piece.label != "name"]:
                yield number, after
