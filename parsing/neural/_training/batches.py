"""Examples as tensors, with the noise that keeps the network from leaning on what it will not always have."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from parsing.neural._analysis import Analysis
from parsing.neural._candidates import Candidates, candidate_features, find_candidates
from parsing.neural._inputs import BEGIN, INSIDE, OUTSIDE, SubwordReader, Subwords, distance_buckets
from parsing.neural._lexicon import UNKNOWN_ID, Lexicon
from parsing.neural._pieces import MAX_PIECES, STOP, Piece, Span
from parsing.neural._sources import Phrase, Source
from parsing.neural._training.examples import Example
from parsing.neural._training.network import Words

IGNORED = -100

_LOWER_CASED = 0.12
_MASKED_SUBWORDS = 0.03
_UNSEEN_PHRASES = 0.08
_HIDDEN_PIECES = 0.1
_FALLBACKS = {"name": Source.NAME, "date-entity": Source.DATE}


@dataclass(frozen=True)
class Choices:
    """A row for each choice of a next piece, and an entry for each of the rows' candidates."""

    most_entries: int
    spans: Tensor
    slots: Tensor
    history: Tensor
    closed_gold: Tensor
    corrected: Tensor
    entry_rows: Tensor
    entry_columns: Tensor
    entry_ids: Tensor
    entry_kinds: Tensor
    entry_features: Tensor
    entry_gold: Tensor


@dataclass(frozen=True)
class Batch:
    """Padded tensors with a row for each sentence. Each sentence's node 0 is the parent of its top."""

    words: Words
    tags: Tensor
    node_first_words: Tensor
    node_pooling: Tensor
    node_ids: Tensor
    node_kinds: Tensor
    node_slots: Tensor
    node_present: Tensor
    node_is_parent: Tensor
    distances: Tensor
    arcs: Tensor
    labelled_arcs: Tensor
    corrected_words: Tensor
    choices: Choices

    def to(self, device: torch.device) -> Batch:
        """The same batch on a device."""
        return _moved(self, device)


def _moved(value: Any, device: torch.device) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{own.name: _moved(getattr(value, own.name), device) for own in fields(value)})
    return value.to(device) if isinstance(value, Tensor) else value


