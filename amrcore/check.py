"""Checks of a graph against a scheme and AMR's conventions. A finding is a warning: the graph is still usable."""

from __future__ import annotations

import calendar
import difflib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import networkx

from amrcore._facts.breaches import find_breaches
from amrcore._facts.spelling import tag_at
from amrcore.english import lemmas
from amrcore.frames import Frames
from amrcore.graph import Graph, Node, invert_role, is_inverted, strip_sense, unquote
from amrcore.graph_kind import GraphKind
from amrcore.inventory import ROLE_MEANINGS
from amrcore.record import Record
from amrcore.scheme import Scheme, load_scheme
from amrcore.word_graph import place_nodes

__all__ = ["ROLES", "Finding", "check"]

ROLES = frozenset(ROLE_MEANINGS)
"""AMR's roles, apart from the families ``:ARGn``, ``:opN``, ``:sntN``, ``:prep-X`` and ``:conj-X``."""

_ARGUMENT = re.compile(r":ARG\d")
_NUMBERED = re.compile(r"(:op|:snt)([1-9]\d*)")
_DATE_RANGES = {":month": (1, 12), ":day": (1, 31), ":quarter": (1, 4)}
_DATE_NUMBERS = (*_DATE_RANGES, ":year", ":year2", ":decade", ":century")
_CLOCK_TIME = re.compile(r"(?:[01]?\d|2[0-4]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?")
_MOST_VALUES_NAMED = 8
_CONTENT_TAGS = ("NN", "VB", "JJ", "CD")
# Auxiliaries, light verbs and the like, which AMR leaves out or turns into roles.
_EMPTY_WORDS = frozenset(
    word
    for words in (
        "be have do get go make take give let use keep come become put",
        "such own other same many much able due order way time thing one kind sort",
    )
    for word in words.split()
)


@dataclass(frozen=True)
class Finding:
    """Something doubtful, at the node with this id, or else at the token with this index."""

    code: str
    message: str
    node: str | None
    token: int | None = None


def check(record: Record, frames: Frames | None = None, *, scheme: Scheme | None = None) -> list[Finding]:
    """Check a record. Its facts are checked if it has a sentence, and its coverage if it has concept spans.

    ``scheme`` is AMR's for English unless one is given. In another language, no check reads the words.
    ``frames`` replaces the scheme's list of PropBank's frames. If it is empty, frames are not checked.

    >>> from amrcore.formats import read_graph
    >>> check(Record(read_graph("(a / and :op1 (t / tea) :op3 (m / milk))")))
    [Finding(code='numbering-gap', message='a / and has :op3 but no :op2', node='a', token=None)]
    """
    if record.kind is GraphKind.WORDS:
        return list(_check_word_graph(record))
    if scheme is None:
        scheme = load_scheme("amr", propbank=frames)
    elif frames is not None:
        scheme = replace(scheme, propbank=frames)
    graph, skipped = record.graph, scheme.definition.skipped_checks
    findings: list[Finding] = []
    for node in graph.nodes:
        if not node.constant:
            roles = Counter(edge.role for edge in graph.outgoing(node.id))
            findings += _check_roles(node, roles, scheme)
            findings += _check_values(node, graph, scheme)
            findings += _check_repeats(node, graph)
            findings += _check_numbering(node, roles)
            findings += _check_frame(node, roles, scheme) if scheme.propbank else ()
            findings += _check_name(node, graph)
            findings += _check_date(node, graph) if node.label == "date-entity" else ()
    findings += _check_cycles(graph)
    if scheme.is_english:
        breaches = [Finding(*breach) for breach in find_breaches(record)]
        doubled = {each.node for each in breaches if each.code == "doubled-negation" and each.code not in skipped}
        findings = [each for each in findings if each.code != "repeated-edge" or each.node not in doubled] + breaches
    if record.concept_spans:
        reported = {finding.token for finding in findings}
        findings += _check_aligned(record)
        if scheme.is_english and "uncovered-word" not in skipped:
            findings += (finding for finding in _check_covered(record) if finding.token not in reported)
    return [finding for finding in findings if finding.code not in skipped]


def _named(node: Node) -> str:
    return node.label if node.constant else f"{node.id} / {node.label}"


