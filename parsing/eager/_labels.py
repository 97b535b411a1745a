"""The rules that say which labels an edge may have (Damonte et al. 2017, section 4.4 and Table 5)."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from amrcore.graph import invert_role, is_inverted, strip_sense
from parsing._common.fragments import Fragment
from parsing._common.graphs import DETERMINISTIC_ROLES
from parsing.eager._transitions import Node

_DATE = "date-entity"
_ARGUMENT = re.compile(r":ARG\d")
_CONSTANT = r'-?[0-9][0-9.]*|".*"'


class _Rule(NamedTuple):
    """Patterns for the concepts at an edge's ends. What ``exclusive`` matches can have no other label."""

    start: str
    end: str
    exclusive: str = ""


_WEEKDAYS = "(mon|tues|wednes|thurs|fri|satur|sun)day"
_SEASONS = "winter|fall|autumn|spring|summer"
_MODES = "interrogative|expressive|imperative"
# The rule for :top is in the transition system. Since AMR 3.0, amr-unknown is the polarity of a yes-no question.
_RULES = {
    ":polarity": _Rule(".*", "-|amr-unknown", exclusive="-"),
    ":mode": _Rule(".*", _MODES, exclusive=_MODES),
    ":polite": _Rule(".*", r"\+", exclusive=r"\+"),
    ":value": _Rule(".*", f"{_CONSTANT}|amr-unknown"),
    ":day": _Rule(_DATE, "[1-9]|[12][0-9]|3[01]"),
    ":month": _Rule(_DATE, "[1-9]|1[0-2]"),
    ":year": _Rule(_DATE, "[0-9]+"),
    ":decade": _Rule(_DATE, "[0-9]+"),
    ":century": _Rule(_DATE, "[0-9]+"),
    ":weekday": _Rule(_DATE, _WEEKDAYS, exclusive=_WEEKDAYS),
    ":quarter": _Rule(_DATE, "[1-4]"),
    ":season": _Rule(_DATE, _SEASONS, exclusive=_SEASONS),
    ":timezone": _Rule(_DATE, '"[A-Z]{3}"', exclusive='"[A-Z]{3}"'),
    ":name": _Rule(".*", "name"),
}
_EXCLUSIVE = [
    (re.compile(rule.start), re.compile(rule.exclusive), label) for label, rule in _RULES.items() if rule.exclusive
]


def required_label(head: Fragment, dependent: Fragment) -> str | None:
    """The label that an exclusive rule demands."""
    fitting = (
        label
        for start, end, label in _EXCLUSIVE
        if end.fullmatch(dependent.labels[0]) and start.fullmatch(head.labels[0])
    )
    return next(fitting, None)


def permits(label: str, head: Node, dependent: Node, arguments: Mapping[str, str]) -> bool:
    """Whether an edge may have a label. Beyond the paper's rules, no node gets one argument twice."""
    if is_inverted(label):
        return not dependent.is_constant and permits(invert_role(label), dependent, head, arguments)
    assert head.fragment
    assert dependent.fragment
    if rule := _RULES.get(label):
        start, end = head.fragment.labels[0], dependent.fragment.labels[0]
        if not (re.fullmatch(rule.start, start) and re.fullmatch(rule.end, end)):
            return False
    if label in DETERMINISTIC_ROLES and label in head.taken:
        return False
    return source_node(head.fragment, label, arguments) is not None


def source_node(fragment: Fragment, role: str, arguments: Mapping[str, str]) -> int | None:
    """The node of a fragment that a role starts from, or None if none can take it.

    It is the root, except that an argument goes to the first frame that has room for it: the ``:ARG1`` of
    ``teacher`` is that of ``teach-01``. A frame that PropBank's list lacks can take any.
    """
    if role not in DETERMINISTIC_ROLES:
        return 0
    filled = {source for source, own, _ in fragment.edges if own == role}
    if not _ARGUMENT.fullmatch(role):
        return None if 0 in filled else 0
    for node, concept in enumerate(fragment.labels):
        is_frame = not fragment.constants[node] and strip_sense(concept) != concept
        if is_frame and node not in filled and role[-1] in arguments.get(concept, role):
            return node
    return None
