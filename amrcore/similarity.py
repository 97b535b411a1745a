"""Finding the sentences or graphs of a corpus that are most like a given one."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

import regex

from amrcore.abilities.prompting import Examples
from amrcore.formats import write_graph
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence

__all__ = ["TextIndex", "similar_records", "stems", "text_of"]

# Scripts without spaces count by the character.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Khmer}\p{Lao}\p{Myanmar}"
_WORD = regex.compile(rf"[{_UNSPACED}]|[^\W_{_UNSPACED}]+")
_NOTATION = regex.compile(r"(?m)^\s*#.*|\(\s*[^\s()/]+\s*/|(?<=\s):[\w-]+(?:\s+[a-z]\d*(?=[\s)]))?|(?<=\w)-\d\d+\b")
_STEM = 4


def stems(text: str) -> set[str]:
    """The first letters of each word of a sentence, or of each label of a graph in PENMAN, in any language.

    >>> sorted(stems("Owls hunted.")), sorted(stems("(h / hunt-01 :ARG0 (o / owl))"))
    (['hunt', 'owl'], ['hunt', 'owl'])
    """
    words = _WORD.findall((_NOTATION.sub(" ", text) if "/" in text else text).casefold())
    return {(word.removesuffix("s") if len(word) > 3 else word)[:_STEM] for word in words}


def text_of(item: Sentence | Graph) -> str:
    """A sentence's text, or a graph's PENMAN."""
    return item.text if isinstance(item, Sentence) else write_graph(item)


class TextIndex:
    """Ranks texts by the cosine of their `stems`, each weighted by its inverse document frequency.

    >>> list(TextIndex(["Mice hide.", "Owls sleep by day.", "Owls hunt."]).ranked("An owl hunts."))
    [2, 1, 0]

    Args:
        texts: Sentences, or graphs in PENMAN.
    """

    def __init__(self, texts: Iterable[str]) -> None:
        self._postings: dict[str, list[int]] = defaultdict(list)
        self._count = 0
        for self._count, text in enumerate(texts, 1):
            for stem in stems(text):
                self._postings[stem].append(self._count - 1)
        self._norms = [0.0] * self._count
        for stem in sorted(self._postings):
            for place in self._postings[stem]:
                self._norms[place] += self._weight(stem)

    def ranked(self, text: str) -> Iterator[int]:
        """The place of every text, the most like this one first. Of equals, the earlier comes first."""
        shared: dict[int, float] = defaultdict(float)
        for stem in sorted(stems(text) & self._postings.keys()):
            weight = self._weight(stem)
            for place in self._postings[stem]:
                shared[place] += weight
        heap = [(-weight / math.sqrt(self._norms[place]), place) for place, weight in shared.items()]
        heapq.heapify(heap)
        while heap:
            yield heapq.heappop(heap)[1]
        yield from (place for place in range(self._count) if place not in shared)

    def _weight(self, stem: str) -> float:
        return math.log(1 + self._count / len(self._postings[stem])) ** 2


def similar_records(records: Iterable[Record]) -> Examples:
    r"""Examples for a prompt, from records in memory.

    >>> from amrcore.formats import read, read_graph
    >>> find = similar_records(read("# ::snt Mice.\n(m / mouse)\n\n# ::snt Owls.\n(o / owl)"))
    >>> [record.sentence.text for record in find(read_graph("(o / owl :quant 2)"), 1)]
    ['Owls.']

    Args:
        records: Finished graphs. Those without a sentence are left out.
    """
    kept = [record for record in records if record.sentence]

    @cache
    def index(of_graphs: bool) -> TextIndex:
        return TextIndex(text_of(record.graph if of_graphs else record.require_sentence()) for record in kept)

    def find(item: Sentence | Graph, count: int) -> list[Record]:
        ranked = index(isinstance(item, Graph)).ranked(text_of(item))
        return [kept[place] for _, place in zip(range(count), ranked, strict=False)]

    return find
