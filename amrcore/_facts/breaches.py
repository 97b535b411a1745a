"""Where a graph changes a number, a negation or a rare word of its sentence. Alignments are not needed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amrcore._facts.clock import find_clock_times, same_time
from amrcore._facts.negations import CARRIERS, affix_root, drops_affix, may_negate, negators, plain
from amrcore._facts.numerals import Numeral, find_numerals, implied_values, same_value, value_of
from amrcore._facts.scope import escaped_conjuncts, is_in_reach, negated_nodes, nodes_of_words
from amrcore._facts.spelling import head, is_content, is_made_from, is_respelling, roots
from amrcore.english import is_common, lemmas, read_date, read_number
from amrcore.graph import Graph, Node, unquote
from amrcore.record import Record
from amrcore.sentence import Sentence

_LONGEST_DATE = 7
_NEGATIVE_CONCEPTS = frozenset(
    "no never without neither nobody nothing none nowhere lack absent instead free dislike".split()
)
_LINKS = frozenset(", or and nor".split())
_NOT_VALUES = (":wiki", ":li")


class Breach(NamedTuple):
    """The fields of a `amrcore.check.Finding`."""

    code: str
    message: str
    node: str | None
    token: int | None = None


def find_breaches(record: Record) -> list[Breach]:
    """Compare a graph with its sentence, if it has one."""
    if record.sentence is None:
        return []
    graph, sentence = record.graph, record.sentence
    return [*_numbers(graph, sentence), *_negations(record, sentence), *_rare_words(graph, sentence)]


def _text(sentence: Sentence, start: int, end: int) -> str:
    return sentence.text[sentence.tokens[start].start : sentence.tokens[end - 1].end] or sentence.words[start]


def _numbers(graph: Graph, sentence: Sentence) -> Iterator[Breach]:
    constants = [(edge, graph[edge.target]) for edge in graph.edges if graph[edge.target].constant]
    labels = [node.label for edge, node in constants if edge.role != ":wiki"]
    dates = list(_dates(sentence))
    numerals = find_numerals(sentence)
    stated = {value for _, _, fields in dates for value in fields.values()}
    for numeral in numerals:
        stated.update(numeral.values, _parts(numeral))
    inside = {token for numeral in numerals for token in range(numeral.start, numeral.end)}
    stated.update(_vague_amounts(sentence.words))
    stated.update(*(implied_values(word) for token, word in enumerate(sentence.words) if token not in inside))

    for edge, node in constants:
        parent = graph[edge.source].label
        is_time = parent == "date-entity" and edge.role == ":time"
        if parent == "name" or edge.role in _NOT_VALUES or not (is_time or value_of(node.label) is not None):
            continue
        is_one_unit = node.label == "1" and parent.endswith("-quantity")
        if not is_one_unit and not any(_agrees(node.label, value) for value in stated):
            yield Breach("changed-number", f"{edge.role} {node.label} is not the value of any words", node.id)

    dated = {
        token
        for start, end, fields in dates
        if all(any(_agrees(label, value) for label in labels) for value in fields.values())
        for token in range(start, end)
    }
    spelt = {part for node in graph.nodes if value_of(node.label) is None for part in _spelt_parts(node)}
    for numeral in numerals:
        words = [plain(word) for word in sentence.words[numeral.start : numeral.end] if word[0].isalnum()]
        parts = _parts(numeral)
        is_kept = (
            any(map(numeral.admits, labels))
            or numeral.start in dated
            or all(spelt.issuperset(re.findall(r"[^\W_]+", word)) for word in words)
            or (parts and all(any(same_value(label, part) for label in labels) for part in parts))
        )
        if numeral.required and not is_kept:
            text = _text(sentence, numeral.start, numeral.end)
            yield Breach("dropped-number", f"The number “{text}” is not in the graph", None, numeral.start)


def _vague_amounts(words: Sequence[str]) -> Iterator[str]:
    """*Hundreds of thousands* is a multiple of 100000."""
    for first, link, second in zip(words, words[1:], words[2:], strict=False):
        if link == "of" and (amount := read_number([first.removesuffix("s"), second.removesuffix("s")])):
            yield amount


def _agrees(label: str, value: str) -> bool:
    return same_value(label, value) or same_time(label, value)


def _parts(numeral: Numeral) -> list[str]:
    """The numbers of ``120/80`` or ``3:1``, which a graph may give one by one."""
    parts = re.split(r"[/:]", unquote(numeral.values[0]))
    return parts if len(parts) > 1 else []


def _spelt_parts(node: Node) -> list[str]:
    text = unquote(node.label).lower() if node.constant else re.sub(r"-\d\d$", "", node.label.lower())
    return [*re.findall(r"[^\W_]+", text), *re.findall(r"\d+", text)]


def _dates(sentence: Sentence) -> Iterator[tuple[int, int, dict[str, str]]]:
    """Every reading of some words as a date or a time. A day and a month in digits may stand either way round."""
    words = sentence.words
    yield from ((time.start, time.end, {":time": time.value}) for time in find_clock_times(sentence))
    starts = {numeral.start for numeral in find_numerals(sentence)}
    for start, word in enumerate(words):
        if start in starts or _may_begin_date(word):
            for end in range(start + 1, min(start + _LONGEST_DATE, len(words)) + 1):
                if fields := read_date(words[start:end]):
                    yield start, end, fields


def _may_begin_date(word: str) -> bool:
    return len(word) > 1 and read_date([word]) is not None


def _negations(record: Record, sentence: Sentence) -> Iterator[Breach]:
    graph, words = record.graph, [plain(word) for word in sentence.words]
    negated = negated_nodes(graph)
    plainly = Counter(e.source for e in graph.edges if (e.role, unquote(graph[e.target].label)) == (":polarity", "-"))
    for node_id in (node_id for node_id, count in plainly.items() if count > 1):
        yield Breach("doubled-negation", f"{graph[node_id].label} is negated twice", node_id)
    spare = list(dict.fromkeys(negated))
    used: set[int] = set()
    for token, word in enumerate(words):
        bare = _without_affix(graph, words, token, negated)
        if carrier := next((n for node in bare for n in _with_modals(graph, node.id) if n in negated), None):
            spare = [node_id for node_id in spare if node_id != carrier]
            used.update(range(token - 2 * _follows_non(words, token), token + 1))
        elif bare:
            text = _text(sentence, token - 2 * _follows_non(words, token), token + 1)
            message = f"“{text}” is negative, but {bare[0].label} has no :polarity -"
            yield Breach("dropped-negation", message, bare[0].id, token)
            used.update(range(token - 2 * _follows_non(words, token), token + 1))
        elif word == "non" and any(plain(unquote(node.label)).startswith("non") for node in graph.nodes):
            used.add(token)

    required = [token for token in negators(sentence.words) if token not in used]
    as_concepts = sum(head(node.label) in _NEGATIVE_CONCEPTS or _is_spelt_negator(node) for node in graph.nodes)
    as_concepts += sum(edge.role == ":prep-without" for edge in graph.edges)
    # A negation that is said again in the same words is one, and so may those of "no tea, no milk" be.
    distinct = list({tuple(words[token : token + 1 + (words[token] != "no")]): token for token in required}.values())
    if len(distinct) > len(spare) + as_concepts:
        token = _least_explained(record, distinct, spare)
        yield Breach("dropped-negation", f"No :polarity - stands for “{sentence.words[token]}”", None, token)
    sources = [token for token, word in enumerate(words) if token not in used and _is_source(graph, word)]
    shared = sum(word in _LINKS for word in words[sources[0] :]) if sources else 0
    if len(spare) > len(sources) + shared:
        yield Breach("added-negation", f"{graph[spare[-1]].label} is negated, but no word negates it", spare[-1])
    elif len(spare) == len(sources) == len(required) == 1:
        yield from _misplaced(record, words, required[0], spare[0])
    for escape in escaped_conjuncts(record):
        message = f"{graph[escape.conjunct].label} is in a list after “{sentence.words[escape.cue]}”, but outside it"
        yield Breach("misplaced-negation", message, escape.conjunct)


def _follows_non(words: Sequence[str], token: int) -> bool:
    return list(words[max(0, token - 2) : token]) == ["non", "-"]


def _without_affix(graph: Graph, words: Sequence[str], token: int, negated: Sequence[str]) -> list[Node]:
    """The concepts that are a word without its negative affix, and that no other word accounts for."""
    word = f"non{words[token]}" if _follows_non(words, token) else words[token]
    if affix_root(word) is None:
        return []
    bare = [node for node in graph.nodes if not node.constant and drops_affix(node.label, word)]
    if any(n in negated for node in bare for n in _with_modals(graph, node.id)):
        return bare
    others = [other for n, other in enumerate(words) if n != token and affix_root(other) is None]
    return [node for node in bare if not any(head(node.label) in roots(other) for other in others)]


def _with_modals(graph: Graph, node_id: str) -> list[str]:
    """A node, and those that may carry its affix's negation: *unbreakable* negates ``possible-01``."""
    near = (other for other in graph.neighbours(node_id) if graph[other].label in CARRIERS)
    return [node_id, *near]


