"""A graph as the encoder reads it.

There are no variables, senses or ``:wiki`` links. A role is one symbol, which also says whether it opens a bracket,
and so is a run of closing brackets. A re-entrancy repeats its node's concept or name. Both mentions have a feature,
a vector that is added to their symbols', so it costs no length. Shown as text::

    want :ARG0 boy#1 :ARG1( go :ARG0 boy*1 :destination( city :name <0> )2 :time today
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from amrcore.graph import Graph, strip_sense, unquote
from amrcore.layout import Branch, layout
from generation._common.literals import MONTHS, NUMBER, number_spellings, ordinal_spelling
from generation.neural._vocabulary import END, PLACEHOLDERS, Vocabulary, whole_words
from generation.neural._wording import says

FULL_STOP = "<full stop>"
FEATURES = ("", "(", "#1", "#2", "#3", "#4", "*1", "*2", "*3", "*4")
_PLAIN, _OPENS, _SHARED, _REPEATED, _INDEXES = 0, 1, 2, 6, 4

_OTHER_ROLE, _MOST_CLOSED = ":", 4
_FIXED_MARKS = {
    "<past>": "was",
    "<present>": "is",
    "<future>": "will",
    FULL_STOP: ".",
    _OTHER_ROLE: ":",
    **{f"){count}": ")" for count in range(1, _MOST_CLOSED + 1)},
}
_LEAST_USES = 10
_ABSTRACT = re.compile(r".+-(9\d|entity|quantity)|amr-.+|multi-sentence")
_LATE_OPERAND = re.compile(r"^(:op|:snt)([4-9]|\d\d+)$")
_OPERAND = re.compile(r":op\d{1,9}", re.ASCII)
_LONGEST_LITERAL, _LONGEST_CONCEPT = 3, 10


@dataclass
class Source:
    """``copied`` is what each placeholder stands for, and ``spellings`` are the symbols that say each node."""

    ids: list[int] = field(default_factory=list)
    features: list[int] = field(default_factory=list)
    copied: list[str] = field(default_factory=list)
    spellings: dict[str, tuple[int, ...]] = field(default_factory=dict)

    def extend(self, ids: Sequence[int], feature: int = _PLAIN) -> None:
        self.ids += ids
        self.features += [feature] * len(ids)


def choose_marks(graphs: Iterable[Graph]) -> dict[str, str]:
    """The marks for a new model, each with words that are like it: controls, and common roles and abstract concepts."""
    uses: Counter[str] = Counter()
    for graph in graphs:
        uses.update(_role(f"{edge.role}-of" if edge.inverted else edge.role) for edge in graph.edges)
        uses.update(node.label for node in graph.nodes if not node.constant and _ABSTRACT.fullmatch(node.label))
    return {mark: _words(mark) for mark in sorted(uses) if uses[mark] >= _LEAST_USES} | _FIXED_MARKS


def linearise(
    graph: Graph,
    vocabulary: Vocabulary,
    *,
    tense: str | None = None,
    full_stop: bool = False,
    sentence: str | None = None,
    synonyms: Mapping[str, str] | None = None,
) -> Source:
    """``synonyms`` are shown in place of some nodes' concepts.

    In training they are the taught words that the ``sentence`` has, and only what it has gets a placeholder.
    """
    if sentence is not None:
        synonyms = {node: words for node, words in vocabulary.taught(graph).items() if says(sentence, words)}
    writer = _Writer(graph, vocabulary, sentence, synonyms or {})
    controls = [*([f"<{tense}>"] if tense else []), *([FULL_STOP] if full_stop else [])]
    writer.source.extend([vocabulary.marks[control] for control in controls])
    writer.write(graph.top, "")
    writer.source.extend([END])
    return writer.source


def is_name_part(graph: Graph, branch: Branch) -> bool:
    is_operand = _OPERAND.fullmatch(branch.role) is not None
    return is_operand and graph[branch.parent].label == "name" and graph[branch.child].constant


def _role(role: str) -> str:
    return _LATE_OPERAND.sub(r"\g<1>4", role)


def _from_one(branches: Sequence[Branch]) -> list[str]:
    """The branches' roles. The rest of a divided list is numbered afresh, as every list in training is."""
    roles = [branch.role for branch in branches]
    if not roles or not all(_LATE_OPERAND.match(role) for role in roles):
        return roles
    return [f"{role.rstrip('0123456789')}{number}" for number, role in enumerate(roles, 1)]


def _words(label: str) -> str:
    return " ".join(strip_sense(label).removeprefix(":").replace("-", " ").split()) or label


