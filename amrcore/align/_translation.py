"""Unsupervised word-to-node links: IBM model 1, trained by EM in both directions at once.

One model generates each node from a word or from nothing, and the other each word from a node or from nothing.
They share one table of expected link counts: the geometric mean of their posteriors. Pairs that are spelt alike
have a prior count, which also serves for pairs that training never saw.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from amrcore.align._draft import Draft, stem_of
from amrcore.align._spelling import is_content_word, shared_prefix
from amrcore.english import lemmas
from amrcore.model_folder import read_json, write_json

_FILE = "links.json.gz"
_SPELLING_PRIOR = 1.0
_PREFIX = 4
_NULL_WEIGHT = 0.01
_SMOOTHING = 1.0
_SMALLEST_COUNT = 0.3
_SMALLEST_SHARE = 0.01
_LABEL_WEIGHT = 3.0


def spelt_alike(stem: str, word: str) -> bool:
    """Tell whether a word is a form of a stem, or begins with the same four letters."""
    return stem == word or shared_prefix(stem, word) >= _PREFIX or stem in lemmas(word)


def symbol(draft: Draft, node: str) -> str | None:
    """What the table calls a node. Wiki titles are not words of the sentence, and take no part."""
    if node not in draft.constants:
        return draft.label[node]
    return None if draft.incoming[node][0][0] == ":wiki" else f'"{draft.stem[node]}"'


@dataclass(frozen=True)
class LinkTable:
    """How often each symbol and each word was seen, and how often EM expects that they were linked."""

    links: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    symbols: Mapping[str, float] = field(default_factory=dict)
    words: Mapping[str, float] = field(default_factory=dict)

    def probabilities(self, name: str, word: str, prior: float = 0.0) -> tuple[float, float]:
        """Give P(symbol | word) and P(word | symbol)."""
        count = self.links.get(name, {}).get(word, 0.0) + prior
        return count / (self.words.get(word, 0) + _SMOOTHING), count / (self.symbols.get(name, 0) + _SMOOTHING)

    def likelihood(self, draft: Draft, node: str, word: str) -> float:
        """The geometric mean of the two probabilities, with the prior for like spellings."""
        name = symbol(draft, node)
        if name is None:
            return 0.0
        given_word, given_symbol = self.probabilities(name, word, _SPELLING_PRIOR * spelt_alike(draft.stem[node], word))
        return float((given_word * given_symbol) ** 0.5)

    def confidences(self, draft: Draft, node: str) -> Iterator[tuple[int, float]]:
        """Yield the tokens that training linked to a node's symbol, each with a confidence from 0 to 1."""
        name = symbol(draft, node) or ""
        if linked := self.links.get(name):
            for index, word in enumerate(draft.words):
                if word in linked:
                    given_word, given_symbol = self.probabilities(name, word)
                    yield index, min(1.0, max(given_word, given_symbol) if is_content_word(word) else given_word)

    @classmethod
    def read(cls, folder: Path) -> LinkTable:
        """Read the table of a model folder."""
        stored = read_json(folder / _FILE)
        return cls(dict(stored["links"]), dict(stored["symbols"]), dict(stored["words"]))

    def write(self, folder: Path) -> None:
        """Write the table into a model folder."""
        write_json(folder / _FILE, {"links": self.links, "symbols": self.symbols, "words": self.words})


