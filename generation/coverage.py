"""How much of a graph a sentence says: its names, numbers, dates, negations and other concepts.

The check reads the text alone, so it suits every generator. `generation.meaning` judges who did what.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from amrcore.english import country_of, detokenize, lemmas, read_date, read_number, read_ordinal, tokenize
from amrcore.graph import Edge, Graph, Node, strip_sense, unquote
from generation._common.concepts import GLOSSES, STEM_LENGTH, is_negative_form, is_wordless, stems
from generation._common.literals import DATE_ROLES, MONTHS, NUMBER, date_spellings
from generation._common.words import NEGATIVES, PRONOUNS, REFLEXIVES, spell_out

__all__ = ["CONCEPT", "DATE", "ESSENTIAL", "NAME", "NEGATION", "NUMERAL", "Coverage", "Fact", "coverage"]

NAME, NUMERAL, DATE, NEGATION, CONCEPT = "name", "number", "date", "negation", "concept"
ESSENTIAL = (NAME, NUMERAL, DATE, NEGATION)
"""The kinds of fact without which a sentence says something else. A concept may well be said by a synonym."""

_LONGEST_NUMBER = 5
_PIECE = re.compile(r"[^\W_]+")
_NUMBER_WORDS = {"once": "1", "single": "1", "twice": "2", "both": "2", "last": "-1", "latest": "-1"}
_NEGATIVE_WORDS = NEGATIVES | {"unable"}
_SAID_BY_GRAMMAR = frozenset(
    "and name ever cause-01 possible-01 obligate-01 recommend-01 permit-01 resemble-01 have-03 mean-01 describe-01 "
    "cite-01 publication more most equal amr-choice slash multiple relative-position date-interval value-interval "
    "government-organization age-01".split()
)


@dataclass(frozen=True)
class Fact:
    """Something that a graph says. ``text`` shows it to a reader, and ``nodes`` are the ids of its nodes."""

    kind: str
    text: str
    nodes: tuple[str, ...]

    def __str__(self) -> str:
        return f"the {self.kind} {'of ' if self.kind == NEGATION else ''}{self.text}"


@dataclass(frozen=True)
class Coverage:
    """The facts that a sentence has and lacks, and its negative words for which the graph gives no reason."""

    kept: tuple[Fact, ...]
    missing: tuple[Fact, ...]
    added: tuple[str, ...]

    @property
    def faults(self) -> int:
        """The essential facts that are missing, and the negations that are added."""
        return sum(fact.kind in ESSENTIAL for fact in self.missing) + len(self.added)


def coverage(graph: Graph, text: str, said: Collection[str] = ()) -> Coverage:
    """Check a sentence against its graph. ``said`` are concept nodes that are known to have words in it.

    >>> from amrcore.formats import read_graph
    >>> graph = read_graph("(s / sleep-01 :polarity - :ARG0 (c / cat :quant 3))")
    >>> [str(fact) for fact in coverage(graph, "Three dogs slept.").missing]
    ['the concept cat', 'the negation of sleep-01']
    """
    sentence = _read(text)
    judged = list(_judge(graph, sentence, said))
    negations, added = _judge_negations(graph, sentence)
    judged += negations
    return Coverage(
        tuple(fact for fact, is_kept in judged if is_kept),
        tuple(fact for fact, is_kept in judged if not is_kept),
        added,
    )


def _pieces(text: str) -> str:
    """Letters and digits alone, so that spacing, case and hyphens do not count."""
    return f" {' '.join(_PIECE.findall(text.casefold()))} "


class _Sentence:
    def __init__(self, text: str) -> None:
        self.text = text
        self.written = tokenize(text).words
        self.words = [word.lower() for word in spell_out(self.written)]
        self.pieces = _pieces(text)
        self._spelt = " ".join(self.words)

    def spans(self, longest: int) -> Iterator[tuple[str, ...]]:
        count = len(self.written)
        return (
            self.written[start:end]
            for start in range(count)
            for end in range(start + 1, min(start + longest, count) + 1)
        )

    def has(self, text: str) -> bool:
        return _pieces(text) in self.pieces if _PIECE.search(text) else text in self.text

    def has_name(self, name: str) -> bool:
        return self.has(name) or self.has(f"{name}s") or tuple(name.split()) in self._countries

    def has_number(self, number: str) -> bool:
        # 5 is not said by 2.5 or by 5,000, though both have it as a piece.
        is_written = re.search(rf"(?<![\d.,]){re.escape(number)}(?![.,]?\d)", self.text) is not None
        return is_written or float(number) in self._numbers

    def has_concept(self, concept: str) -> bool:
        if concept in PRONOUNS:
            return not (PRONOUNS[concept] | {REFLEXIVES[concept]}).isdisjoint(self.words)
        stem = strip_sense(concept).lower()
        if self.has(stem) or (len(stem) > 3 and stem[:-1] in self._spelt):
            return True
        return not self._beginnings.isdisjoint(stems(concept)) or stem in self._roots

    def has_date_part(self, role: str, value: str) -> bool:
        if role == ":month" and value.isdecimal() and len(value) < 3 and 1 <= int(value) <= len(MONTHS):
            month = MONTHS[int(value) - 1]
            if self.has(month) or self.has(month[:3]):
                return True
        if role in (":month", ":time", ":decade") and (role, value) in self._date_parts:
            return True
        return role != ":month" and self.has_number(value) if NUMBER.fullmatch(value) else self.has_concept(value)

    @cached_property
    def _lemmas(self) -> set[str]:
        return {lemma for word in set(self.words) for lemma in lemmas(word)}

    @cached_property
    def _beginnings(self) -> set[str]:
        return {lemma[:length] for lemma in self._lemmas for length in range(STEM_LENGTH + 1)}

    @cached_property
    def _roots(self) -> set[str]:
        from amrcore.align import shipped_derivations  # the aligners are slow to import

        return {root for lemma in self._lemmas for root in shipped_derivations().get(lemma, ())}

    @cached_property
    def _countries(self) -> set[tuple[str, ...] | None]:
        return set(map(country_of, self.spans(3)))

    @cached_property
    def _numbers(self) -> set[float]:
        found = [read(span) for span in self.spans(_LONGEST_NUMBER) for read in (read_number, read_ordinal)]
        found += [_NUMBER_WORDS.get(word) for word in self.words]
        return {float(number) for number in found if number and NUMBER.fullmatch(number)}

    @cached_property
    def _date_parts(self) -> set[tuple[str, str]]:
        dates = filter(None, map(read_date, self.spans(_LONGEST_NUMBER)))
        return {(role, unquote(value)) for date in dates for role, value in dict(date).items()}


@lru_cache(maxsize=64)
def _read(text: str) -> _Sentence:
    """A candidate is checked during the search, and again when it is ranked."""
    return _Sentence(text)


def _judge(graph: Graph, sentence: _Sentence, said: Collection[str]) -> Iterator[tuple[Fact, bool]]:
    roles = {edge.target: edge.role for edge in graph.edges}
    taken = {edge.target for edge in _negations(graph)}
    for node in graph.nodes:
        outgoing = () if node.constant else graph.outgoing(node.id)
        if node.label == "name" and not node.constant:
            operands = [edge for edge in outgoing if edge.role[3:].isdecimal() and graph[edge.target].constant]
            parts = [edge.target for edge in sorted(operands, key=lambda edge: (len(edge.role), edge.role))]
            if name := " ".join(word for part in parts for word in unquote(graph[part].label).split()):
                taken.update(parts, (edge.source for edge in graph.incoming(node.id) if edge.role == ":name"))
                yield Fact(NAME, name, (node.id, *parts)), sentence.has_name(name)
        elif node.label == "date-entity":
            dated = {e.role: graph[e.target] for e in outgoing if e.role in DATE_ROLES and _is_plain(graph, e.target)}
            if dated:
                taken.update(part.id for part in dated.values())
                values = {
                    role: unquote(part.label) if part.constant else strip_sense(part.label)
                    for role, part in dated.items()
                }
                fact = Fact(
                    DATE,
                    detokenize(date_spellings(values)[0].split()),
                    (node.id, *(part.id for part in dated.values())),
                )
                yield fact, all(sentence.has_date_part(role, value) for role, value in values.items())
    for node in graph.nodes:
        label = unquote(node.label)
        if node.id in taken or (node.constant and roles[node.id] in (":wiki", ":mode", ":polarity", ":polite")):
            continue
        if node.constant and NUMBER.fullmatch(label):
            is_article = label == "1" and roles[node.id] == ":quant" and "a" in sentence.words
            yield Fact(NUMERAL, label, (node.id,)), is_article or sentence.has_number(label)
        elif node.constant and label.strip():
            yield Fact(NAME, label, (node.id,)), sentence.has(label)
        elif _needs_a_word(graph, node):
            yield Fact(CONCEPT, label, (node.id,)), node.id in said or sentence.has_concept(label)


def _is_plain(graph: Graph, node_id: str) -> bool:
    return not graph.outgoing(node_id) and graph[node_id].label != "amr-unknown"


def _needs_a_word(graph: Graph, node: Node) -> bool:
    if node.constant or node.label in _SAID_BY_GRAMMAR or node.label in GLOSSES or is_wordless(node.label):
        return False
    if node.label == "you":  # a command does not say its subject
        return not any(edge.role == ":mode" for parent in graph.neighbours(node.id) for edge in graph.outgoing(parent))
    return node.label != "now" or all(graph[edge.source].label != "before" for edge in graph.incoming(node.id))


def _negations(graph: Graph) -> Iterator[Edge]:
    for edge in graph.edges:
        is_reified = (graph[edge.source].label, edge.role) == ("have-polarity-91", ":ARG2")
        if (edge.role == ":polarity" or is_reified) and unquote(graph[edge.target].label) == "-":
            yield edge


def _judge_negations(graph: Graph, sentence: _Sentence) -> tuple[list[tuple[Fact, bool]], tuple[str, ...]]:
    """Each negation needs a negative word of its own, or an affix on its concept's word."""
    spare = Counter(word for word in sentence.words if word in _NEGATIVE_WORDS)
    wiki = {edge.target for edge in graph.edges if edge.role == ":wiki"}
    spare -= Counter(word for node in graph.nodes if node.id not in wiki for word in _pieces(node.label).split())
    unused = list(sentence.words)
    judged = []
    for edge in _negations(graph):
        concept = graph[edge.source].label
        affixed = next((word for word in unused if is_negative_form(word, concept)), None)
        if affixed:
            unused.remove(affixed)
        word = affixed or next(spare.elements(), None)
        spare -= Counter([word] if word else [])
        judged.append((Fact(NEGATION, concept, (edge.target,)), word is not None))
    # "Neither ... nor" is one negation, and "not only" is none.
    spare -= Counter({"nor": len(sentence.words), "not": sentence.pieces.count(" not only ")})
    return judged, tuple(spare.elements())