def _check_word_graph(record: Record) -> Iterator[Finding]:
    """AMR's conventions do not apply. What matters is that each node is one word."""
    graph, places = record.graph, place_nodes(record)
    first = {token: node for node, token in reversed(places.items())}
    for node in graph.nodes:
        if not node.constant and node.id != graph.top and node.id not in places:
            yield Finding("unaligned-node", f"{_named(node)} has no word, so its arcs are left out", node.id)
        elif node.id in places and (other := first[places[node.id]]) != node.id:
            yield Finding("shared-word", f"{_named(node)} is on the same word as {other}: merge them", other)


def _check_roles(node: Node, roles: Counter[str], scheme: Scheme) -> Iterator[Finding]:
    for role, count in roles.items():
        plain = invert_role(role) if is_inverted(role) else role
        if not scheme.has_role(plain, node.label):
            kind = {"amr": "an AMR role", "umr": "a UMR role"}.get(scheme.name, "a role of the scheme")
            replacement = scheme.definition.replaced_roles.get(plain)
            hint = f": write {replacement}" if replacement else _hint(role, scheme.roles)
            yield Finding("unknown-role", f"{role} of {_named(node)} is not {kind}{hint}", node.id)
        elif count > 1 and (_ARGUMENT.fullmatch(role) or _NUMBERED.fullmatch(role)):
            yield Finding("repeated-argument", f"{_named(node)} has {role} {count} times", node.id)


def _check_values(node: Node, graph: Graph, scheme: Scheme) -> Iterator[Finding]:
    for edge in graph.outgoing(node.id):
        attribute, value = scheme.attributes.get(edge.role), graph[edge.target]
        if attribute and not attribute.allows(value):
            takes = ", ".join(attribute.values[:_MOST_VALUES_NAMED]) + (
                "…" * (len(attribute.values) > _MOST_VALUES_NAMED)
            )
            if value.constant:
                hint = _hint(unquote(value.label), attribute.values) or f": it takes {takes}"
                hint += " or a concept" * (attribute.concepts and not hint.endswith("?"))
                yield Finding("unknown-value", f"{value.label} is not a value of {edge.role}{hint}", value.id)
            else:
                yield Finding("unknown-value", f"{edge.role} takes no concept, but one of {takes}", value.id)


def _check_repeats(node: Node, graph: Graph) -> Iterator[Finding]:
    """A numbered role that comes twice has its own finding, whatever it leads to."""
    said = Counter((edge.role, _named(graph[edge.target])) for edge in graph.outgoing(node.id))
    for (role, value), count in said.items():
        if count > 1 and not (_ARGUMENT.fullmatch(role) or _NUMBERED.fullmatch(role)):
            yield Finding("repeated-edge", f"{_named(node)} has {role} {value} {count} times", node.id)


