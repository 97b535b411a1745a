"""The PENMAN notation of one graph, read strictly.

The `penman` library's parser recurses, and lets a missing concept, an empty role or a repeated variable
through without a position. This one reads the same grammar and stops at the first fault, by line and column.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from amrcore.errors import InputError
from amrcore.formats._text import normalize_lines
from amrcore.graph import Edge, Graph, GraphBuilder

MAX_NODES = 2000
MAX_EDGES = 10_000
MAX_DEPTH = 200
"""How deeply a graph's brackets may nest."""

# A space that does not break, as Mongolian has before a suffix, may stand inside a symbol.
_SYMBOL = r'[^\s"()/:~#][^\s"()/:~]*+(?:[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]++[^\s"()/:~#][^\s"()/:~]*+)*+'
_WHOLE_SYMBOL = re.compile(_SYMBOL)
TOKEN = re.compile(
    r"""\s*(?:
        (?P<open>\() | (?P<close>\)) | (?P<slash>/)
      | (?P<role>:[^\s"()/:~]*)
      | (?P<string>"(?:[^"\\\n]|\\.)*+")
      | (?P<comment>\#.*)
      | (?P<symbol>SYMBOL)
      | (?P<mark>~(?:[A-Za-z]\.?)?\d{1,6}(?:,\d{1,6})*(?![^\s():]))
      | (?P<stray>\S)
      | (?P<end>\Z)
    )""".replace("SYMBOL", _SYMBOL),
    re.VERBOSE,
)
_ROLE = re.compile(r":\w(?:[\w.'+-]|[^\0-\xa0\s\ud800-\udfff“”„«»\u200b\u2060\ufeff])*")
_CORE_ROLE = re.compile(r":arg(\d+)(-of)?", re.IGNORECASE)
_VARIABLE = re.compile(r"[a-z]\d*|([a-z])\1\d*|[a-z]{2}\d+|s\d+[a-z]\d*")
_FIRST_WORD = re.compile(r"\s*(\w+)")
_SLASH_OR_ROLE = re.compile(r"/|\s:\w")
# Alone, a single mark is a letter: the glottal stop of Navajo or Hawaiian.
_IN_CURLY_QUOTES = re.compile(r"[“”„«»].+|‘.*’")
_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f\ud800-\udfff]")
_ZERO_WIDTH = re.compile(r"[\u200b\u2060\ufeff]")


@dataclass(frozen=True, slots=True)
class Mark:
    """An inline alignment such as ``~e.3,4``, on a node, on an edge's role, or on an edge's bare reference."""

    text: str
    target: str | Edge
    on_reference: bool = False

    @property
    def numbers(self) -> list[int]:
        """The numbers, as written."""
        return [int(number) for number in re.findall(r"\d+", self.text)]


@dataclass(frozen=True)
class MarkedGraph:
    """A graph with the inline alignments that its text carried."""

    graph: Graph
    marks: tuple[Mark, ...] = ()


def read_graph(text: str) -> Graph:
    """Read one PENMAN graph. Comments and inline alignments are passed over.

    >>> read_graph("(s / sleep-01 :ARG0 (c / cat))").top
    's'
    >>> read_graph("(l / leave-11 :ARG0 p2)")
    Traceback (most recent call last):
    amrcore.errors.InputError: line 1, column 21: p2 is not defined: write (p2 / concept) once, or "p2" for a string
    """
    return read_marked_graph(normalize_lines(text)).graph


def read_marked_graph(text: str, first_line: int = 1, *, most_nodes: int = MAX_NODES) -> MarkedGraph:
    """Read one graph whose text starts at ``first_line`` of its file."""
    return _Reader(text, first_line, most_nodes).read()


def looks_like_variable(symbol: str) -> bool:
    """Tell whether a bare symbol must be a reference, as ``p2`` must and ``imperative`` need not."""
    return _VARIABLE.fullmatch(symbol) is not None


def needs_quotes(label: str, *, constant: bool) -> bool:
    """Tell whether a bare label would not be read as itself.

    >>> needs_quotes("’ééhoozin", constant=False), needs_quotes("“Lima”", constant=True)
    (False, True)
    """
    if not _WHOLE_SYMBOL.fullmatch(label) or _invisible(label):
        return True
    return constant and (looks_like_variable(label) or _IN_CURLY_QUOTES.fullmatch(label) is not None)


def _invisible(symbol: str) -> re.Match[str] | None:
    """Find a character that is there by mistake. Scripts such as Khmer do part their words with a zero-width space."""
    return _CONTROL.search(symbol) or (_ZERO_WIDTH.search(symbol) if _ZERO_WIDTH.sub("", symbol).isascii() else None)


