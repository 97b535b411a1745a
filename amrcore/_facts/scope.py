"""What a negation covers: the words that it can reach, and the members of a list."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amrcore._facts.negations import negators, plain
from amrcore._facts.spelling import head, roots
from amrcore.graph import Graph, unquote
from amrcore.record import Record

_VERB_NEGATORS = frozenset("not n't nt never".split())
_CLAUSE_MARKS = frozenset("; . ? ! but because although while whereas when if unless who which".split())
_REACH_BACK = 3
_LONGEST_MEMBER = 5
_DENYING = frozenset("deny denies denied denying".split())
_LIST_ENDS = _CLAUSE_MARKS | frozenset('and ( ) : " that so i you he she it we they else'.split())


class Escape(NamedTuple):
    """The node of a list's last member, which is outside the negation at token ``cue``."""

    cue: int
    conjunct: str


def negated_nodes(graph: Graph) -> list[str]:
    """Each negation's node. One that is negated twice comes twice."""
    return [
        _subject(graph, edge.source) if edge.role == ":ARG2" else edge.source
        for edge in graph.edges
        if unquote(graph[edge.target].label) == "-"
        and (edge.role == ":polarity" or (edge.role == ":ARG2" and graph[edge.source].label == "have-polarity-91"))
    ]


def _subject(graph: Graph, reification: str) -> str:
    return next((edge.target for edge in graph.outgoing(reification) if edge.role == ":ARG1"), reification)


def is_in_reach(words: Sequence[str], cue: int, token: int) -> bool:
    """Tell whether the negative word at ``cue`` can negate the word at ``token``. Words are in lower case.

    *Not* and *never* negate what follows in their clause, or a modal just before. *No* may negate any of its clause.

    >>> words = "she said that he did not go because it rained".split()
    >>> [is_in_reach(words, 5, token) for token in (1, 6, 9)]
    [False, True, False]
    """
    if token > cue:
        return _CLAUSE_MARKS.isdisjoint(words[cue + 2 : token])
    is_elliptic = cue + 1 == len(words) or not words[cue + 1][0].isalnum() or words[cue + 1] in ("to", "so", "either")
    if is_elliptic:
        return True
    return (
        cue - token <= _REACH_BACK if words[cue] in _VERB_NEGATORS else _CLAUSE_MARKS.isdisjoint(words[token + 1 : cue])
    )


def nodes_of_words(record: Record) -> list[set[str]]:
    """For each token, the concepts that are aligned to it or, in a graph with no spans, that it spells."""
    graph, words = record.graph, record.require_sentence().words
    if record.concept_spans:
        found: list[set[str]] = [set() for _ in words]
        for span in record.concept_spans:
            for token in span.tokens:
                found[token].update(node_id for node_id in span.nodes if not graph[node_id].constant)
        return found
    concepts = [(node.id, head(node.label)) for node in graph.nodes if not node.constant]
    return [{node_id for node_id, stem in concepts if stem in roots(plain(word))} for word in words]


def escaped_conjuncts(record: Record) -> Iterator[Escape]:
    """Find the C of ``no A, B or C`` where the graph has B under the negation and C outside it."""
    graph, written = record.graph, record.require_sentence().words
    words = [plain(word) for word in written]
    if "or" not in words and "nor" not in words:
        return
    cues = sorted([*negators(written), *(token for token, word in enumerate(words) if word in _DENYING)])
    nodes = nodes_of_words(record) if cues else []
    for link, word in enumerate(words):
        cue = max((cue for cue in cues if cue < link), default=None)
        if word not in ("or", "nor") or cue is None or not _LIST_ENDS.isdisjoint(words[cue + 1 : link + 2]):
            continue
        tops = set(nodes[cue]) if words[cue] in _DENYING else set(negated_nodes(graph))
        covered = _below(graph, tops)
        before = next((own for own in reversed(nodes[cue + 1 : link]) if own), set())
        after = []
        for token in range(link + 1, min(link + 1 + _LONGEST_MEMBER, len(words))):
            if words[token] in _LIST_ENDS or words[token] == "," or token in cues:
                break
            after += sorted(nodes[token])
        if after and before & covered and covered.isdisjoint(after) and link + 1 not in cues:
            yield Escape(cue, after[0])


def _below(graph: Graph, tops: set[str]) -> set[str]:
    """These nodes, and all that edges lead to from them."""
    found, waiting = set(tops), list(tops)
    while waiting:
        for edge in graph.outgoing(waiting.pop()):
            if edge.target not in found:
                found.add(edge.target)
                waiting.append(edge.target)
    return found