class Bitext:
    """The training sentences as numbers: every pairing of a node with a word that it could be linked to.

    Nodes and words that a person aligned are not paired with others. Their links are counted as labels.
    """

    def __init__(self) -> None:
        self._symbol_ids: dict[str, int] = {}
        self._word_ids: dict[str, int] = {}
        self._node_symbols = array("i")
        self._token_words = array("i")
        self._pair_nodes: list[np.ndarray] = [np.empty(0, np.int32)]
        self._pair_tokens: list[np.ndarray] = [np.empty(0, np.int32)]
        self._labels: list[tuple[list[str], list[str]]] = []

    def add(self, draft: Draft) -> None:
        """Add a record that no program has aligned yet."""
        names = [name for node in draft.unaligned() if (name := symbol(draft, node))]
        words = [word for word, free in zip(draft.words, draft.free, strict=True) if free]
        nodes = np.arange(len(names), dtype=np.int32) + len(self._node_symbols)
        tokens = np.arange(len(words), dtype=np.int32) + len(self._token_words)
        self._pair_nodes.append(np.repeat(nodes, len(tokens)))
        self._pair_tokens.append(np.tile(tokens, len(nodes)))
        self._node_symbols.extend(self._symbol_ids.setdefault(name, len(self._symbol_ids)) for name in names)
        self._token_words.extend(self._word_ids.setdefault(word, len(self._word_ids)) for word in words)
        for span in draft.record.concept_spans:
            if span.by_person:
                labelled = [name for node in span.nodes if (name := symbol(draft, node))]
                self._labels.append((labelled, [draft.words[index] for index in span.tokens]))

    def estimate(self, base: LinkTable, iterations: int, after_iteration: Callable[[int], None]) -> LinkTable:
        """Run EM. The base's counts and the labels stay fixed, and the expected counts are added to them."""
        fixed = self._with_labels(base)
        names, words = list(self._symbol_ids), list(self._word_ids)
        node_symbols, token_words = np.asarray(self._node_symbols), np.asarray(self._token_words)
        symbol_counts = np.bincount(node_symbols, minlength=len(names)) + [fixed.symbols.get(n, 0) for n in names]
        word_counts = np.bincount(token_words, minlength=len(words)) + [fixed.words.get(w, 0) for w in words]

        nodes, tokens = np.concatenate(self._pair_nodes), np.concatenate(self._pair_tokens)
        width = max(len(words), 1)
        keys, cells = np.unique(node_symbols[nodes].astype(np.int64) * width + token_words[tokens], return_inverse=True)
        rows, columns = np.divmod(keys, width)
        known = self._counts_in(fixed, keys, width)
        prior = _SPELLING_PRIOR * _alike_cells(names, words, keys, width)
        symbol_totals, word_totals = symbol_counts[rows] + _SMOOTHING, word_counts[columns] + _SMOOTHING

        # Starting from the share of a pair's rarer member keeps rare words from collecting common nodes.
        together = np.bincount(cells, minlength=len(keys))
        expected = 0.1 * together * np.minimum(1, together / np.maximum(symbol_totals, word_totals))
        for iteration in range(iterations):
            counts = expected + known + prior
            posterior = _posteriors((counts / word_totals).astype(np.float32)[cells], nodes)
            posterior *= _posteriors((counts / symbol_totals).astype(np.float32)[cells], tokens)
            expected = np.bincount(cells, np.sqrt(posterior), len(keys))
            after_iteration(iteration + 1)

        links = {name: dict(linked) for name, linked in fixed.links.items()}
        counts = expected + known
        kept = counts >= np.maximum(_SMALLEST_COUNT, _SMALLEST_SHARE * np.minimum(symbol_totals, word_totals))
        for row, column, count in zip(rows[kept], columns[kept], counts[kept].tolist(), strict=True):
            links.setdefault(names[row], {})[words[column]] = round(count, 1)
        return LinkTable(
            links,
            {**fixed.symbols, **dict(zip(names, symbol_counts.tolist(), strict=True))},
            {**fixed.words, **dict(zip(words, word_counts.tolist(), strict=True))},
        )

    def _with_labels(self, base: LinkTable) -> LinkTable:
        links = {name: dict(linked) for name, linked in base.links.items()}
        symbol_counts, word_counts = dict(base.symbols), dict(base.words)
        for names, words in self._labels:
            for word in words:
                word_counts[word] = word_counts.get(word, 0) + _LABEL_WEIGHT
            for name in names:
                symbol_counts[name] = symbol_counts.get(name, 0) + _LABEL_WEIGHT
                linked = links.setdefault(name, {})
                for word in words:
                    linked[word] = linked.get(word, 0) + _LABEL_WEIGHT / len(words)
        return LinkTable(links, symbol_counts, word_counts)

    def _counts_in(self, table: LinkTable, keys: np.ndarray, width: int) -> np.ndarray:
        found = {
            self._symbol_ids[name] * width + self._word_ids[word]: count
            for name in self._symbol_ids
            for word, count in table.links.get(name, {}).items()
            if word in self._word_ids
        }
        counts = np.zeros(len(keys))
        cells = np.flatnonzero(np.isin(keys, list(found)))
        counts[cells] = [found[key] for key in keys[cells].tolist()]
        return counts


def _posteriors(weights: np.ndarray, generated: np.ndarray) -> np.ndarray:
    """The E step: share each generated item among its possible sources and the null source."""
    totals = np.bincount(generated, weights) + _NULL_WEIGHT
    return weights / totals.astype(np.float32)[generated]


def _alike_cells(names: Sequence[str], words: Sequence[str], keys: np.ndarray, width: int) -> np.ndarray:
    """`spelt_alike` for every cell, through an index and not pair by pair."""
    by_form: dict[str, set[int]] = {}
    by_prefix: dict[str, set[int]] = {}
    for column, word in enumerate(words):
        for form in (word, *lemmas(word)):
            by_form.setdefault(form, set()).add(column)
        if len(word) >= _PREFIX:
            by_prefix.setdefault(word[:_PREFIX], set()).add(column)
    alike = [
        row * width + column
        for row, stem in enumerate(stem_of(name, constant=False) for name in names)
        for column in by_form.get(stem, set()) | by_prefix.get(stem[:_PREFIX], set())
    ]
    return np.isin(keys, alike)