class _Writer:
    def __init__(self, graph: Graph, vocabulary: Vocabulary, sentence: str | None, synonyms: Mapping[str, str]) -> None:
        self._synonyms = synonyms
        self.source = Source()
        self._graph = graph
        self._vocabulary = vocabulary
        self._sentence = sentence
        self._unclosed = 0
        self._names: dict[str, str] = {}
        self._branches: dict[str, list[Branch]] = {}
        for node, branches in layout(graph).items():
            parts = sorted((b for b in branches if is_name_part(graph, b)), key=lambda b: int(b.role[3:]))
            if name := " ".join(word for part in parts for word in unquote(graph[part.child].label).split()):
                self._names[node] = name
            self._branches[node] = [
                b for b in branches if b not in parts and not (b.role == ":wiki" and graph[b.child].constant)
            ]
        again = dict.fromkeys(b.child for branches in self._branches.values() for b in branches if not b.declares)
        self._indexes: Mapping[str, int] = {node: number % _INDEXES for number, node in enumerate(again)}

    def write(self, node: str, role: str, parent: str = "") -> None:
        ids = self.source.spellings[node] = self._symbols(node, role, parent)
        self.source.extend(ids, _SHARED + self._indexes[node] if node in self._indexes else _PLAIN)
        for branch, written in zip(self._branches[node], _from_one(self._branches[node]), strict=True):
            opens = branch.declares and bool(self._branches[branch.child])
            self._write_role(written, opens)
            if branch.declares:
                self.write(branch.child, branch.role, self._graph[node].label)
                self._unclosed += opens
            else:
                named = (b.child for b in self._branches[branch.child] if b.role == ":name" and b.child in self._names)
                mention = self._symbols(next(named, branch.child), branch.role, "")
                self.source.extend(mention, _REPEATED + self._indexes[branch.child])

    def _write_role(self, role: str, opens: bool) -> None:
        marks = self._vocabulary.marks
        while self._unclosed:
            count = min(self._unclosed, _MOST_CLOSED)
            self.source.extend([marks[f"){count}"]])
            self._unclosed -= count
        mark = marks.get(_role(role))
        spelt = [marks[_OTHER_ROLE], *self._vocabulary.encode(f" {_words(role)}")[:_LONGEST_CONCEPT]]
        self.source.extend(spelt if mark is None else [mark], _OPENS if opens else _PLAIN)

    def _symbols(self, node: str, role: str, parent: str) -> tuple[int, ...]:
        label = self._graph[node].label
        if node in self._names:
            # A country is often said by its adjective, so the network must see which it is.
            is_country = any(self._graph[edge.source].label == "country" for edge in self._graph.incoming(node))
            return self._text(self._names[node], _LONGEST_CONCEPT if is_country else _LONGEST_LITERAL)
        if self._graph[node].constant:
            is_keyword = role in (":mode", ":polarity", ":polite")
            return self._text(_constant(label, role, parent), _LONGEST_CONCEPT if is_keyword else _LONGEST_LITERAL)
        if node in self._synonyms:
            return self._text(self._synonyms[node], _LONGEST_CONCEPT)
        if _ABSTRACT.fullmatch(label) and label in self._vocabulary.marks:
            return (self._vocabulary.marks[label],)
        return self._text("I" if label == "i" else _words(label), _LONGEST_CONCEPT)

    def _text(self, text: str, longest: int) -> tuple[int, ...]:
        """Text that T5 cannot spell, or only at length, gets a placeholder."""
        ids, copied = self._vocabulary.spelling(text), self.source.copied
        if not text or (ids is not None and len(ids) <= longest):
            return tuple(ids or ())
        is_said = self._sentence is None or re.search(whole_words([text]), self._sentence)
        if is_said and text not in copied and len(copied) < PLACEHOLDERS:
            copied.append(text)
        if text in copied:
            return (self._vocabulary.first_placeholder + copied.index(text),)
        return tuple(self._vocabulary.encode(f" {text}"))


def _constant(label: str, role: str, parent: str) -> str:
    """A constant as English most often writes it, so that the network need only copy."""
    text = " ".join(unquote(label).split())
    if (role, text) == (":polarity", "-"):
        return "not"
    if not NUMBER.fullmatch(text):
        return text
    if role == ":month" and text.isdecimal() and len(text) < 3 and 1 <= int(text) <= len(MONTHS):
        return MONTHS[int(text) - 1]
    if (parent, role) == ("ordinal-entity", ":value"):
        return ordinal_spelling(text)
    return number_spellings(text, counts=role == ":quant")[-1]