def normalize_role(role: str) -> str:
    """Spell a numbered argument in AMR's case: ``:arg0`` is ``:ARG0``."""
    core = _CORE_ROLE.fullmatch(role)
    return f":ARG{core[1]}{'-of' if core[2] else ''}" if core else role


def is_role(role: str) -> bool:
    """Tell whether text, with its colon, can be read as a role."""
    return _ROLE.fullmatch(role) is not None


@dataclass(slots=True)
class _Written:
    """A role and its value as written. ``concept`` is set where the value declares a node."""

    parent: str
    role: str
    role_mark: str
    value: str
    concept: str
    mark: str
    offset: int


@dataclass
class _Reader:
    text: str
    first_line: int
    most_nodes: int
    kind: str = ""
    token: str = ""
    start: int = 0
    end: int = 0
    previous_end: int = 0
    declared: dict[str, int] = field(default_factory=dict)

    def read(self) -> MarkedGraph:
        self._advance()
        if self.kind != "open" or self._opens_an_aside():
            raise self._not_a_graph()
        unclosed = [self._declaration("", "", "")]
        written = unclosed[:]
        while unclosed:
            if self.kind == "close":
                unclosed.pop()
                self._advance()
            elif self.kind == "role":
                branch = self._branch(unclosed[-1].value)
                written.append(branch)
                if branch.concept:
                    unclosed.append(branch)
                if len(unclosed) > MAX_DEPTH + 1:
                    raise self._error(f"The graph is nested more than {MAX_DEPTH} deep: split it", branch.offset)
                if len(written) > (most_edges := max(MAX_EDGES, 2 * self.most_nodes)) + 1:
                    raise self._error(f"The graph has more than {most_edges:,} edges: split it", branch.offset)
                if len(self.declared) > self.most_nodes:
                    raise self._too_many_nodes(branch)
            else:
                raise self._not_a_role(unclosed[-1])
        if self.kind != "end":
            raise self._text_after_graph()
        return self._build(written)

    def _advance(self) -> None:
        self.previous_end = self.end
        while True:
            match = TOKEN.match(self.text, self.end)
            assert match is not None
            assert match.lastgroup is not None
            self.kind = kind = match.lastgroup
            self.start, self.end = match.span(kind)
            if kind != "comment":
                break
        self.token = match[kind]
        if kind == "stray" and self.previous_end:  # at the very start, it begins a sentence
            if self.token == '"':
                raise self._error('Unclosed string: end it with " on the same line')
            raise self._error("An alignment mark is written like ~e.3; other text with ~ goes in double quotes")
        if kind == "symbol" and not self.token.isprintable() and (found := _invisible(self.token)):
            raise self._error(f"Remove the invisible character U+{ord(found[0]):04X}", self.start + found.start())

    def _curly_quote(self, offset: int) -> InputError:
        return self._error(f'{self.text[offset]} is a curly quote: strings take straight ones, "like this"', offset)

    def _take(self) -> tuple[str, str]:
        """Consume a token, with the alignment mark after it if there is one."""
        token, mark = self.token, ""
        self._advance()
        if self.kind == "mark":
            mark = self.token
            self._advance()
        return token, mark

    def _declaration(self, parent: str, role: str, role_mark: str) -> _Written:
        offset = self.start
        self._advance()
        if self.kind != "symbol":
            raise self._error(f"Expected a variable after '(', as in (c / cat), but found {self._found()}")
        variable = self.token
        if variable in self.declared:
            line, column = self._position(self.declared[variable])
            raise self._error(
                f"Variable {variable} is declared twice (first at line {line}, column {column}): "
                f"rename one, or write just {variable} to mean the same node"
            )
        self.declared[variable] = self.start
        self._advance()
        if self.kind != "slash":
            raise self._error(
                f"Expected '/' and a concept after {variable}, as in (c / cat), but found {self._found()}"
            )
        self._advance()
        if self.kind not in ("symbol", "string"):
            raise self._error(f"Expected a concept after '{variable} /', but found {self._found()}")
        return _Written(parent, role, role_mark, variable, *self._take(), offset)

    def _branch(self, parent: str) -> _Written:
        role_start = self.start
        if self.token == ":":
            raise self._error("Empty role: write its name straight after the colon, as in :ARG0")
        if self.token[1].isdigit() and self.text[role_start - 1].isdigit():
            raise self._error('A value with a colon goes in double quotes, as in "10:30"')
        if not is_role(self.token):
            raise self._error(f"{self._found()} is not a role: a role is letters, digits and hyphens")
        role, role_mark = self._take()
        role = normalize_role(role)
        if self.kind == "open":
            return self._declaration(parent, role, role_mark)
        if self.kind not in ("symbol", "string"):
            raise self._error(f"The role {role} has no value", role_start)
        offset = self.start
        if _IN_CURLY_QUOTES.fullmatch(self.token) and self.token not in self.declared:
            raise self._curly_quote(offset)
        value, mark = self._take()
        return _Written(parent, role, role_mark, value, "", mark, offset)

    def _build(self, written: list[_Written]) -> MarkedGraph:
        builder, marks, node_count = GraphBuilder(), [], len(self.declared)
        for item in written:
            if item.concept:
                builder.add_concept(item.concept, item.value)
            node_id = item.value
            if node_id not in self.declared:
                if looks_like_variable(node_id):
                    advice = f'write ({node_id} / concept) once, or "{node_id}" for a string'
                    raise self._error(f"{node_id} is not defined: {advice}", item.offset)
                if (node_count := node_count + 1) > self.most_nodes:
                    raise self._too_many_nodes(item)
                node_id = builder.add_constant(item.parent, item.role, item.value)
                if item.role_mark:
                    marks.append(Mark(item.role_mark, Edge(item.parent, item.role, node_id, declares=True)))
            elif item.parent:
                edge = builder.add_edge(item.parent, item.role, node_id, declares=bool(item.concept))
                if item.role_mark:
                    marks.append(Mark(item.role_mark, edge))
                if item.mark and not item.concept:
                    marks.append(Mark(item.mark, edge, on_reference=True))
                    continue
            if item.mark:
                marks.append(Mark(item.mark, node_id))
        return MarkedGraph(builder.build(), tuple(marks))

    def _opens_an_aside(self) -> bool:
        """Tell a sentence such as ``(Laughter) He left.`` from a faulty graph."""
        word = _FIRST_WORD.match(self.text, self.end)
        return bool(word and not looks_like_variable(word[1]) and not _SLASH_OR_ROLE.search(self.text, self.end))

    def _not_a_graph(self) -> InputError:
        if self.kind == "end":
            return self._error("There is no graph here: write one in PENMAN, such as (s / sleep-01 :ARG0 (c / cat))")
        slash = r"\s*/" if looks_like_variable(self.token) else r"\s+/"  # 3/4 and and/or are words
        if self.kind in ("role", "close") or re.match(slash, self.text[self.end :]):
            return self._error(f"A graph starts with '(', not with {self._found()}")
        return self._error(
            "This is plain text, not an AMR graph such as (s / sleep-01 :ARG0 (c / cat)): "
            "parse a sentence to get its graph, or start the line with '#' to make it a comment"
        )

    def _not_a_role(self, node: _Written) -> InputError:
        if self.kind == "end":
            line, column = self._position(node.offset)
            return self._error(
                f"Missing ')': the node {node.value}, opened at line {line}, column {column}, is never closed",
                self.previous_end,
            )
        if opened := re.search(r"(?<![^\s/])[“„«‘]\S*\Z", self.text[: self.previous_end]):
            return self._curly_quote(opened.start())
        if self.kind == "symbol" and self.text.startswith(":", self.end):
            return self._error(f"The colon goes before the role: write :{self.token}", self.end)
        if self.kind == "slash":
            return self._error("Unexpected '/': a node goes in brackets, (c / cat), and a value in quotes, \"3/4\"")
        return self._error(f"Expected a role such as :ARG0, or ')', but found {self._found()}")

    def _text_after_graph(self) -> InputError:
        if self.kind == "close":
            return self._error("This ')' closes nothing: remove it")
        if self.kind == "role":
            return self._error(f"The graph is already closed before {self.token}: there is one ')' too many above")
        if self.kind == "open":
            return self._error("A second graph starts here, where only one is expected")
        return self._error(f"Unexpected {self._found()} after the end of the graph")

    def _too_many_nodes(self, item: _Written) -> InputError:
        return self._error(f"The graph has more than {self.most_nodes:,} nodes: split it", item.offset)

    def _found(self) -> str:
        return "the end of the text" if self.kind == "end" else repr(self.token[:40])

    def _position(self, offset: int) -> tuple[int, int]:
        return self.first_line + self.text.count("\n", 0, offset), offset - self.text.rfind("\n", 0, offset)

    def _error(self, message: str, offset: int | None = None) -> InputError:
        if offset is None:
            offset = self.previous_end if self.kind == "end" else self.start
        line, column = self._position(offset)
        return InputError(message, line=line, column=column)
