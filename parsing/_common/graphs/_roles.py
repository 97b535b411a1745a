"""Roles that parsers treat alike."""

from __future__ import annotations

import re

NUMBERED_ROLES = (":op", ":snt")
"""A parser may leave these without their number. They are then numbered in the order of the words."""

DETERMINISTIC_ROLES = frozenset(
    {*(f":ARG{n}" for n in range(10)), ":name", ":unit", ":value", ":day", ":month", ":year", ":weekday"}
)
"""A node has at most one of each."""

_NUMBERED = re.compile(r"^(:op|:snt)\d+")


def unnumbered(role: str) -> str:
    """The role without its place in a list.

    >>> unnumbered(":op2"), unnumbered(":snt1-of"), unnumbered(":ARG1")
    (':op', ':snt-of', ':ARG1')
    """
    return _NUMBERED.sub(r"\1", role)
