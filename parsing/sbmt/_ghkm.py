"""GHKM rule extraction (Galley et al. 2004, 2006; Pust et al. 2015, section 2): minimal rules, and composed ones.

A word that is aligned to nothing goes to the highest rule that it can, except for an article, which goes to its noun.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from parsing.sbmt._instances import CLOSE, OPEN, Instance, Span
from parsing.sbmt._transforms import Tree, X

MOST_VARIABLES = 3
_LONGEST_SOURCE = 7
_LONGEST_TARGET = 48
_ARTICLES = frozenset({"a", "an", "the"})
_MODIFIERS = frozenset({":mod", ":quant", ":degree", ":ord"})


class Variable(NamedTuple):
    label: str


class Terminal(NamedTuple):
    """A concept, string or reference, and the part of the rule's source that it is aligned to."""

    symbol: str
    link: Span | None


class Rule(NamedTuple):
    """``source`` is words and variables. ``target`` is the bracketed yield of the tree fragment under ``root``.

    In it a number is a variable, counted in the source's order, and a string is a role or a bracket. The labels
    inside the fragment follow from the yield, so they are not kept.
    """

    root: str
    source: tuple[str | Variable, ...]
    target: tuple[Terminal | str | int, ...]
    is_glue: bool = False


@dataclass(eq=False, slots=True)
class _Frontier:
    """A node whose words are a stretch that no symbol outside it is aligned to. ``parts`` is its minimal rule."""

    label: str
    start: int
    end: int
    parts: list[_Frontier | Instance | str]


_Parts = list[_Frontier | Instance | str]


class Extracted(NamedTuple):
    """A rule, the number of minimal rules in it, and the instances that it writes."""

    rule: Rule
    size: int
    instances: list[Instance]


def extract_rules(tree: Tree, words: Sequence[str], largest: int) -> Iterator[Extracted]:
    """Every rule that is made of at most ``largest`` minimal ones, and is small enough to decode with."""
    nodes = _frontier_nodes(tree, words)
    compositions: dict[_Frontier, list[tuple[int, _Parts]]] = {}
    for node in nodes:
        own: list[tuple[int, _Parts]] = [(1, [])]
        if len(node.parts) > _LONGEST_TARGET:
            compositions[node] = []
            continue
        for part in node.parts:
            grown = []
            if isinstance(part, _Frontier):
                grown = [
                    (size + more, parts + below)
                    for size, parts in own
                    for more, below in compositions[part]
                    if size + more <= largest
                ]
            for _, parts in own:
                parts.append(part)
            own += grown
        compositions[node] = own
        for size, parts in own:
            rule = _rule(node.label, node.start, node.end, parts, words)
            variables = sum(type(part) is int for part in rule.target)
            if variables <= MOST_VARIABLES and len(rule.source) <= _LONGEST_SOURCE and len(parts) <= _LONGEST_TARGET:
                yield Extracted(rule, size, [part for part in parts if isinstance(part, Instance)])


def whole_rule(tree: Tree, words: Sequence[str]) -> Rule:
    """The largest composed rule: all the tree for all the words."""
    return _rule(tree.label, 0, len(words), _parts(tree, {}), words)


def glue_rule(rule: Rule) -> Rule | None:
    """A minimal rule that gives an instance one role, made to join any two whole instances."""
    match rule.target:
        case (int() as head, str(), "(", int(), ")") | (str(), "(", int(), ")", int() as head):
            places = [index for index, part in enumerate(rule.source) if isinstance(part, Variable)]
            if places[1] == len(rule.source) - 1:  # or it is the root's second copy
                source = list(rule.source[places[0] :])
                source[-head] = Variable(X)
                return Rule(X, tuple(source), rule.target, True)
    return None


def _frontier_nodes(tree: Tree, words: Sequence[str]) -> list[_Frontier]:
    """Children come before their parents. The root comes without the free words at the sentence's ends, then with."""
    links = [0] * len(words)
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        if node.instance and node.instance.span:
            for token in range(*node.instance.span):
                links[token] += 1
        waiting += [child for child in node.children if isinstance(child, Tree)]
    links_before = list(accumulate(links, initial=0))
    frontier: dict[Tree, _Frontier] = {}

    def visit(node: Tree, role: str) -> tuple[int, int, int]:
        """Give the stretch of the node's words, and the number of its links."""
        start, end, count = len(words), 0, 0
        if node.instance and node.instance.span:
            start, end = node.instance.span
            count = end - start
        last = ""
        for child in node.children:
            if isinstance(child, Tree):
                first, after, below = visit(child, last)
                start, end, count = min(start, first), max(end, after), count + below
            last = child if isinstance(child, str) else ""
        if count and count == links_before[end] - links_before[start]:
            is_noun = node.label == X and role not in _MODIFIERS and not role.endswith("-of")
            if is_noun and start and words[start - 1] in _ARTICLES and not links[start - 1]:
                start -= 1
            frontier[node] = _Frontier(node.label, start, end, _parts(node, frontier))
        return start, end, count

    visit(tree, "")
    nodes = list(frontier.values())
    if nodes and (nodes[-1].start, nodes[-1].end) != (0, len(words)):
        nodes.append(_Frontier(nodes[-1].label, 0, len(words), nodes[-1].parts))
    return nodes


def _parts(node: Tree, frontier: dict[Tree, _Frontier]) -> _Parts:
    """The node's yield down to the frontier."""
    if node.instance:
        return [node.instance]
    parts: _Parts = []
    fills = False
    for child in node.children:
        if isinstance(child, str):
            parts.append(child)
        else:
            below: _Parts = [frontier[child]] if child in frontier else _parts(child, frontier)
            parts += [OPEN, *below, CLOSE] if fills else below
        fills = isinstance(child, str)
    return parts


def _rule(root: str, start: int, end: int, parts: _Parts, words: Sequence[str]) -> Rule:
    variables = sorted([part for part in parts if type(part) is _Frontier], key=lambda part: part.start)
    source: list[str | Variable] = []
    position = start
    for variable in variables:
        source += words[position : variable.start]
        source.append(Variable(variable.label))
        position = variable.end
    source += words[position:end]
    target: list[Terminal | str | int] = []
    for part in parts:
        if isinstance(part, str):
            target.append(part)
        elif isinstance(part, _Frontier):
            target.append(variables.index(part))
        elif part.span:
            first, after = part.span
            shift = start + sum([other.end - other.start - 1 for other in variables if other.start < first])
            target.append(Terminal(part.symbol, (first - shift, after - shift)))
        else:
            target.append(Terminal(part.symbol, None))
    return Rule(root, tuple(source), tuple(target))
