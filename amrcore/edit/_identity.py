"""Finding a record's nodes again after an edit, another parse, or a change of the text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from itertools import accumulate

from amrcore.edit._carry import match_nodes
from amrcore.record import Record

# Places in the old record's text, for each aligned concept.
_Letters = dict[str, frozenset[int]]
_Key = tuple[int, str]


def find_nodes(old: Record, parts: Sequence[Record]) -> dict[str, tuple[int, str]]:
    """Tell what has become of a record's concept nodes.

    A node is found by its concept and words together, then by its place in the graph, and then by its words alone.
    One that has other words than before is the same node only if a person aligned one of the two.

    Args:
        old: A record that has a sentence.
        parts: The same sentence as it is now: one record, or several in order if it was split.

    Returns:
        For each variable of ``old`` that is found, the index of its part and its variable there.

    >>> from amrcore.formats import read_graph
    >>> from amrcore.english import tokenize
    >>> text = tokenize("Owls hunt.")
    >>> old, new = (Record(read_graph(f"(h / hunt-01 :ARG0 ({name} / owl))"), text) for name in "ox")
    >>> find_nodes(old, [new])["o"]
    (0, 'x')
    """
    concepts = [node.id for node in old.graph.nodes if not node.constant]
    if len(parts) == 1 and parts[0].graph == old.graph and parts[0].alignments == old.alignments:
        return {node: (0, node) for node in concepts}
    before, after = _letters(old, lambda place: place), _letters_in(old, parts)
    labels = {(index, node.id): node.label for index, part in enumerate(parts) for node in part.graph.nodes}
    found: dict[str, _Key] = {}

    def take(pairs: list[tuple[str, _Key]]) -> None:
        """Those that have no rival."""
        taken = set(found.values())
        pairs = [(node, key) for node, key in pairs if node not in found and key not in taken]
        rivals = Counter(end for pair in pairs for end in pair)
        found.update((node, key) for node, key in pairs if rivals[node] == rivals[key] == 1)

    def is_moved(node: str, key: _Key) -> bool:
        spans = [(span, node) for span in old.concept_spans] + [(span, key[1]) for span in parts[key[0]].concept_spans]
        is_edit = len(parts) == 1 and any(span.by_person and name in span.nodes for span, name in spans)
        is_apart = node in before and key in after and not before[node] & after[key]
        return is_apart and not (is_edit and (node, old.graph[node].label) == (key[1], labels[key]))

    same_words = [(node, key) for node in before for key in after if before[node] & after[key]]
    take([(node, key) for node, key in same_words if old.graph[node].label == labels[key]])
    placed = [
        (node, (index, new))
        for index, part in enumerate(parts)
        for node, new in match_nodes(old.graph, part.graph).items()
        if not old.graph[node].constant and not is_moved(node, (index, new))
    ]
    alike = [(node, key) for node, key in placed if old.graph[node].label == labels[key]]
    take([(node, key) for node, key in alike if node == key[1]])
    take(alike)
    # Another concept in the same place is the same node only if the variable or the words say so too.
    take([(node, key) for node, key in placed if node == key[1] or (node, key) in same_words])
    take([(node, key) for node, key in same_words if key[1] in _heads(parts[key[0]]) and node in _heads(old)])
    return found


def _heads(record: Record) -> set[str]:
    """In each span, the concepts that no other of its nodes points at: ``person``, and not its ``name``."""
    graph = record.graph
    return {
        node
        for span in record.concept_spans
        for node in span.nodes
        if not any(edge.source in span.nodes and not edge.inverted for edge in graph.incoming(node))
        and not any(edge.target in span.nodes and edge.inverted for edge in graph.outgoing(node))
    }


def _letters(record: Record, place: Callable[[int], int]) -> _Letters:
    tokens, letters = record.require_sentence().tokens, _Letters()
    for span in record.concept_spans:
        own = frozenset(place(at) for index in span.tokens for at in range(tokens[index].start, tokens[index].end))
        for node in (node for node in span.nodes if not record.graph[node].constant):
            letters[node] = letters.get(node, frozenset()) | own
    return letters


def _letters_in(old: Record, parts: Sequence[Record]) -> dict[_Key, frozenset[int]]:
    """A letter that the old text lacks is at -1."""
    text, texts = old.require_sentence().text, [part.require_sentence().text + " " for part in parts]
    whole = "".join(texts)
    blocks = (
        [(0, 0, len(text))] if whole == text + " " else SequenceMatcher(None, text, whole, False).get_matching_blocks()
    )
    places = {new + step: start + step for start, new, size in blocks for step in range(size)}
    found = {}
    for index, (part, shift) in enumerate(zip(parts, accumulate(map(len, texts), initial=0), strict=False)):
        for node, letters in _letters(part, shift.__add__).items():
            found[index, node] = frozenset(places.get(at, -1) for at in letters)
    return found
