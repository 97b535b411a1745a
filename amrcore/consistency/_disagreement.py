"""Where a parser is sure of something that an annotation does not have."""

from __future__ import annotations

from collections.abc import Iterable

from amrcore.consistency._values import Disagreement, edge_anchor, token_anchor
from amrcore.edit.changes import ENGLISH, Change, Kind, Language, describe_changes
from amrcore.record import Confidence, Record

_UNKNOWN = 0.5  # the probability of a part that has none
# Where graphs differ in shape, it is more often the parser that is wrong.
_TRUST = {Kind.FRAGMENT: 0.6, Kind.ATTACHMENT: 0.8, Kind.TOP: 0.4, Kind.ATTRIBUTE: 0.6}


def disagreements(
    record: Record, parse: Record, assessed: Confidence | None = None, language: Language = ENGLISH
) -> list[Disagreement]:
    r"""Compare an annotation with a parse. A difference is as strong as the parser is sure of its side of it.

    Args:
        record: The annotation, with its sentence and alignments.
        parse: The parser's graph for that sentence, with its confidences.
        assessed: The parser's confidence in each part of the annotation, if it is an `Assessor`.
        language: That of the sentence.

    Example:
        >>> from dataclasses import replace
        >>> from amrcore.formats import read
        >>> gold, parse = read("# ::tok Run\n(r / run-01~e.0)\n\n# ::tok Run\n(r / run-02~e.0)")
        >>> parse = replace(parse, confidence=Confidence({"r": 0.9}, {}))
        >>> (found,) = disagreements(gold, parse, assessed=Confidence({"r": 0}, {}))
        >>> found.found, found.expected, found.strength
        ('run-01', 'run-02', 0.9)
    """
    # Described from the parse's side, a change names the parse's own nodes, and so their confidences.
    backwards = describe_changes(parse, record, language)
    found = []
    for change in describe_changes(record, parse, language):
        twins = [each for each in backwards if each.kind == change.kind and set(each.tokens) & set(change.tokens)]
        sure = min((share for each in twins for share in _shares(each, parse.confidence)), default=_UNKNOWN)
        doubt = 1 - min(_shares(change, assessed), default=1 - sure)
        strength = sure * doubt * _TRUST.get(change.kind, 1.0)
        found.append(Disagreement(_anchors(change), change.tokens, change.before, change.after, round(strength, 4)))
    return found


def _shares(change: Change, confidence: Confidence | None) -> Iterable[float]:
    """The confidence in each node and edge that a change replaces."""
    if confidence is None:
        return ()
    nodes, edges = change.replaced_nodes, change.replaced_edges
    shares = [*map(confidence.nodes.get, nodes), *(() if nodes else map(confidence.edges.get, edges))]
    return [share for share in shares if share is not None]


def _anchors(change: Change) -> tuple[str, ...]:
    nodes, edges = change.replaced_nodes, change.replaced_edges
    bare = (token for token in change.tokens if token not in change.source.aligned)
    return (*nodes, *map(edge_anchor, edges), *map(token_anchor, bare))
