"""Reading the PENMAN that a model wrote, with the repairs that drop no part of its graph."""

from __future__ import annotations

import re
from dataclasses import dataclass

from amrcore.errors import InputError
from amrcore.formats._salvage import UNQUOTED
from amrcore.formats._syntax import MAX_NODES, TOKEN, read_graph
from amrcore.formats._text import normalize_lines
from amrcore.graph import Graph, quote

_MOST_CHARACTERS = 200_000
_FENCE = re.compile(r"(?m)^[ \t]*```[\w-]*[ \t]*$|\A\s*`{1,3}(?:[\w-]+\s)?|`{1,3}\s*\Z")
_FENCE_MARK = "\f"  # white space, where a graph that lacks brackets ends
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*#.*")
_DECLARATION = re.compile(r"\(\s*[^\s\"()/:]+\s*/")
# "(and/or)" in a remark opens no graph.
_OPENING = re.compile(r"\(\s*(?:[^\s\"()/:]+\s+|[a-z]{1,2}\d*|s\d+[a-z]\d*)/")
_ROLE_NEXT = re.compile(r"[\s)]*:\w")
_CURLY_STRING = re.compile(r"“([^“”\"\n]*)”")


@dataclass(frozen=True)
class Mended:
    """A graph, with a phrase for each repair that its text needed."""

    graph: Graph
    repairs: tuple[str, ...] = ()


@dataclass
class _Token:
    kind: str
    text: str
    indent: int | None = None  # for the first of a line


def mend_graph(text: str) -> Mended:
    """Read one graph from a model's answer.

    Code fences and remarks around the graph are dropped, brackets at its end are balanced, values get the quotes that
    they need, and a variable that is declared twice is told apart.

    >>> mend_graph("(s / sleep-01 :ARG0 (s / seal)").repairs
    ('closed 1 bracket', 'renamed a second s to s2')

    Args:
        text: The answer. Comments and inline alignments are passed over.

    Raises:
        InputError: If it has no graph, two graphs, or a fault whose repair would be a guess at its content.
    """
    try:
        return Mended(read_graph(text))
    except InputError as error:
        if len(text) > _MOST_CHARACTERS or text.count("(") > MAX_NODES:  # a model that ran on and on
            raise
        fault = error
    repairs: list[str] = []
    text, fences = _FENCE.subn(_FENCE_MARK, _COMMENT_LINE.sub("", normalize_lines(text).replace(_FENCE_MARK, " ")))
    if fences:
        repairs.append("removed a code fence")
    opening = _OPENING.search(text) or _DECLARATION.search(text)
    if opening is None:
        raise InputError("There is no graph in PENMAN notation")
    before = text[: opening.start()]
    if re.search(r"(?<!\w):\w[\w-]*\s*\Z", before) or before.count("(") > before.count(")"):
        raise fault  # the graph began earlier, and its top is faulty
    tokens, end = _graph_tokens(text, opening.start(), repairs)
    after = _without_closers(text[end:], repairs)
    if _OPENING.search(" ".join(after.split()).replace(" ".join(text[opening.start() : end].split()), "")):
        raise InputError("There is more than one graph")
    if before.strip() or after.strip():
        repairs.append("removed text around the graph")
    tokens = _told_apart(_closed(tokens, repairs), repairs)
    try:
        return Mended(read_graph(" ".join(token.text for token in tokens)), tuple(dict.fromkeys(repairs)))
    except InputError as error:
        raise InputError(error.message) from error  # its place is in a text that the user never saw


