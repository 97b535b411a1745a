"""The words of a command, read one at a time, with errors that point at a column."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from amrcore.edit._labels import checked_role
from amrcore.edit._words import phrase_words, written_words
from amrcore.errors import InputError
from amrcore.graph import Edge, Graph, invert_role, is_inverted, unquote
from amrcore.graph_kind import GraphKind
from amrcore.language import is_unspaced
from amrcore.sentence import Sentence

_WORD = re.compile(r'@?"(?:[^"\\]|\\.)*+"|;|[^\s;"]+|"')
_NUMBERS = re.compile(r"([0-9]{1,6})(?:-([0-9]{1,6}))?")


@dataclass(frozen=True)
class Word:
    text: str
    column: int

    def error(self, message: str) -> InputError:
        return InputError(message, line=1, column=self.column)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Point an error that has no place at this word."""
        try:
            yield
        except InputError as error:
            raise (error if error.column else self.error(error.message)) from None


def split_commands(text: str) -> list[list[Word]]:
    commands: list[list[Word]] = [[]]
    for found in _WORD.finditer(text):
        word = Word(found[0], found.start() + 1)
        if word.text == '"':
            raise word.error('Unclosed string: end it with "')
        if word.text == ";":
            commands.append([])
        else:
            commands[-1].append(word)
    return [words for words in commands if words]


class Reader:
    """One command. Its ``@`` words are taken out first, and become ``tokens``."""

    def __init__(self, words: Sequence[Word], sentence: Sentence | None, graph: Graph | None) -> None:
        self._graph = graph
        self._end = Word("", words[-1].column + len(words[-1].text))
        self.anchors = [word for word in words if word.text.startswith("@")]
        self.words = [word for word in words if word not in self.anchors]
        self.tokens = [token for word in self.anchors for token in _tokens_at(word, sentence)]

    @property
    def next(self) -> Word:
        return self.words[0] if self.words else self._end

    def take(self, expected: str) -> Word:
        if not self.words:
            raise self._end.error(f"The command ends too early: {expected} must follow")
        return self.words.pop(0)

    def skip(self, *fillers: str) -> None:
        if self.next.text in fillers:
            del self.words[0]

    def rest(self) -> list[Word]:
        words, self.words = self.words, []
        return words

    def end(self) -> None:
        if self.words:
            raise self.next.error(f"The command is complete before {self.next.text}: put ; between two commands")

    def is_variable(self, text: str) -> bool:
        return self._graph is not None and text in self._graph and not self._graph[text].constant

    def variable(self) -> str:
        word = self.take("a variable")
        if not self.is_variable(word.text):
            raise self.unknown_variable(word)
        return word.text

    def unknown_variable(self, word: Word, advice: str = "") -> InputError:
        if self._graph is None:
            return word.error("There is no graph yet: start one with top and a concept, as in top want-01")
        concepts = {node.label: node for node in reversed(self._graph.nodes) if not node.constant}
        if close := difflib.get_close_matches(word.text, concepts, n=1, cutoff=0.7):
            advice = f": the variable of {close[0]} is {concepts[close[0]].id}"
        return word.error(f"The graph has no variable {word.text}{advice}")

    def at_role(self) -> bool:
        return self.next.text.startswith(":")

    def role(self) -> str:
        word = self.take("a role such as :ARG0")
        if not word.text.startswith(":"):
            raise word.error(f"A role such as :ARG0 must stand here, not {word.text}")
        with word.blamed():
            return checked_role(word.text, self._graph.kind if self._graph else GraphKind.AMR)

    def optional_role(self) -> str | None:
        return self.role() if self.at_role() else None

    def edge(self, parent: str, *stops: str) -> Edge:
        """The edge that the next role, and the value if one comes before any of ``stops``, name under ``parent``."""
        assert self._graph is not None
        graph, place, role = self._graph, self.next, self.role()
        found = {edge: edge.target for edge in graph.outgoing(parent) if edge.role == role}
        if is_inverted(role):
            found |= {edge: edge.source for edge in graph.incoming(parent) if edge.role == invert_role(role)}
        names = {edge: unquote(graph[end].label) if graph[end].constant else end for edge, end in found.items()}
        if not found:
            raise place.error(f"{parent} / {graph[parent].label} has no {role}")
        if self.words and not self.at_role() and self.next.text not in stops:
            value = self.take("a value")
            for edge, name in names.items():
                if unquote(value.text) in (name, graph[found[edge]].label):
                    return edge
            raise value.error(f"{parent} {role} leads to {' and '.join(names.values())}, not to {value.text}")
        if len(found) > 1:
            raise place.error(f"{parent} has {role} more than once: add {' or '.join(names.values())}")
        return next(iter(found))


def _tokens_at(word: Word, sentence: Sentence | None) -> list[int]:
    words, wanted = sentence.words if sentence else (), word.text[1:]
    if numbers := _NUMBERS.fullmatch(wanted):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        if not 1 <= first <= last <= len(words):
            raise word.error(f"The words are numbered from 1 to {len(words)}")
        return list(range(first - 1, last))
    phrase = unquote(wanted).split()
    places = find_phrase(sentence, phrase)
    if not places:
        raise word.error(f"The sentence has no word “{unquote(wanted)}”")
    if len(places) > 1:
        ranges = (f"@{place.start + 1}" + (f"-{place.stop}" if place[1:] else "") for place in places)
        raise word.error(f"“{unquote(wanted)}” comes more than once: write {' or '.join(ranges)}")
    return list(places[0])


def find_phrase(sentence: Sentence | None, phrase: Sequence[str]) -> list[range]:
    """The runs of tokens that spell some words, in any case. A joined token answers to its words too."""
    if sentence is None or not phrase:
        return []
    wanted, count = [word.casefold() for word in phrase], len(sentence.tokens)
    folded = [word.casefold() for word in sentence.words]
    written = [[word.casefold() for word in written_words(sentence, index)] for index in range(count)]
    # In a script without spaces, a word may have a token for each character.
    longest = sum(len(word) if is_unspaced(word) else 1 for word in wanted)
    runs = ((start, end) for start in range(count) for end in range(start + 1, min(start + longest, count) + 1))
    return [
        range(start, end)
        for start, end in runs
        if wanted in (folded[start:end], [word for words in written[start:end] for word in words])
        or (longest > len(wanted) and phrase_words(sentence, range(start, end)) == list(phrase))
    ]
