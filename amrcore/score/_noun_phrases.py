"""The parts of two graphs that stand for base noun phrases: those that hold no other noun phrase.

Damonte, Cohen and Satta (2017) cut the phrases out of the corpus and parse each alone. Here the sentence is parsed
whole, the tagger finds the phrases, and the gold alignments find their nodes. The prediction needs no alignments.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from amrcore._matching.triples import NO_TRIPLES, Triples, compared, is_wiki, triples_of_part
from amrcore.english import tag
from amrcore.graph import Graph
from amrcore.record import Record

_CLASSES = {"D": "DT PDT PRP$ WP$", "A": "JJ JJR JJS $", "V": "VBN VBG", "R": "RB RBR RBS", "H": "HYPH", "C": "CD"}
_LETTERS = {name: letter for letter, names in _CLASSES.items() for name in names.split()}
# A participle or an adverb is taken only after a determiner: bare, it is more often the verb's.
_PHRASE = re.compile(r"(?:D+(?:R?[AV]H?)*)?(?:[ACN](?:HV?)?)*[NC]")

_Phrases = dict[str, int]
"""The number of each node's phrase."""


def base_noun_phrases(tags: Sequence[str]) -> list[tuple[int, int]]:
    """Give the start and end of each phrase. A pronoun alone is none.

    >>> base_noun_phrases("PRP VBD DT RB JJ NN IN NNP POS NNS".split())
    [(2, 6), (7, 8), (9, 10)]
    """
    letters = "".join("N" if name.startswith("NN") else _LETTERS.get(name, "-") for name in tags)
    return [found.span() for found in _PHRASE.finditer(letters)]


def noun_phrase_triples(
    predicted: Graph | None, gold: Record, mapping: Mapping[str, str], *, keep_wiki: bool
) -> tuple[Triples, Triples]:
    """Give the predicted and the gold triples that lie inside one phrase. ``mapping`` is the whole graphs' Smatch's."""
    phrases = _gold_phrases(gold)
    own = NO_TRIPLES
    if predicted is not None:
        own = _inside(predicted, _predicted_phrases(predicted, gold.graph, mapping, phrases), keep_wiki)
    return own, _inside(gold.graph, phrases, keep_wiki)


def _gold_phrases(gold: Record) -> _Phrases:
    if gold.sentence is None or not gold.concept_spans:
        return {}
    phrases: _Phrases = {}
    for number, (start, end) in enumerate(base_noun_phrases(tag(gold.sentence.words))):
        for span in gold.concept_spans:
            if start <= span.start and span.end <= end:
                phrases.update((node, number) for node in span.nodes if node not in phrases)
    for edge in gold.graph.edges:
        if is_wiki(gold.graph, edge) and edge.source in phrases:
            phrases[edge.target] = phrases[edge.source]
    return phrases


def _predicted_phrases(predicted: Graph, gold: Graph, mapping: Mapping[str, str], phrases: _Phrases) -> _Phrases:
    """A node is in the phrase of its gold counterpart. Nodes without one are in the phrase that they hang from."""
    counterparts = dict(mapping)
    for edge in predicted.edges:
        if predicted[edge.target].constant and edge.source in mapping:
            value = compared(predicted[edge.target].label)
            twins = [
                (other.role != edge.role, other.target)
                for other in gold.outgoing(mapping[edge.source])
                if gold[other.target].constant and compared(gold[other.target].label) == value
            ]
            if twins:
                counterparts[edge.target] = min(twins)[1]
    own = {node: phrases[other] for node, other in counterparts.items() if other in phrases}
    for group in _unpaired_groups(predicted, counterparts):
        touched = {own.get(other) for node in group for other in predicted.neighbours(node) if other in counterparts}
        if len(touched) == 1 and (phrase := touched.pop()) is not None:
            own.update(dict.fromkeys(group, phrase))
    return own


def _unpaired_groups(graph: Graph, paired: Collection[str]) -> Iterator[list[str]]:
    """The connected parts that are left of a graph without its paired nodes."""
    seen = set(paired)
    for node in graph.nodes:
        if node.id not in seen:
            seen.add(node.id)
            group = [node.id]
            for member in group:
                found = [other for other in graph.neighbours(member) if other not in seen]
                seen.update(found)
                group += found
            yield group


def _inside(graph: Graph, phrases: _Phrases, keep_wiki: bool) -> Triples:
    edges = [
        edge
        for edge in graph.edges
        if edge.source in phrases
        and phrases[edge.source] == phrases.get(edge.target)
        and (keep_wiki or not is_wiki(graph, edge))
    ]
    return triples_of_part(graph, (node.id for node in graph.nodes if node.id in phrases), edges)
