"""Reading a pattern: PENMAN, with ``*`` and ``|`` in its labels."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from amrcore.errors import InputError
from amrcore.graph import is_inverted
from amrcore.pattern._labels import Label, forward_role, plain_label

MAX_LENGTH = 2000
MAX_EDGES = 40
MAX_ALTERNATIVES = 20

_TOKEN = re.compile(
    r"""(?P<open>\() | (?P<close>\)) | (?P<slash>/)
      | (?P<role>:(?:\|:|[^\s"()/:])*)
      | (?P<string>"(?:[^"\\\n]|\\.)*+")
      | (?P<symbol>[^\s"()/:]+)
      | (?P<stray>\S)
      | (?P<end>\Z)""",
    re.VERBOSE,
)
_VARIABLE = re.compile(r"[a-z]\d*")
_ANYTHING = Label((("", ""),))
_EXAMPLE = "(x / want-01 :ARG0 (y / *))"


@dataclass(frozen=True, slots=True)
class PatternNode:
    """A node to find. Only one in brackets must be a concept, and only one with a variable must be its own."""

    label: Label
    variable: str | None
    concept: bool


@dataclass(frozen=True, slots=True)
class PatternEdge:
    """An edge between two of a pattern's nodes, by index. It may run ``forward`` from the parent or ``backward``."""

    parent: int
    forward: Label
    backward: Label
    child: int


@dataclass(frozen=True, slots=True)
class Pattern:
    """The outermost node comes first. Each edge's parent is that node, or the child of an earlier edge."""

    nodes: tuple[PatternNode, ...]
    edges: tuple[PatternEdge, ...]


def read_pattern(text: str) -> Pattern:
    """Read a pattern, or raise an `InputError` with the line and column of its first fault.

    >>> len(read_pattern("(x / want-01 :ARG0 (y / *) :ARG1 (z / * :ARG0 y))").nodes)
    3
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"A pattern may have at most {MAX_LENGTH:,} characters")
    return _Reader(text).read()


def read_label(text: str) -> Label:
    """Read a concept or a constant. ``*`` is any run of characters and ``|`` is "or", except within quotes."""
    text = text.strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        return Label(((plain_label(text),),))
    return _label(_alternatives(text))


def read_role(text: str) -> tuple[Label, Label]:
    """Read a role, with or without its colon. Give what it asks of an edge that leaves, and of one that arrives.

    >>> leaving, arriving = read_role(":ARG*-of|mod")
    >>> leaving.fits(":mod"), arriving.fits(":ARG1"), leaving.fits(":ARG1")
    (True, True, False)
    """
    roles = [f":{name.removeprefix(':')}" for name in _alternatives(text.strip())]
    if ":" in roles:
        raise InputError("Empty role: write its name straight after the colon, or :* for any role")
    backward = [forward_role(role) for role in roles if is_inverted(role)]
    return _label([role for role in roles if not is_inverted(role)]), _label(backward)


def _alternatives(text: str) -> list[str]:
    names = [name.strip() for name in text.lower().split("|")]
    if not all(names):
        raise InputError("'|' needs a name on each side and no spaces, as in want-01|wish-01")
    if len(names) > MAX_ALTERNATIVES:
        raise InputError(f"A label may have at most {MAX_ALTERNATIVES} alternatives")
    return names


def _label(names: list[str]) -> Label:
    return Label(tuple(tuple(re.split(r"\*+", name)) for name in names))


class _Reader:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens: Iterator[re.Match[str]] = _TOKEN.finditer(text)
        self._token = next(self._tokens)
        self._nodes: list[PatternNode] = []
        self._edges: list[PatternEdge] = []
        self._variables: dict[str, int] = {}
        # A variable may be used before its brackets come.
        tokens = [token[0] for token in _TOKEN.finditer(text)]
        self._bracketed = {name for before, name in pairwise(tokens) if before == "("} - {"*"}

    def read(self) -> Pattern:
        try:
            if self._token.lastgroup != "open":
                raise InputError(f"A pattern starts with '(', as in {_EXAMPLE}")
            self._branches(self._declaration())
            if self._token.lastgroup != "end":
                raise InputError(f"Unexpected {self._found()} after the end of the pattern")
        except InputError as error:
            offset = self._token.start()
            error.line, error.column = self._text.count("\n", 0, offset) + 1, offset - self._text.rfind("\n", 0, offset)
            raise
        return Pattern(tuple(self._nodes), tuple(self._edges))

    def _advance(self) -> None:
        self._token = next(self._tokens)
        if self._token.lastgroup == "stray":
            raise InputError('Unclosed string: end it with " on the same line')
        if self._token.lastgroup == "symbol" and re.fullmatch(r"[“”„«»].*|‘.*’", self._token[0]):
            raise InputError(f'{self._token[0][0]} is a curly quote: strings take straight ones, "like this"')

    def _declaration(self) -> int:
        self._advance()
        name = self._token[0]
        if self._token.lastgroup != "symbol" or (name != "*" and not name.isalnum()):
            raise InputError(f"Expected a variable after '(', as in (x / want-01), but found {self._found()}")
        index = self._add(_ANYTHING) if name == "*" else self._variable(name)
        if self._nodes[index].concept:
            raise InputError(f"Variable {name} is declared twice: write just {name} to mean the same node")
        self._advance()
        if self._token.lastgroup != "slash":
            raise InputError(f"Expected '/' and a concept after {name}: write ({name} / *) for any concept")
        self._advance()
        if self._token.lastgroup not in ("symbol", "string"):
            raise InputError(f"Expected a concept or * after '/', but found {self._found()}")
        self._nodes[index] = PatternNode(read_label(self._token[0]), self._nodes[index].variable, concept=True)
        self._advance()
        return index

    def _branches(self, parent: int) -> None:
        while self._token.lastgroup == "role":
            if len(self._edges) == MAX_EDGES:
                raise InputError(f"A pattern may have at most {MAX_EDGES} roles")
            role = self._token[0]
            forward, backward = read_role(role)
            self._advance()
            nested = self._token.lastgroup == "open"
            child = self._declaration() if nested else self._value(role)
            self._edges.append(PatternEdge(parent, forward, backward, child))
            if nested:
                self._branches(child)
        if self._token.lastgroup == "end":
            raise InputError("Missing ')' at the end of the pattern")
        if self._token.lastgroup != "close":
            raise InputError(f"Expected a role such as :ARG0, or ')', but found {self._found()}")
        self._advance()

    def _value(self, role: str) -> int:
        if self._token.lastgroup not in ("symbol", "string"):
            raise InputError(f"The role {role} has no value: write {role} * for any")
        text = self._token[0]
        is_variable = text in self._bracketed or _VARIABLE.fullmatch(text)
        index = self._variable(text) if is_variable else self._add(read_label(text))
        self._advance()
        return index

    def _variable(self, name: str) -> int:
        if name not in self._variables:
            self._variables[name] = self._add(_ANYTHING, name)
        return self._variables[name]

    def _add(self, label: Label, variable: str | None = None) -> int:
        self._nodes.append(PatternNode(label, variable, concept=False))
        return len(self._nodes) - 1

    def _found(self) -> str:
        return "the end of the pattern" if self._token.lastgroup == "end" else repr(self._token[0][:40])