class Batcher:
    """Makes batches. ``leave_out`` of the spans lose their own count in the lexicon (thesis, section 4.3.1)."""

    def __init__(self, lexicon: Lexicon, reader: SubwordReader, *, leave_out: float) -> None:
        self._lexicon = lexicon
        self._reader = reader
        self._leave_out = leave_out
        self._roles = {role: number for number, role in enumerate(lexicon.roles)}
        self._candidates = lru_cache(maxsize=200_000)(partial(find_candidates, lexicon=lexicon))

    def batch(self, examples: Sequence[Example], random: np.random.Generator) -> Batch:
        """Make one batch."""
        analyses = [example.analysis for example in examples]
        words, tags = self._words(analyses, random)
        for row, example in enumerate(examples):
            spans = filter(example.withholds, example.analysis.spans)
            withheld = example.withheld.union(*(range(span.start, span.end) for span in spans))
            tags[row, [token + 1 for token in withheld]] = IGNORED
        node_count = 1 + max(sum(len(span.pieces) for span in analysis.spans) for analysis in analyses)
        first_words, ids, kinds, slots, places = np.zeros((5, len(analyses), node_count), np.int64)
        present, is_parent = np.zeros((2, len(analyses), node_count), bool)
        pooling = np.zeros((len(analyses), node_count, tags.shape[1]), np.float32)
        arcs = np.zeros((len(analyses), node_count, node_count), np.float32)
        labelled = []
        slots[:, 0], pooling[:, 0, 0], present[:, 0], is_parent[:, 0] = MAX_PIECES, 1, True, True
        ids[:, 0], kinds[:, 0] = self._lexicon.ids[STOP], STOP.kind
        for row, analysis in enumerate(analyses):
            pieces = [(n, span, *entry) for n, span in enumerate(analysis.spans, 1) for entry in enumerate(span.pieces)]
            for node, (place, span, slot, piece) in enumerate(pieces, 1):
                at = row, node
                first_words[at], places[at], slots[at] = span.start + 1, place, min(slot, MAX_PIECES - 1)
                ids[at], kinds[at] = self._lexicon.ids.get(piece, UNKNOWN_ID), piece.kind
                present[at], is_parent[at] = True, not piece.constant
                pooling[row, node, span.start + 1 : span.end + 1] = 1 / (span.end - span.start)
            for parent, child, role in analysis.arcs:
                arcs[row, parent + 1, child + 1] = 1
                labelled.append((row, parent + 1, child + 1, self._roles.get(role, IGNORED)))
            if analysis.top is not None:
                arcs[row, 0, analysis.top + 1] = 1
        ids[random.random(ids.shape) < _HIDDEN_PIECES] = UNKNOWN_ID
        return Batch(
            words=words,
            tags=torch.from_numpy(tags),
            node_first_words=torch.from_numpy(first_words),
            node_pooling=torch.from_numpy(pooling),
            node_ids=torch.from_numpy(ids),
            node_kinds=torch.from_numpy(kinds),
            node_slots=torch.from_numpy(slots),
            node_present=torch.from_numpy(present),
            node_is_parent=torch.from_numpy(is_parent),
            distances=torch.from_numpy(distance_buckets(places)),
            arcs=torch.from_numpy(arcs),
            labelled_arcs=torch.tensor(labelled, dtype=torch.int64).reshape(-1, 4),
            corrected_words=_corrected_words(examples, tags.shape[1]),
            choices=self._choices(examples, node_count, random),
        )

    def _words(self, analyses: Sequence[Analysis], random: np.random.Generator) -> tuple[Words, NDArray[np.int64]]:
        sentences = [self._subwords(analysis, random) for analysis in analyses]
        length = max(len(sentence.ids) for sentence in sentences)
        word_count = 1 + max(len(analysis.sentence.tokens) for analysis in analyses)
        ids, shapes, positions = np.zeros((3, len(analyses), length), np.int64)
        present = np.zeros((len(analyses), length), bool)
        pooling = np.zeros((len(analyses), word_count, length), np.float32)
        reversal = np.tile(np.arange(word_count), (len(analyses), 1))
        tags = np.full((len(analyses), word_count), IGNORED)
        for row, (analysis, sentence) in enumerate(zip(analyses, sentences, strict=True)):
            own = sentence.pooling
            own_words, own_length = own.shape
            at = row, slice(own_length)
            ids[at], shapes[at], positions[at], present[at] = sentence.ids, sentence.shapes, sentence.positions, True
            pooling[row, :own_words, :own_length] = own
            reversal[row, :own_words] = np.arange(own_words)[::-1]
            tags[row, 1:own_words] = OUTSIDE
            for span in analysis.spans:
                tags[row, span.start + 1], tags[row, span.start + 2 : span.end + 1] = BEGIN, INSIDE
        return Words(*map(torch.from_numpy, (ids, shapes, positions, present, pooling, reversal))), tags

    def _subwords(self, analysis: Analysis, random: np.random.Generator) -> Subwords:
        words = list(analysis.sentence.words)
        if random.random() < _LOWER_CASED:
            words = [word.lower() for word in words]
            if words[-1] == "." and all(span.end < len(words) for span in analysis.spans) and len(words) > 1:
                words.pop()
        subwords = self._reader.read(words)
        subwords.ids[(random.random(len(subwords.ids)) < _MASKED_SUBWORDS) & (subwords.owners > 0)] = (
            self._reader.mask_id
        )
        return subwords

    def _choices(self, examples: Sequence[Example], node_count: int, random: np.random.Generator) -> Choices:
        rows: list[tuple[int, int, int, bool]] = []
        histories: list[list[tuple[int, int]]] = []
        entries: list[tuple[NDArray[np.generic], ...]] = []
        for number, example in enumerate(examples):
            node = number * node_count + 1
            spans = example.analysis.spans
            phrases = Phrase.of_spans(example.analysis.sentence, (span[:2] for span in spans))
            for span, found in zip(spans, map(self._candidates, phrases), strict=True):
                counts, totals = self._visible_counts(found, span, example, random)
                visible = np.flatnonzero(found.by_rule | counts.any(axis=1))
                features = candidate_features(found.rule_features[visible], counts[visible], totals)
                shared = (np.arange(len(visible)), found.ids[visible], found.kinds[visible], features)
                history = [(self._lexicon.ids.get(piece, UNKNOWN_ID), piece.kind) for piece in span.pieces]
                for slot, piece in enumerate((*span.pieces, STOP)[:MAX_PIECES]):
                    gold = _gold_among(found, visible, piece)
                    closed = self._lexicon.ids.get(piece, UNKNOWN_ID) - 1
                    is_closed = 0 <= closed < self._lexicon.closed_count
                    if (is_closed or gold.any()) and not example.withholds(span):
                        entries.append((np.full(len(visible), len(rows)), *shared, gold))
                        rows.append((node, slot, closed if is_closed else IGNORED, span.start in example.corrections))
                        histories.append(history[:slot] + [(IGNORED, IGNORED)] * (MAX_PIECES - slot))
                node += len(span.pieces)
        nodes, slots, closed_gold, corrected = torch.tensor(rows).T
        columns = (torch.from_numpy(np.concatenate(column)) for column in zip(*entries, strict=True))
        most_entries = max(1, *(len(entry[0]) for entry in entries))
        return Choices(most_entries, nodes, slots, torch.tensor(histories), closed_gold, corrected, *columns)

    def _visible_counts(
        self, found: Candidates, span: Span, example: Example, random: np.random.Generator
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        if self._leave_out < 1 and random.random() >= self._leave_out:
            return found.counts, found.totals
        if random.random() < _UNSEEN_PHRASES:
            return np.zeros_like(found.counts), np.zeros_like(found.totals)
        own = np.array([1, 1, example.corpus is not None], np.float32)
        gold = {piece.folded() for piece in span.pieces}
        is_gold = np.array([piece in gold for piece in found.folded], np.float32)
        return np.maximum(found.counts - is_gold[:, None] * own, 0), np.maximum(found.totals - own, 0)


def _corrected_words(examples: Sequence[Example], word_count: int) -> Tensor:
    corrected = torch.zeros(len(examples), word_count)
    for row, example in enumerate(examples):
        for span in example.analysis.spans:
            if span.start in example.corrections:
                corrected[row, span.start + 1 : span.end + 1] = 1
    return corrected


def _gold_among(found: Candidates, visible: NDArray[np.int64], piece: Piece) -> NDArray[np.bool_]:
    """Mark the right candidate. A name or date that is spelt otherwise still teaches that one is here."""
    folded = piece.folded()
    gold = np.array([found.folded[number] == folded for number in visible], bool)
    if piece.attributes and not gold.any():
        return np.asarray(found.rule_features[visible, _FALLBACKS[piece.label]] > 0)
    return gold
