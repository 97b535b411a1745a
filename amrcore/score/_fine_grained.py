"""The evaluation suite of Damonte, Cohen and Satta (2017, section 5).

The definitions are those of the authors' script, but applied to triples and not to text, so that no score depends
on how a graph is written. Hence two departures. Unlabeled ignores an edge's direction, which is part of its label
(``:part`` and ``:part-of``). Reentrancy and SRL have no TOP, which the script puts on the first variable it meets.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from amrcore._matching.partial_graph import loose_parts
from amrcore._matching.triples import INSTANCE, LOOP, NO_TRIPLES, TOP, Triples, is_wiki, triples_of, triples_of_part
from amrcore.graph import Edge, Graph, Node, strip_sense, unquote
from amrcore.record import Record
from amrcore.score._counts import Score, check_paired, count_shared_items
from amrcore.score._noun_phrases import noun_phrase_triples
from amrcore.score._smatch import Match, match_triples, score_of, smatch_signature, with_surplus

_Item = TypeVar("_Item")
_WITH_TOP = ("smatch", "unlabeled", "no_wsd")
_ANY_GOLD = Record(Graph("a", (Node("a", "amr-empty"),), ()))


def fine_grained(
    predicted: Sequence[Record | Graph | None], gold: Sequence[Record | Graph], *, keep_wiki: bool = False
) -> dict[str, Score]:
    """Give Smatch and the suite's nine scores by name. ``None`` stands for a failed parse.

    NP-only counts the gold records that have a sentence and alignments. ``keep_wiki`` does not bear on Wikification.

    >>> from amrcore.formats import read_graph
    >>> gold = read_graph("(r / run-02 :ARG0 (c / cat))")
    >>> scores = fine_grained([read_graph("(r / run-01 :ARG1 (c / cat))")], [gold])
    >>> [scores[name].f1 for name in ("smatch", "unlabeled", "no_wsd", "concepts")]
    [0.5, 0.75, 0.75, 0.5]
    """
    check_paired(predicted, gold, "graphs")
    rows = [_match_all(own, other, keep_wiki) for own, other in zip(predicted, gold, strict=True)]
    return _scores(rows, keep_wiki)


def fine_grained_pair(
    predicted: Record | Graph | None, gold: Record | Graph, *, keep_wiki: bool = False
) -> tuple[dict[str, Score], Mapping[str, str]]:
    """Give `fine_grained` of one pair, and the mapping of variables behind its Smatch.

    >>> from amrcore.formats import read_graph
    >>> scores, mapping = fine_grained_pair(read_graph("(a / run-01)"), read_graph("(r / run-02)"))
    >>> scores["no_wsd"].f1, mapping
    (1.0, {'a': 'r'})
    """
    matches = _match_all(predicted, gold, keep_wiki)
    return _scores([matches], keep_wiki), matches["smatch"].mapping


def _scores(rows: Sequence[Mapping[str, Match]], keep_wiki: bool) -> dict[str, Score]:
    return {name: score_of([row[name] for row in rows], text) for name, text in _signatures(keep_wiki).items()}


def _signatures(keep_wiki: bool) -> dict[str, str]:
    """Name the settings of each score."""
    wiki = f"wiki:{'yes' if keep_wiki else 'no'}"
    settings = {
        "unlabeled": f"search:exact|top:constant|direction:ignored|{wiki}",
        "no_wsd": f"search:exact|top:constant|senses:merged|{wiki}",
        "np_only": f"search:exact|top:no|phrases:tagger|alignments:gold|{wiki}",
        "reentrancy": "search:exact|top:no|inverse:normalized",
        "concepts": "items:multiset|case:kept",
        "named_entities": "items:multiset|case:kept|names:ignored",
        "wikification": "items:multiset|case:kept",
        "negations": "items:multiset|case:kept",
        "srl": "search:exact|top:no|inverse:normalized",
    }
    named = {name: f"{name.replace('_', '-')}|{text}|version:1" for name, text in settings.items()}
    return {"smatch": smatch_signature(keep_wiki), **named}


def _match_all(predicted: Record | Graph | None, gold: Record | Graph, keep_wiki: bool) -> dict[str, Match]:
    """Match one pair for every score."""
    graph = predicted.graph if isinstance(predicted, Record) else predicted
    matches = _match_connected(graph, gold if isinstance(gold, Record) else Record(gold), keep_wiki)
    for part in loose_parts(graph):
        for name, alone in _match_connected(part, _ANY_GOLD, keep_wiki).items():
            matches[name] = with_surplus(matches[name], alone.counts.predicted - (name in _WITH_TOP))
    return matches


def _match_connected(predicted: Graph | None, gold: Record, keep_wiki: bool) -> dict[str, Match]:
    own = NO_TRIPLES if predicted is None else triples_of(predicted, keep_wiki=keep_wiki)
    other = triples_of(gold.graph, keep_wiki=keep_wiki)
    whole = match_triples(own, other)

    def smatch_on(select: Callable[[Graph], Iterable[Edge]]) -> Match:
        part = NO_TRIPLES if predicted is None else _with_their_ends(predicted, select(predicted))
        return match_triples(part, _with_their_ends(gold.graph, select(gold.graph)), whole.mapping)

    def f_score_on(items: Callable[[Graph], Iterable[Hashable]]) -> Match:
        counts = count_shared_items(() if predicted is None else items(predicted), items(gold.graph))
        return Match({}, counts, counts.matched)

    phrases = noun_phrase_triples(predicted, gold, whole.mapping, keep_wiki=keep_wiki)
    return {
        "smatch": whole,
        "unlabeled": match_triples(_without_roles(own), _without_roles(other), whole.mapping, directed=False),
        "no_wsd": match_triples(_without_senses(own), _without_senses(other), whole.mapping),
        "np_only": match_triples(*phrases, whole.mapping),
        "reentrancy": smatch_on(_reentrant_edges),
        "concepts": f_score_on(lambda graph: (node.label for node in graph.nodes if not node.constant)),
        "named_entities": f_score_on(lambda graph: _concepts_with(graph, ":name")),
        "wikification": f_score_on(_wiki_values),
        "negations": f_score_on(lambda graph: _concepts_with(graph, ":polarity")),
        "srl": smatch_on(lambda graph: (edge for edge in graph.edges if edge.role.lower().startswith(":arg"))),
    }


def _without_roles(triples: Triples) -> Triples:
    """Triples that differed only in role are numbered, so that each still counts."""
    labels = []
    for found in triples.labels:
        kept = {label for label in found if label[0] in (INSTANCE, TOP)}
        values = Counter((LOOP, "") if role == LOOP else ("value", value) for role, value in found - kept)
        labels.append(frozenset(kept | {(f"{kind}{n}", value) for (kind, value), n in _numbered(values)}))
    ends: dict[frozenset[int], tuple[int, int]] = {}
    pairs = Counter(ends.setdefault(frozenset((s, t)), (s, t)) for s, _, t in triples.relations)
    relations = tuple((source, str(n), target) for (source, target), n in _numbered(pairs))
    return Triples(triples.variables, tuple(labels), relations)


def _numbered(items: Counter[_Item]) -> Iterator[tuple[_Item, int]]:
    return ((item, n) for item, count in items.items() for n in range(count))


def _without_senses(triples: Triples) -> Triples:
    def merged(role: str, value: str) -> tuple[str, str]:
        is_frame = role == INSTANCE and strip_sense(value) != value
        return role, f"{strip_sense(value)}-01" if is_frame else value

    return replace(triples, labels=tuple(frozenset(merged(*label) for label in found) for found in triples.labels))


def _reentrant_edges(graph: Graph) -> list[Edge]:
    parents = Counter(edge.target for edge in set(graph.edges))
    return [edge for edge in graph.edges if parents[edge.target] > 1]


def _with_their_ends(graph: Graph, edges: Iterable[Edge]) -> Triples:
    edges = list(edges)
    return triples_of_part(graph, (end for edge in edges for end in (edge.source, edge.target)), edges)


def _concepts_with(graph: Graph, role: str) -> list[str]:
    return [graph[node].label for node in {edge.source for edge in graph.edges if edge.role.lower() == role}]


def _wiki_values(graph: Graph) -> list[str]:
    links = {(edge.source, unquote(graph[edge.target].label)) for edge in graph.edges if is_wiki(graph, edge)}
    return [value for _, value in links]
