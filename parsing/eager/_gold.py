"""A gold graph over the buffer's tokens: each token's fragment, the paper's π(i), and the edges between tokens."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from amrcore.graph import invert_role
from parsing._common.fragments import Decomposition, Fragment, Position
from parsing._common.graphs import unnumbered
from parsing.eager._pronouns import PRONOUNS, is_pronoun
from parsing.eager._tokens import Token
from parsing.eager._transitions import ROOT, TOP, Arc


@dataclass
class GoldGraph:
    """``by_person`` has the tokens that a person aligned. ``scattered`` has those whose nodes are not connected."""

    fragments: list[Fragment | None]
    arcs: list[Arc]
    by_person: frozenset[int] = frozenset()
    scattered: frozenset[int] = frozenset()


def gold_graph(gold: Decomposition, tokens: Sequence[Token]) -> GoldGraph:
    """Give each token the nodes of its words. A fragment has one root, so nodes apart from its main part are lost."""
    token_of_word = [index for index, token in enumerate(tokens) for _ in range(token.start, token.end)]
    members: dict[int, list[int]] = {}
    for number, span in enumerate(gold.spans):
        own = [token_of_word[word] for word in range(span.start, span.end)]
        # The head of a span that was not collapsed stands for it.
        heads = [index for index in own if tokens[index].head not in own]
        members.setdefault(max(heads, key=lambda index: len(tokens[index].word)), []).append(number)

    fragments: list[Fragment | None] = [None] * len(tokens)
    owners: dict[Position, int] = {}
    scattered = set()
    for index, spans in members.items():
        whole, positions = _merged(gold, spans)
        fragments[index], kept = _main_part(whole, tokens[index].word)
        owners.update((positions[node], index) for node in kept)
        if len(spans) > 1 and len(kept) < len(positions):
            scattered.add(index)

    arcs = [Arc(ROOT, TOP, owners[gold.top])] if gold.top in owners else []
    for link in gold.links:
        source, target, role = owners.get(link.source), owners.get(link.target), unnumbered(link.role)
        if source is not None and target is not None and source != target:
            arcs.append(Arc(target, invert_role(role), source) if link.inverted else Arc(source, role, target))
    by_person = frozenset(index for index, spans in members.items() if not gold.by_person.isdisjoint(spans))
    graph = GoldGraph(fragments, arcs, by_person, frozenset(scattered))
    _repeat_pronouns(graph, tokens)
    return graph


def _merged(gold: Decomposition, spans: list[int]) -> tuple[Fragment, list[Position]]:
    """The subgraph of some spans, beginning with one that is not written under another, and each node's position."""
    if len(spans) == 1:
        fragment = gold.spans[spans[0]].fragment
        return fragment, [(spans[0], node) for node in range(len(fragment.labels))]
    links = [link for link in gold.links if link.source[0] in spans and link.target[0] in spans]
    below = {(link.source if link.inverted else link.target)[0] for link in links}
    parts = {span: gold.spans[span].fragment for span in spans}
    order = sorted(spans, key=lambda span: (parts[span].constants[0], span in below))
    positions = [(span, node) for span in order for node in range(len(parts[span].labels))]
    edges = [((span, source), role, (span, target)) for span in spans for source, role, target in parts[span].edges]
    edges += [(link.source, link.role, link.target) for link in links]
    fragment = Fragment(
        tuple(parts[span].labels[node] for span, node in positions),
        tuple(parts[span].constants[node] for span, node in positions),
        tuple(sorted((positions.index(source), role, positions.index(target)) for source, role, target in edges)),
    )
    return fragment, positions


def _main_part(fragment: Fragment, word: str) -> tuple[Fragment, list[int]]:
    """Keep the part that is spelt most like the word. A loose ``-`` stays too, as in ``never``: see `negates_head`."""
    if len(fragment.labels) == 1 or len(parts := fragment.parts) == 1:
        return fragment, list(range(len(fragment.labels)))

    alike = (part for part in parts for node in part if fragment.labels[node].strip('"').lower()[:4] == word[:4])
    main = next(alike, parts[0])
    loose = [] if fragment.constants[main[0]] else [n for n, *more in parts if not more and fragment.labels[n] == "-"]
    return fragment.only([*main, *loose[:1]]), main


def negates_head(fragment: Fragment) -> bool:
    """Tell whether a fragment ends in a loose ``-``, which belongs to whatever the fragment is attached to."""
    last = len(fragment.labels) - 1
    return last > 0 and fragment.labels[last] == "-" and all(target != last for _, _, target in fragment.edges)


def _repeat_pronouns(graph: GoldGraph, tokens: Sequence[Token]) -> None:
    """Give each mention of a pronoun a node, and each of the pronoun's edges to the nearest mention."""
    mentions: dict[int, list[int]] = {}
    for index, fragment in enumerate(graph.fragments):
        if fragment and is_pronoun(fragment):
            said = (n for n, token in enumerate(tokens) if PRONOUNS.get(token.word) == fragment)
            mentions[index] = [index, *(n for n in said if graph.fragments[n] is None)]

    def nearest(end: int, other: int) -> int:
        return min(mentions.get(end, [end]), key=lambda n: (tokens[n].head != other, abs(n - other)))

    arcs = [
        Arc(nearest(head, dependent), label, nearest(dependent, head)) if head != ROOT else Arc(head, label, dependent)
        for head, label, dependent in graph.arcs
    ]
    for old, new in zip(graph.arcs, arcs, strict=True):
        graph.fragments[new.dependent] = graph.fragments[old.dependent]
        if new.head != ROOT:
            graph.fragments[new.head] = graph.fragments[old.head]
    graph.arcs = [arc for arc in arcs if arc.head != arc.dependent]
