"""A model's memory of phrases: the exemplars that it holds, and the lessons that it is given."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from parsing.neural._inputs import SubwordReader
from parsing.neural._lexicon import Lexicon, lemma_key
from parsing.neural._memory.ambiguity import ambiguous_lemmas
from parsing.neural._memory.contexts import ContextEncoder
from parsing.neural._memory.lessons import Key, Lesson, Node
from parsing.neural._memory.readings import Exemplars, Familiarity, Recollection, exemplars_of, phrases_in, recollect
from parsing.neural._pieces import Mention


class Memory:
    """``graph`` gives the encoder's file, and ``context`` encodes a sentence's words."""

    def __init__(
        self, graph: Callable[[], bytes], layer_count: int, reader: SubwordReader, lexicon: Lexicon, held: Exemplars
    ) -> None:
        self.exemplars = held
        self.context = lru_cache(maxsize=1)(ContextEncoder(graph, layer_count, reader).encode)
        self._reader = reader
        self._lexicon = lexicon

    def recollect(
        self, words: tuple[str, ...], mentions: Sequence[Mention], lessons: Mapping[str, Lesson]
    ) -> list[Recollection]:
        """The readings that overrule the network's mentions."""
        keys: set[Key] = set(self.exemplars).union(*(lesson.changed_keys for lesson in lessons.values()))
        present = {key for _, _, key in phrases_in(words, keys)}
        if not present:
            return []
        found = exemplars_of(present, lessons)
        exemplars = {key: [*found.get(key, ()), *self.exemplars.get(key, ())] for key in present}
        nodes = [Node(mention.piece, mention.start, mention.end) for mention in mentions]
        return recollect(self.context(words), nodes, exemplars, self.familiarity)

    def familiarity(self, words: Sequence[str]) -> Familiarity:
        """What the encoder and the lexicon know of a phrase."""
        is_novel = any(self._reader.is_split(lemma_key([word])) and self._lexicon.is_unseen(word) for word in words)
        row = self._lexicon.tables["lemmas"].get(lemma_key(words), ())
        is_ambiguous = lemma_key(words) in ambiguous_lemmas()
        return Familiarity(is_novel, is_ambiguous, frozenset(piece.folded() for piece in row))