def _hint(written: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(written.lower(), sorted(known), n=1, cutoff=0.75)
    return f": did you mean {close[0]}?" if close else ""


def _check_numbering(node: Node, roles: Counter[str]) -> Iterator[Finding]:
    for role in roles:
        numbered = _NUMBERED.fullmatch(role)
        if numbered and numbered[2] != "1" and len(numbered[2]) < 6:
            previous = f"{numbered[1]}{int(numbered[2]) - 1}"
            # A sentence that starts with "And" has only the second conjunct.
            if previous not in roles and not (previous == ":op1" and node.label in ("and", "or")):
                yield Finding("numbering-gap", f"{_named(node)} has {role} but no {previous}", node.id)


def _check_frame(node: Node, roles: Counter[str], scheme: Scheme) -> Iterator[Finding]:
    arguments = [role for role in roles if _ARGUMENT.fullmatch(role)]
    word, frames = strip_sense(node.label), scheme.frames
    if node.label in frames:
        known = frames[node.label]
        for role in arguments:
            if role not in known:
                takes = ", ".join(f"{name} ({meaning})" for name, meaning in known.items()) or "no numbered argument"
                yield Finding("unknown-argument", f"{node.label} has no {role}: it takes {takes}", node.id)
    elif not scheme.must_list(node.label):
        return
    elif word == node.label and arguments:
        yield Finding("unknown-frame", f"{_named(node)} has {arguments[0]} but no sense number", node.id)
    elif word != node.label and not node.label.endswith("-00"):  # -00 says that PropBank has no such frame
        senses = [sense for number in range(100) if (sense := f"{word}-{number:02}") in frames]
        hint = f": there is {', '.join(senses)}" if senses else ""
        yield Finding("unknown-frame", f"{node.label} is not a known frame{hint}", node.id)


def _check_name(node: Node, graph: Graph) -> Iterator[Finding]:
    for edge in graph.outgoing(node.id):
        value = graph[edge.target]
        if edge.role == ":name" and (value.constant or value.label != "name"):
            message = f':name of {_named(node)} must lead to a name, as in (n / name :op1 "Lima")'
            yield Finding("malformed-name", message, node.id)
    # Without a :name edge, the concept is just the English noun.
    if node.label != "name" or not any(edge.role == ":name" for edge in graph.incoming(node.id)):
        return
    parts = [graph[edge.target] for edge in graph.outgoing(node.id) if edge.role.startswith(":op")]
    if not parts:
        yield Finding("malformed-name", f'{_named(node)} has no words: add :op1 "…"', node.id)
    for part in parts:
        if not part.constant or not (unquote(part.label).strip() and re.match(r'["\d]', part.label)):
            message = f"Each part of a name is a word in double quotes, and {_named(part)} is not"
            yield Finding("malformed-name", message, part.id)


def _check_date(node: Node, graph: Graph) -> Iterator[Finding]:
    numbers: dict[str, int] = {}
    for edge in graph.outgoing(node.id):
        value, role = graph[edge.target], edge.role
        text, problem = unquote(value.label), ""
        if role in _DATE_NUMBERS and value.constant:
            lowest, highest = _DATE_RANGES.get(role, (None, None))
            if not re.fullmatch(r"-?\d{1,12}", value.label):
                problem = "takes a whole number, without quotes"
            elif lowest is not None and highest is not None and not lowest <= int(text) <= highest:
                problem = f"runs from {lowest} to {highest}"
            elif role in numbers:
                problem = "is given twice"
            else:
                numbers[role] = int(text)
        elif role == ":month" and value.label.title() in calendar.month_name:
            problem = "takes a whole number, without quotes"
        elif role == ":time" and value.constant and not _CLOCK_TIME.fullmatch(text):
            problem = 'takes a 24-hour time such as "16:30"'
        elif role in (":weekday", ":season", ":dayperiod") and value.constant:
            problem = "takes a concept, such as (m / monday), (w / winter) or (n / night)"
        if problem:
            yield Finding("malformed-date", f"{role} {_named(value)}: a date's {role} {problem}", value.id)
    if ":month" in numbers and ":day" in numbers:
        year = 2000 if calendar.isleap(numbers.get(":year", 2000)) else 2001
        if numbers[":day"] > calendar.monthrange(year, numbers[":month"])[1]:
            yield Finding("malformed-date", f"Month {numbers[':month']} has no day {numbers[':day']}", node.id)


def _check_cycles(graph: Graph) -> Iterator[Finding]:
    """One finding for each knot of cycles. ``:domain`` and ``:mod`` are one relation, so neither direction counts."""
    directed = networkx.DiGraph((e.source, e.target) for e in graph.edges if e.role not in (":mod", ":domain"))
    order = {node.id: index for index, node in enumerate(graph.nodes)}
    knots = [sorted(knot, key=order.__getitem__) for knot in networkx.strongly_connected_components(directed)]
    for knot in sorted(knots, key=lambda knot: order[knot[0]]):
        if len(knot) > 1 or directed.has_edge(knot[0], knot[0]):
            names = ", ".join(_named(graph[node_id]) for node_id in knot[:6]) + (" and more" if knot[6:] else "")
            yield Finding("cycle", f"The edges run in a circle through {names}", knot[0])


def _check_aligned(record: Record) -> Iterator[Finding]:
    aligned = {node_id for span in record.concept_spans for node_id in span.nodes}
    aligned.update(edge.target for edge in record.graph.edges if edge.role == ":wiki")
    for node in record.graph.nodes:
        if node.id not in aligned and node.label != "multi-sentence":
            yield Finding("unaligned-node", f"{_named(node)} is aligned to no word", node.id)


def _check_covered(record: Record) -> Iterator[Finding]:
    if record.sentence is None:
        return
    words = record.sentence.words
    covered = {token for alignment in record.alignments for token in alignment.tokens}
    # A word that is said twice has one node, aligned to one of the two.
    expressed = _EMPTY_WORDS.union(*(lemmas(words[token]) for token in covered))
    for index, word in enumerate(words):
        is_content = tag_at(words, index).startswith(_CONTENT_TAGS) and word[:1].isalnum()
        if is_content and index not in covered and expressed.isdisjoint(lemmas(word)):
            yield Finding("uncovered-word", f"No node is aligned to “{word}”", None, index)
