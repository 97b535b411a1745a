"""A sentence as the models see it: the front end's tags, lemmas and tree, hashed to integers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from amrcore.english import lemmatize, parse_dependencies, tag
from amrcore.sentence import Sentence
from amrcore.word_graph import Word
from parsing._common.words import plain_word

# The columns of a sentence's table. MARKED is the subcategorisation of the word's head, with this word marked.
TOKEN, LEMMA, TAG, TAG_OR_PREPOSITION, RELATION, HEAD, DEPTH, SUBCAT, SUBCAT_POS, MARKED, MARKED_POS = range(11)


@dataclass(frozen=True)
class Analysis:
    """The words, and a row of ``table`` for each."""

    words: tuple[Word, ...]
    table: NDArray[np.int64]

    def singleton_features(self) -> NDArray[np.int64]:
        """Section 3.1: the word, its lemma and its tag."""
        return _with_bias(self.table[:, TOKEN], self.table[:, LEMMA], self.table[:, TAG])

    def top_features(self) -> NDArray[np.int64]:
        """Section 3.3: the tag, the index, the two together, and the depth in the tree."""
        tags, indexes = self.table[:, TAG], np.arange(len(self.table))
        return _with_bias(tags, indexes, tags * 1009 + indexes, self.table[:, DEPTH])


def analyse(sentence: Sentence) -> Analysis:
    """Run the front end."""
    forms = [plain_word(word) for word in sentence.words]
    tags = tag(forms)
    tree = parse_dependencies(forms, tags)
    lemmas = [form if pos.startswith("NNP") else lemmatize(form, pos) for form, pos in zip(forms, tags, strict=True)]
    heads = [-1 if arc.head is None else arc.head for arc in tree]
    table = np.zeros((len(forms), MARKED_POS + 1), dtype=np.int64)
    for token, (form, lemma, pos, arc) in enumerate(zip(forms, lemmas, tags, tree, strict=True)):
        texts = (form, lemma.lower(), pos, form.lower() if pos == "IN" else pos, arc.relation)
        table[token, :SUBCAT] = (*map(_hash, texts), heads[token], _depth(token, heads))
    children: list[list[int]] = [[] for _ in range(len(forms) + 1)]
    for child, head in enumerate(heads):
        children[head].append(child)
    for head, own in enumerate(children[:-1]):
        plain = [f"{'<' if child < head else '>'}{tree[child].relation}" for child in own]
        tagged = [f"{label}/{tags[child]}" for label, child in zip(plain, own, strict=True)]
        for labels, whole, marked in ((plain, SUBCAT, MARKED), (tagged, SUBCAT_POS, MARKED_POS)):
            table[head, whole] = _hash(" ".join([tags[head], *labels]))
            for place, child in enumerate(own):
                table[child, marked] = table[head, whole] * 1009 + place + 1
    return Analysis(tuple(map(Word, lemmas, tags)), table)


def _depth(token: int, heads: Sequence[int]) -> int:
    depth = 0
    while (token := heads[token]) >= 0:
        depth += 1
    return depth


def _with_bias(*columns: NDArray[np.int64]) -> NDArray[np.int64]:
    values = np.stack([np.zeros_like(columns[0]), *columns], axis=1)
    return (((values * 8 + np.arange(values.shape[1])) * 0x2545F4914F6CDD1D) >> 24) & 0x7FFFFFFF


def _hash(text: str) -> int:
    return crc32(text.encode(errors="replace"))
