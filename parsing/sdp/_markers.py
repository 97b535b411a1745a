"""Enhanced Universal Dependencies copy a preposition or conjunction into a label, as in ``obl:because_of``.

The models learn such a label as ``obl:*``, and the word is put back from the parsed graph. That leaves the English Web
Treebank a fifth of its labels, and lets a model write a preposition that it never saw in one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from amrcore.word_graph import Arc, WordGraph

_ANY = "*"
_MARKED_BY = {"nmod": ("case",), "obl": ("case",), "acl": ("mark", "case"), "advcl": ("mark", "case"), "conj": ("cc",)}
_SUBTYPES = frozenset({"agent", "arg", "desc", "npmod", "poss", "relcl", "tmod", "unmarked"})


def without_markers(graph: WordGraph) -> list[Arc]:
    """The arcs, with ``*`` in a label for a word of the sentence."""
    words = {word.lower() for word in (*graph.sentence.words, *(word.lemma for word in graph.words))}
    arcs = []
    for arc in graph.arcs:
        relation, _, marker = arc.label.partition(":")
        is_marked = relation in _MARKED_BY and marker not in _SUBTYPES and marker.partition("_")[0] in words
        arcs.append(replace(arc, label=f"{relation}:{_ANY}") if is_marked else arc)
    return arcs


def with_markers(arcs: Sequence[Arc], forms: Sequence[str]) -> list[Arc]:
    """The same arcs, with each ``*`` spelt out, or dropped where the graph has no word for it."""
    below: defaultdict[int, list[Arc]] = defaultdict(list)
    for arc in sorted(arcs):
        below[arc.source].append(arc)
    spelt = []
    for arc in arcs:
        relation, _, marker = arc.label.partition(":")
        if marker == _ANY and relation in _MARKED_BY:
            marker = _marker(arc, _MARKED_BY[relation], below, forms)
            arc = replace(arc, label=f"{relation}:{marker}" if marker else relation)
        spelt.append(arc)
    return spelt


def _marker(arc: Arc, relations: tuple[str, ...], below: Mapping[int, list[Arc]], forms: Sequence[str]) -> str:
    """A conjunct without a marker shares one: the conjunction of a later conjunct, or the first one's preposition."""
    if "cc" in relations:
        sharers = [other for other in below[arc.source] if other.label.startswith("conj") and other.target > arc.target]
    else:
        sharers = [
            other
            for other in below[arc.source]
            if any(link.target == arc.target and link.label.startswith("conj") for link in below[other.target])
        ]
    for word in (arc.target, *(other.target for other in sharers)):
        if markers := [other.target for other in below[word] if other.label in relations]:
            parts = [markers[0], *(other.target for other in below[markers[0]] if other.label == "fixed")]
            spelling = "_".join(forms[part].lower() for part in parts).replace("&", "and")
            return spelling if spelling.replace("_", "").isalpha() else ""
    return ""