def _graph_tokens(text: str, position: int, repairs: list[str]) -> tuple[list[_Token], int]:
    """The tokens as far as the top's closing bracket, or else as far as a remark or the end; and where they end."""
    tokens: list[_Token] = []
    depth = 0
    while (match := TOKEN.match(text, position)) and (kind := match.lastgroup) and kind != "end":
        start, end = match.span(kind)
        _, newline, margin = text[position:start].rpartition("\n")
        token = _Token(kind, match[kind], len(margin.expandtabs()) if newline else None)
        is_remark = newline and kind == "symbol" and tokens[-1].kind in ("close", "symbol", "string")
        if _FENCE_MARK in text[position:start] or (is_remark and not re.search(r"\s:\w", text[start:])):
            break
        follows_role = tokens and tokens[-1].kind == "role"
        if follows_role and (value := UNQUOTED.match(text, start) or _CURLY_STRING.match(text, start)):
            token.kind, token.text, end = "string", quote(value[value.lastindex or 0]), value.end()
            repairs.append(f"put {token.text} in straight quotes")
        position = end
        if kind not in ("comment", "mark"):
            tokens.append(token)
        depth += (kind == "open") - (kind == "close")
        if depth == 0:
            break
    return tokens, position


def _without_closers(after: str, repairs: list[str]) -> str:
    if _ROLE_NEXT.match(after):
        raise InputError("The graph is closed too early, and there is no telling which ')' is one too many")
    rest = after.lstrip(") \t\n")
    if surplus := after[: len(after) - len(rest)].count(")"):
        repairs.append(f"removed {_brackets(surplus)} from the end")
    return rest


def _closed(tokens: list[_Token], repairs: list[str]) -> list[_Token]:
    """Close a node where the indentation leaves it, and the others at the end."""
    missing = sum((token.kind == "open") - (token.kind == "close") for token in tokens)
    if not missing:
        return tokens
    repairs.append(f"closed {_brackets(missing)}")
    closed: list[_Token] = []
    indents: list[int | None] = []  # for each open node, that of the role which leads to it
    for token in tokens:
        while missing and token.kind == "role" and token.indent and _has_left(indents, token.indent):
            closed.append(_Token("close", ")"))
            indents.pop()
            missing -= 1
        if token.kind == "open":
            indents.append(closed[-1].indent if closed else None)
        elif token.kind == "close":
            del indents[-1:]
        closed.append(token)
    return closed + [_Token("close", ")")] * missing


def _has_left(indents: list[int | None], indent: int) -> bool:
    innermost = next((each for each in reversed(indents) if each is not None), None)
    return innermost is not None and indent <= innermost


def _told_apart(tokens: list[_Token], repairs: list[str]) -> list[_Token]:
    """A bare repeat of a node is that node. Any other repeated variable is a new one, which later references mean."""
    taken = {token.text for token in tokens}
    latest: dict[str, tuple[str, str]] = {}  # each variable as written: its name now, and its concept
    result: list[_Token] = []
    place = 0
    while place < len(tokens):
        token, ahead = tokens[place], tokens[place : place + 5]
        kinds = [each.kind for each in ahead]
        if kinds[:3] == ["open", "symbol", "slash"] and len(ahead) == 5:
            written, concept = ahead[1].text, ahead[3].text
            name = written
            if written in latest and latest[written][1] == concept and kinds[4] == "close":
                repairs.append(f"took a second ({written} / {concept}) for the first")
                result.append(_Token("symbol", latest[written][0]))
                place += 5
                continue
            if written in latest:
                stem = written.rstrip("0123456789")
                name = next(each for number in range(2, len(taken) + 3) if (each := f"{stem}{number}") not in taken)
                taken.add(name)
                repairs.append(f"renamed a second {written} to {name}")
            latest[written] = name, concept
            result += [token, _Token("symbol", name), *ahead[2:4]]
            place += 4
            continue
        if token.kind == "symbol" and token.text in latest and latest[token.text][0] != token.text:
            repairs.append(f"took a later {token.text} for {latest[token.text][0]}")
            token = _Token("symbol", latest[token.text][0])
        result.append(token)
        place += 1
    return result


def _brackets(count: int) -> str:
    return f"{count} bracket{'' if count == 1 else 's'}"
