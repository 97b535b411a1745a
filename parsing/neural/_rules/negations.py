"""Each negation goes on a node that its word can negate, and no node gets two."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from amrcore._facts.negations import CARRIERS, affix_root, drops_affix, plain
from amrcore._facts.scope import is_in_reach
from parsing._common.graphs import Relation
from parsing.neural._pieces import NEGATION, Mention, Piece

_REIFICATION = "have-polarity-91"


def negatable(written: Sequence[str], mentions: Sequence[Mention], negation: int) -> list[int]:
    """The mentions that a negation can have as its parent. An affix negates its own word."""
    words = [plain(word) for word in written]
    own = mentions[negation]
    concepts = [
        n
        for n, m in enumerate(mentions)
        if not m.piece.constant and not (m.piece.label == "name" and m.piece.attributes)
    ]
    if (token := _affixed_token(words, own)) is None:
        return [
            n for n in concepts if is_in_reach(words, own.end - 1, mentions[n].start) or mentions[n].place == own.place
        ]
    of_word = [n for n in concepts if mentions[n].start <= token < mentions[n].end]
    carriers = [n for n in of_word if mentions[n].piece.label in CARRIERS]
    return carriers or [n for n in of_word if drops_affix(mentions[n].piece.label, words[token])] or of_word


def _affixed_token(words: Sequence[str], negation: Mention) -> int | None:
    for token in range(negation.start, negation.end):
        if words[token] == "non" and token + 1 < len(words):
            return token + 1 + (words[token + 1] == "-")
        if affix_root(words[token]):
            return token
    return None


def _list_or_member(
    words: Sequence[str], mentions: Sequence[Mention], relations: Sequence[Relation], negation: Relation
) -> int:
    """The *no* of *no fever or rash* negates the list, unless each member has a negation of its own."""
    cue = mentions[negation.target]
    if words[cue.start] not in ("no", "without"):
        return negation.source
    negated = {edge.source for edge in relations if mentions[edge.target].piece == NEGATION}
    for parent in (edge.source for edge in relations if (edge.role, edge.target) == (":op", negation.source)):
        members = {edge.target for edge in relations if (edge.source, edge.role) == (parent, ":op")}
        follows = all(mentions[member].start >= cue.start for member in members)
        if mentions[parent].piece.label == "or" and follows and members & negated == {negation.source}:
            return parent
    return negation.source


def settle_negations(
    written: Sequence[str], mentions: Sequence[Mention], relations: Sequence[Relation]
) -> tuple[list[Mention], list[Relation]]:
    """Write each negation as ``:polarity``. Two words that negate one node, as *neither* and *nor* may, are one.

    A word that negates an affix, as in *not unhappy*, negates a ``have-polarity-91``.
    """
    words = [plain(word) for word in written]
    settled, kept = list(mentions), []
    by_parent = defaultdict(list)
    for edge in relations:
        is_reified = mentions[edge.source].piece.label == _REIFICATION and edge.role == ":ARG2"
        if mentions[edge.target].piece == NEGATION and not is_reified:
            parent = _list_or_member(words, mentions, relations, edge)
            by_parent[parent].append(replace(edge, source=parent, role=":polarity"))
        else:
            kept.append(edge)
    for parent, edges in by_parent.items():
        affixes = [edge for edge in edges if _affixed_token(words, mentions[edge.target]) is not None]
        others = [edge for edge in edges if edge not in affixes]
        if not (affixes and others):
            kept.append(edges[0])
            continue
        reification = len(settled)
        settled.append(replace(mentions[affixes[0].target], piece=Piece(_REIFICATION)))
        kept += [
            Relation(reification, ":ARG1", parent, True, affixes[0].probability),
            replace(affixes[0], source=reification, role=":ARG2"),
            replace(others[0], source=reification),
        ]
    return settled, kept
