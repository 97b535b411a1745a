"""Concepts, constants, roles and variables as a person types them, checked and spelt as PENMAN has them."""

from __future__ import annotations

import re

from amrcore.errors import InputError
from amrcore.formats import needs_quotes
from amrcore.graph import invert_role, is_inverted, quote, unquote
from amrcore.graph_kind import GraphKind
from amrcore.scheme import Scheme, load_scheme
from amrcore.word_graph import label_of_role, role_of_label

AMR = load_scheme("amr", propbank={})
"""The default scheme of every edit. No edit needs frames."""

NUMBERED_ROLES = (":op", ":snt")
MODES = frozenset({"expressive", "imperative", "interrogative"})

_PLAIN_CONSTANT = re.compile(r"[-+]|[-+]?[0-9]+(\.[0-9]+)?")
_DIGITS_AND_SIGNS = re.compile(r"[0-9]+([:/][0-9]+)+")


def listed_value(role: str, label: str, scheme: Scheme) -> str | None:
    """The value of the attribute ``role`` that a label spells, in any case."""
    values = scheme.attributes[role].values if role in scheme.attributes else ()
    return next((value for value in values if value.lower() == label.strip().lower()), None)


def is_constant(parent_label: str, role: str, label: str, scheme: Scheme = AMR) -> bool:
    """Guess whether a label under this role is meant as a constant.

    >>> is_constant("date-entity", ":time", "16:30"), is_constant("name", ":op1", "Ada"), is_constant("a", ":op1", "i")
    (True, True, False)
    """
    takes_constants = role in (":mode", ":wiki") or (parent_label == "name" and role.startswith(":op"))
    if role in scheme.attributes and (listed_value(role, label, scheme) or not scheme.attributes[role].concepts):
        return True
    spelt_as_one = _PLAIN_CONSTANT.fullmatch(label) or _DIGITS_AND_SIGNS.fullmatch(label) or label.startswith('"')
    return bool(takes_constants or spelt_as_one)


def checked_concept(label: str) -> str:
    label = label.strip()
    if needs_quotes(label, constant=False) or label[0] in "“”„«»":
        raise InputError(f'{label!r} cannot be a concept: it must be one word, with none of " ( ) / : ~')
    return label


def checked_constant(label: str, role: str = "", scheme: Scheme = AMR) -> str:
    label = label.strip()
    if not label:
        raise InputError("A constant cannot be empty")
    if value := listed_value(role, label, scheme):
        return value
    return label if _PLAIN_CONSTANT.fullmatch(label) or label in MODES else quote(unquote(label))


def checked_role(role: str, kind: GraphKind = GraphKind.AMR) -> str:
    """A role as a person typed it, spelt as a graph of this kind has it."""
    return {GraphKind.AMR: _amr_role, GraphKind.WORDS: _arc_role}[kind](role)


def _amr_role(role: str) -> str:
    name = role.strip().removeprefix(":")
    inverted_twice = is_inverted(f":{name}") and is_inverted(invert_role(f":{name}"))
    if inverted_twice or not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]*", name):
        raise InputError(f"{role!r} cannot be a role: write one such as :ARG0, :ARG1-of or :time")
    return ":" + re.sub(r"(?i)^arg(?=\d)", "ARG", name)


def _arc_role(role: str) -> str:
    """A word graph's role, typed as PENMAN has it or as its label: ``:nmod.poss`` or ``nmod:poss``."""
    name = role.strip().removeprefix(":")
    if not name or not name.isprintable() or " " in name:
        raise InputError(f"{role!r} cannot be an arc's label: write one such as :nsubj, :obl:in or :ARG1")
    plain = name.removesuffix("-of") or name
    return role_of_label(label_of_role(plain)) + name[len(plain) :]


def checked_variable(variable: str) -> str:
    variable = variable.strip()
    if not re.fullmatch(r"[a-z][a-z0-9]*", variable) or variable in MODES:
        raise InputError(f"{variable!r} cannot be a variable: use small letters and digits, as in p2")
    return variable
