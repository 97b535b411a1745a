"""From the terminal configuration to one connected graph.

The paper does not say what becomes of a node that is reduced with no parent, or of a second top.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from amrcore.graph import invert_role, is_inverted
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.fragments import Decomposition, Link, Placed, Position, assemble
from parsing.eager._concepts import Choice
from parsing.eager._decoder import Move
from parsing.eager._gold import negates_head
from parsing.eager._labels import source_node
from parsing.eager._pronouns import is_pronoun
from parsing.eager._tokens import Token
from parsing.eager._transitions import ROOT, TOP, Action, Arc, Configuration, Node

Labeller = Callable[[int, int, Action], tuple[Arc, float]]

_GUESSED = 0.4
"""About how often such an attachment is right."""
_FARTHEST = 6


@dataclass(frozen=True)
class Derivation:
    """All that was decided about a sentence. ``attached`` is what `attach_strays` gave."""

    sentence: Sentence
    tokens: Sequence[Token]
    choices: Sequence[Choice]
    moves: Sequence[Move]
    attached: Mapping[Arc, float]


def attach_strays(configuration: Configuration, tokens: Sequence[Token], labelled: Labeller) -> dict[Arc, float]:
    """Choose one top, and hang each other node without a parent from a node near it in the dependency tree.

    The edges are added to the configuration, and given with their probabilities. The first is that of the top.
    """
    nodes = configuration.nodes
    strays = [index for index, node in nodes.items() if index != ROOT and set(node.parents) <= {ROOT}]
    concepts = [index for index in strays if not nodes[index].is_constant]
    if not concepts:
        return {}
    # A part goes by one of its strays, and parts merge as they are attached.
    part_of: dict[int, int] = {}
    sizes = dict.fromkeys(strays, 0)
    for stray in strays:
        waiting = [stray]
        while waiting:
            if (index := waiting.pop()) not in part_of:
                part_of[index] = stray
                sizes[stray] += 1
                waiting += nodes[index].children
    top = max(concepts, key=lambda index: sizes[index] * (2 if nodes[index].parents else 1))
    added = {Arc(ROOT, TOP, top): 1.0}

    def part(index: int) -> int:
        while part_of[index] != index:
            part_of[index] = index = part_of[part_of[index]]
        return index

    for stray in strays:
        if stray != top:
            near = (n for n in _near(stray, tokens) if n in nodes and not nodes[n].is_constant and part(n) != stray)
            head = next((n for n in near if not _is_below(n, stray, nodes)), top)
            arc, probability = labelled(head, stray, Action.LARC if stray < head else Action.RARC)
            configuration.add(arc)
            added[arc], part_of[stray] = _GUESSED * probability, part(head)
    return added


def _is_below(index: int, ancestor: int, nodes: Mapping[int, Node]) -> bool:
    """A node with two parents may be in another part and still lie under a stray."""
    seen: set[int] = set()
    waiting = [index]
    while waiting and ancestor not in seen:
        fresh = set(nodes[waiting.pop()].parents) - seen
        seen |= fresh
        waiting += fresh
    return ancestor in seen


def _near(index: int, tokens: Sequence[Token]) -> Iterator[int]:
    """A token's ancestors in the dependency tree, the nearest first."""
    for _ in range(_FARTHEST):
        if (head := tokens[index].head) is None:
            return
        yield (index := head)


def first_mentions(choices: Sequence[Choice]) -> dict[int, int]:
    """For each token that has a fragment, the token whose node it shares: itself, or a pronoun's first mention."""
    pronouns: dict[str, int] = {}
    return {
        index: pronouns.setdefault(fragment.labels[0], index) if is_pronoun(fragment) else index
        for index, (fragment, _) in enumerate(choices)
        if fragment
    }


def write_parse(derivation: Derivation, arguments: Mapping[str, str]) -> Record:
    """The record of a derivation."""
    sentence, tokens, choices = derivation.sentence, derivation.tokens, derivation.choices
    made = {move.transition.arc: move.arc_probability for move in derivation.moves if move.transition.arc}
    arcs = {**{arc: p for arc, p in made.items() if arc.head != ROOT}, **derivation.attached}
    spans: list[Placed] = []
    numbers: dict[int, int] = {}
    for index, first in first_mentions(choices).items():
        numbers[index] = numbers.get(first, len(spans))
        if index == first and (fragment := choices[index].fragment):
            spans.append(Placed(tokens[index].start, tokens[index].end, fragment, choices[index].probability))
    top: Position | None = None
    links = []
    negated = {numbers[arc.head] for arc in arcs if arc.label == ":polarity"}
    placed_negations = set()
    for (head, label, dependent), probability in arcs.items():
        if head == ROOT:
            top = numbers[dependent], 0
            continue
        above, below = numbers[head], numbers[dependent]
        source, role, target = (below, invert_role(label), above) if is_inverted(label) else (above, label, below)
        start = source, source_node(spans[source].fragment, role, arguments) or 0
        links.append(Link(start, role, (target, 0), is_inverted(label), probability))
        if negates_head(fragment := spans[below].fragment) and below not in placed_negations and above not in negated:
            placed_negations.add(below)
            negated.add(above)
            links.append(Link((above, 0), ":polarity", (below, len(fragment.labels) - 1), False, probability))
    for number, span in enumerate(spans):
        if negates_head(span.fragment) and number not in placed_negations:
            without = span.fragment.only(range(len(span.fragment.labels) - 1))
            spans[number] = Placed(span.start, span.end, without, span.probability)
    return assemble(Decomposition(sentence, tuple(spans), tuple(links), top))
