"""An AMR as a tree of instances (Pust et al. 2015, sections 4.1 and 5), and its symbols.

A symbol's first character tells its kind, and is one that no concept can begin with: ``:ARG0`` is a role, ``/-``
a string, and ``~`` the paper's ``*``, which stands where a re-entrancy was cut.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from amrcore._text.word_lists import PERSONAL_PRONOUNS
from amrcore.graph import invert_role
from amrcore.layout import Branch, walk
from amrcore.record import Record
from parsing._common.fragments import Placed, span_of_nodes
from parsing._common.words import plain_label

REFERENCE = "~"
STRING_MARK = "/"
OPEN, CLOSE = "(", ")"

PRONOUNS = {form: concept for concept, own in PERSONAL_PRONOUNS.items() for form in own.forms}
"""Each pronoun's concept."""

Span = tuple[int, int]


class Role(NamedTuple):
    label: str
    filler: Instance


@dataclass(eq=False)
class Instance:
    """A concept, string or reference, and the tokens aligned to it. ``before`` of its roles stand before it."""

    symbol: str
    span: Span | None = None
    roles: list[Role] = field(default_factory=list)
    before: int = 0

    def __iter__(self) -> Iterator[Instance]:
        """This instance and all below it, parents first."""
        waiting = [self]
        while waiting:
            instance = waiting.pop()
            yield instance
            waiting += [role.filler for role in reversed(instance.roles)]


def is_role(symbol: str) -> bool:
    return symbol.startswith(":")


def is_string(symbol: str) -> bool:
    return symbol.startswith(STRING_MARK)


def is_concept(symbol: str) -> bool:
    return symbol[0] not in ":/~"


def disconnect(record: Record) -> Instance:
    """Cut all but one parent from each node (section 4.1). ``:wiki`` is left out.

    The paper keeps any one parent. Here it is the one whose word is nearest, which makes for smaller rules.
    """
    graph, spans = record.graph, span_of_nodes(record)
    branches = [branch for branch in walk(graph) if not (branch.role == ":wiki" and graph[branch.child].constant)]
    kept = _nearest_parents(branches, spans)
    instances = {
        node.id: Instance(STRING_MARK + plain_label(node.label) if node.constant else node.label, spans.get(node.id))
        for node in graph.nodes
    }
    aligned = {token for span in spans.values() for token in range(*span)}
    words = enumerate(word.lower() for word in record.require_sentence().words)
    pronouns = {index: PRONOUNS[word] for index, word in words if word in PRONOUNS and index not in aligned}
    for branch in branches:
        filler = instances[branch.child]
        if kept.get(branch.child) is not branch:
            filler = _reference(filler, spans.get(branch.parent), pronouns)
        instances[branch.parent].roles.append(Role(branch.role, filler))
    return instances[graph.top]


def _nearest_parents(branches: Sequence[Branch], spans: Mapping[str, Span]) -> dict[str, Branch]:
    def distance(branch: Branch) -> float:
        if branch.parent not in spans or branch.child not in spans:
            return float("inf")
        return abs(spans[branch.parent][0] - spans[branch.child][0])

    kept = {branch.child: branch for branch in branches if branch.declares}
    for branch in branches:
        if branch.child in kept and distance(branch) < distance(kept[branch.child]):
            above = branch.parent
            while above != branch.child and above in kept:
                above = kept[above].parent
            if above != branch.child:
                kept[branch.child] = branch
    return kept


def _reference(antecedent: Instance, parent: Span | None, pronouns: dict[int, str]) -> Instance:
    """A reference takes a free pronoun near its parent. A second ``i`` stays ``i``, to be merged on the way back."""
    is_pronoun = antecedent.symbol in PRONOUNS.values()
    fitting = [
        (abs(index - parent[0]), index)
        for index, concept in pronouns.items()
        if parent and (concept == antecedent.symbol if is_pronoun else concept in ("he", "she", "it", "they"))
    ]
    if not fitting or min(fitting)[0] > 3:
        return Instance(REFERENCE)
    index = min(fitting)[1]
    del pronouns[index]
    return Instance(antecedent.symbol if is_pronoun else REFERENCE, (index, index + 1))


def instance_of_fragment(placed: Placed) -> Instance:
    """The tree of a fragment that a rule for names, dates or numbers gives."""
    fragment = placed.fragment
    instances = [
        Instance(STRING_MARK + label if constant else label, (placed.start, placed.end))
        for label, constant in zip(fragment.labels, fragment.constants, strict=True)
    ]
    for source, role, target in fragment.edges:
        if source < target:
            instances[source].roles.append(Role(role, instances[target]))
        else:
            instances[target].roles.append(Role(invert_role(role), instances[source]))
    return instances[0]


def read_amrese(symbols: Iterable[tuple[str, Span | None]]) -> Instance:
    """The instance of a tree's yield, in which every role's filler is in brackets. This undoes all of section 4."""
    stack = [Instance("")]
    label = ""
    for symbol, span in symbols:
        if symbol == OPEN:
            stack[-1].roles.append(Role(label, Instance("")))
            stack.append(stack[-1].roles[-1].filler)
        elif symbol == CLOSE:
            stack.pop()
        elif is_role(symbol):
            label = symbol
        else:
            stack[-1].symbol, stack[-1].span, stack[-1].before = symbol, span, len(stack[-1].roles)
    return stack[0]
