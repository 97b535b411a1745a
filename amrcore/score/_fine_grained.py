"""The evaluation suite of Damonte, Cohen and Satta (2017, section 5).

The definitions are those of the authors' script, but applied to triples and not to text, so that no score depends
on how a graph is written. Hence two departures. Unlabeled ignores an edge's direction, which is part of its label
(``:part`` and ``:part-of``). Reentrancy and SRL have no TOP, which the script puts on the first variable it meets.

Each search starts from Smatch's mapping, and together they get work in proportion to what Smatch needed.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from amrcore._matching.partial_graph import loose_parts
from amrcore._matching.search import MOST_WORK
from amrcore._matching.triples import INSTANCE, LOOP, NO_TRIPLES, TOP, Triples, is_wiki, triples_of, triples_of_part
from amrcore._matching.work import Work
from amrcore.graph import Edge, Graph, Node, strip_sense, unquote
from amrcore.record import Record
from amrcore.score._counts import Score, check_paired, count_shared_items
from amrcore.score._noun_phrases import noun_phrase_triples
from amrcore.score._smatch import Match, match_triples, score_of, smatch_signature, with_surplus

_Item = TypeVar("_Item")
_WITH_TOP = ("smatch", "unlabeled", "no_wsd")
_ANY_GOLD = Record(Graph("a", (Node("a", "amr-empty"),), ()))

# All scores together are to take at most five times Smatch's time. Costs are in the units of `Work`.
_WORK_BESIDE_SMATCH = 3.4
_LONG_SEARCH, _WORK_BESIDE_A_LONG_SEARCH = 3000, 2.4  # where Smatch is hard, the others use all they get
_READING_COST, _SELECTING_COST = 3, 20  # for each triple: of reading it for Smatch, and for all the other scores
# Graphs small enough to check by eye are proven in every score, even where Smatch took next to nothing.
_SMALL_GRAPH, _WORK_ON_SMALL_GRAPHS = 6, 20_000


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
    smatch_work = Work(MOST_WORK)
    whole = match_triples(own, other, work=smatch_work)
    work = Work(_work_beside(smatch_work.spent, own, other))

    def smatch_on(triples: tuple[Triples, Triples]) -> Match:
        return match_triples(*triples, whole.mapping, work=work.part(work.left / 2))

    def part(select: Callable[[Graph], Iterable[Edge]]) -> tuple[Triples, Triples]:
        found = NO_TRIPLES if predicted is None else _with_their_ends(predicted, select(predicted))
        return found, _with_their_ends(gold.graph, select(gold.graph))

    def f_score_on(items: Callable[[Graph], Iterable[Hashable]]) -> Match:
        counts = count_shared_items(() if predicted is None else items(predicted), items(gold.graph))
        return Match({}, counts, counts.matched)

    # The smaller searches go first. Each may use half of what is left, and the largest all the rest.
    return {
        "smatch": whole,
        "np_only": smatch_on(noun_phrase_triples(predicted, gold, whole.mapping, keep_wiki=keep_wiki)),
        "reentrancy": smatch_on(part(_reentrant_edges)),
        "srl": smatch_on(part(_argument_edges)),
        "no_wsd": _match_without_senses(own, other, whole, work.part(work.left / 2)),
        "unlabeled": match_triples(
            _without_roles(own), _without_roles(other), whole.mapping, directed=False, work=work
        ),
        "concepts": f_score_on(lambda graph: (node.label for node in graph.nodes if not node.constant)),
        "named_entities": f_score_on(lambda graph: _concepts_with(graph, ":name")),
        "wikification": f_score_on(_wiki_values),
        "negations": f_score_on(lambda graph: _concepts_with(graph, ":polarity")),
    }


def _work_beside(spent: float, own: Triples, gold: Triples) -> float:
    """The limit on the other scores' searches together, given what Smatch's spent."""
    size, excess = len(own) + len(gold), max(spent - _LONG_SEARCH, 0)
    limit = _WORK_BESIDE_SMATCH * (spent - excess + _READING_COST * size) + _WORK_BESIDE_A_LONG_SEARCH * excess
    is_small = max(len(own.variables), len(gold.variables)) <= _SMALL_GRAPH
    return max(limit - _SELECTING_COST * size, _WORK_ON_SMALL_GRAPHS * is_small)


def _without_roles(triples: Triples) -> Triples:
    """Triples that differed only in role are numbered, so that each still counts."""
    labels = []
    for found in triples.labels:
        if len(found) == 1:  # only its concept
            labels.append(found)
            continue
        kept = {label for label in found if label[0] in (INSTANCE, TOP)}
        values = Counter((LOOP, "") if role == LOOP else ("value", value) for role, value in found - kept)
        labels.append(frozenset(kept | {(f"{kind}{n}", value) for (kind, value), n in _numbered(values)}))
    ends: dict[frozenset[int], tuple[int, int]] = {}
    pairs = Counter(ends.setdefault(frozenset((s, t)), (s, t)) for s, _, t in triples.relations)
    relations = tuple((source, str(n), target) for (source, target), n in _numbered(pairs))
    return Triples(triples.variables, tuple(labels), relations)


def _numbered(items: Counter[_Item]) -> Iterator[tuple[_Item, int]]:
    return ((item, n) for item, count in items.items() for n in range(count))


def _match_without_senses(own: Triples, gold: Triples, whole: Match, work: Work) -> Match:
    """Only a variable whose frame the gold graph has in another sense can gain on Smatch, and only one triple."""
    own_concepts, gold_concepts = (
        [value for found in each.labels for role, value in found if role == INSTANCE] for each in (own, gold)
    )
    merged = {concept: _first_sense(concept) for concept in {*own_concepts, *gold_concepts}}
    distinct = set(gold_concepts)
    senses = Counter(merged[concept] for concept in distinct)
    gain = sum(senses[merged[concept]] > (concept in distinct) for concept in own_concepts)
    if not gain:
        return whole

    def without_senses(triples: Triples) -> Triples:
        labels = (
            frozenset((role, merged[value] if role == INSTANCE else value) for role, value in found)
            for found in triples.labels
        )
        return replace(triples, labels=tuple(labels))

    return match_triples(without_senses(own), without_senses(gold), whole.mapping, bound=whole.bound + gain, work=work)


def _first_sense(concept: str) -> str:
    return concept if (stem := strip_sense(concept)) == concept else f"{stem}-01"


def _argument_edges(graph: Graph) -> list[Edge]:
    return [edge for edge in graph.edges if edge.role.lower().startswith(":arg")]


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