def _is_spelt_negator(node: Node) -> bool:
    return node.constant and bool(negators([*unquote(node.label).split(), "word"]))


def _is_source(graph: Graph, word: str) -> bool:
    """An affix that stays in its concept negates nothing more."""
    if affix_root(word) is not None and any(head(node.label) in lemmas(word) for node in graph.nodes):
        return False
    return may_negate(word) or "deny" in lemmas(word)


def _least_explained(record: Record, cues: Sequence[int], negated: Sequence[str]) -> int:
    """The negative word that is furthest from the words of any negated node."""
    places = [token for token, nodes in enumerate(nodes_of_words(record)) if not nodes.isdisjoint(negated)]
    return max(cues, key=lambda cue: min((abs(cue - place) for place in places), default=0))


def _misplaced(record: Record, words: Sequence[str], cue: int, node_id: str) -> Iterator[Breach]:
    places = [token for token, nodes in enumerate(nodes_of_words(record)) if node_id in nodes]
    if places and not any(is_in_reach(words, cue, place) for place in places):
        message = f"{record.graph[node_id].label} is negated, but “{words[cue]}” is in another clause"
        yield Breach("misplaced-negation", message, node_id)


def _rare_words(graph: Graph, sentence: Sentence) -> Iterator[Breach]:
    """A common word may well have a concept of another spelling, as *but* has ``contrast-01``."""
    numbers = {token for numeral in find_numerals(sentence) for token in range(numeral.start, numeral.end)}
    for token, word in enumerate(map(plain, sentence.words)):
        is_name = token > 0 and not sentence.words[token].islower()
        if is_name or token in numbers or not is_content(word) or is_common(word):
            continue
        is_value = implied_values(word) or read_date([word]) or (affix_root(word) and negated_nodes(graph))
        if not is_value and not any(is_made_from(n.label, word) or is_respelling(n.label, word) for n in graph.nodes):
            yield Breach("changed-word", f"No concept is made from “{sentence.words[token]}”", None, token)
