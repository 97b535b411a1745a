"""Concept identification (Flanigan 2018, section 4.3): segment the sentence, and give each span a fragment.

The score of a labelling factors into that of the segmentation and that of each fragment given its span,
so the semi-Markov search runs over the first, and a fragment is then built a piece at a time.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from amrcore.sentence import Sentence
from parsing.neural._candidates import Candidates, Floats, candidate_features, find_candidates
from parsing.neural._inputs import BEGIN, INSIDE, OUTSIDE
from parsing.neural._lexicon import UNKNOWN_ID, Lexicon, lemma_key
from parsing.neural._pieces import MAX_PIECES, STOP, Mention, Piece, Span
from parsing.neural._rules.faithfulness import SpanFacts, neglected_ranges
from parsing.neural._rules.spans import Range, carve, fit_numbers
from parsing.neural._rules.stand_ins import stand_ins
from parsing.neural._runtime import Runtime, softmax
from parsing.neural._sources import Phrase

_LONGEST_SPAN = 14
# A doubtful span is worth keeping: even a wrong concept earns its edges.
_SPAN_BONUS = 1.0
_JOINED_BONUS = 6.0
_TINY = 1e-12
_RULE_PROBABILITY = 0.7
_MOST_REPAIRS = 3


@dataclass(frozen=True)
class _Options:
    """A phrase's candidates as vectors, and the (from, to) of those that give their probability to another."""

    found: Candidates
    vectors: Floats
    moves: dict[int, int]


def segment(tags: Floats, favoured: Collection[tuple[int, int]] = ()) -> list[tuple[int, int]]:
    """Find the best spans, given each word's log-probabilities of its three tags. Corrections favour some.

    >>> segment(np.log([[0.9, 0.05, 0.05], [0.1, 0.8, 0.1], [0.1, 0.2, 0.7], [0.1, 0.8, 0.1]]))
    [(1, 3), (3, 4)]
    """
    outside, begin = tags[:, OUTSIDE].tolist(), tags[:, BEGIN].tolist()
    inside_before = [0.0, *np.cumsum(tags[:, INSIDE], dtype=np.float64).tolist()]
    best: list[tuple[float, int]] = [(0.0, -1)]
    for end in range(1, len(tags) + 1):
        spans = []
        for start in range(max(0, end - _LONGEST_SPAN), end):
            own = begin[start] + inside_before[end] - inside_before[start + 1]
            spans.append((best[start][0] + own + (_JOINED_BONUS if (start, end) in favoured else _SPAN_BONUS), start))
        best.append(max((best[-1][0] + outside[end - 1], -1), *spans))
    found, end = [], len(tags)
    while end:
        start = best[end][1]
        if start >= 0:
            found.append((start, end))
        end = start if start >= 0 else end - 1
    return found[::-1]


def span_vectors(words: Floats, spans: list[tuple[int, int]]) -> Floats:
    """A span is its first word and the mean of its words. ``words`` begins with the sentence's own vector."""
    means = [words[start + 1] if end == start + 1 else words[start + 1 : end + 1].mean(axis=0) for start, end in spans]
    return np.hstack([words[[start + 1 for start, _ in spans]], np.array(means)])


class ConceptIdentifier:
    """The first stage."""

    def __init__(self, runtime: Runtime, lexicon: Lexicon) -> None:
        self._runtime = runtime
        self._lexicon = lexicon
        self._closed = lexicon.vocabulary[: lexicon.closed_count]
        self._closed_vectors = self.embed(self._closed)
        self._options = lru_cache(maxsize=4000)(self._find_options)

    def embed(self, pieces: list[Piece]) -> Floats:
        """The vectors of pieces."""
        ids = [self._lexicon.ids.get(piece, UNKNOWN_ID) for piece in pieces]
        return self._runtime.embed(np.array(ids, np.int64), np.array([piece.kind for piece in pieces], np.int64))

    def tags(self, words: Floats) -> Floats:
        """Each word's probabilities of being outside, at the beginning of, and inside a span."""
        return softmax(self._runtime.tag_scores(words[1:]))

    def identify(self, sentence: Sentence, words: Floats) -> list[Mention]:
        """Give the sentence's pieces in order. There is at least one."""
        tags = self.tags(words)
        likeliest = int(tags[:, OUTSIDE].argmin())
        spans = segment(np.log(tags + _TINY), self._joined_spans(sentence))
        spans = fit_numbers(sentence, spans) or [(likeliest, likeliest + 1)]
        mentions = self._fragments(sentence, words, spans, tags)
        for _ in range(_MOST_REPAIRS):
            neglected = [own for own in neglected_ranges(sentence, mentions, self._lexicon) if own not in spans]
            if not neglected:
                break
            spans = carve(sentence.words, spans, neglected)
            mentions = self._fragments(sentence, words, spans, tags)
        return mentions

    def _fragments(self, sentence: Sentence, words: Floats, spans: list[Range], tags: Floats) -> list[Mention]:
        """Give each span the likeliest pieces that its facts allow, and then those that they require."""
        phrases = Phrase.of_spans(sentence, spans)
        options = [self._options(phrase) for phrase in phrases]
        facts = [
            SpanFacts(sentence, start, phrase, own.found, self._lexicon)
            for (start, _), phrase, own in zip(spans, phrases, options, strict=True)
        ]
        states = self._runtime.span_states(span_vectors(words, spans))
        history = np.zeros((len(spans), self._closed_vectors.shape[1]), np.float32)
        fragments: list[list[tuple[Piece, float]]] = [[] for _ in spans]
        growing = list(range(len(spans)))
        for slot in range(MAX_PIECES):
            queries = self._runtime.queries(states[growing], history[growing], slot)
            closed_scores = queries[:, : history.shape[1]] @ self._closed_vectors.T
            for place, query, scores in zip(growing, queries, closed_scores, strict=True):
                probabilities = self._probabilities(options[place], query, scores, may_stop=slot > 0)
                before = [piece for piece, _ in fragments[place]]
                piece, probability = self._choose(options[place], probabilities, facts[place], before)
                if piece != STOP:
                    fragments[place].append((piece, probability))
            if not (growing := [place for place in growing if len(fragments[place]) > slot]):
                break
            history[growing] += self.embed([fragments[place][slot][0] for place in growing])
        mentions = []
        for place, ((start, end), fragment) in enumerate(zip(spans, fragments, strict=True)):
            evokes = 1 - float(tags[start, OUTSIDE])
            chosen = [(piece, min(1.0, evokes * probability)) for piece, probability in fragment]
            chosen += [(piece, _RULE_PROBABILITY) for piece in facts[place].missing([piece for piece, _ in chosen])]
            mentions += [
                Mention(piece, start, end, place + 1, min(slot, MAX_PIECES - 1), probability)
                for slot, (piece, probability) in enumerate(chosen)
            ]
        return mentions

    def next_pieces(
        self, sentence: Sentence, words: Floats, start: int, end: int, before: list[Piece]
    ) -> list[tuple[Piece, float]]:
        """Give each piece's probability of following ``before`` in the fragment of the tokens ``start:end``."""
        options = self._options(Phrase.at(sentence, start, end))
        states = self._runtime.span_states(span_vectors(words, [(start, end)]))
        probabilities = self._following(options, states, before, may_stop=False)
        return list(zip((*self._closed, *options.found.pieces), probabilities.tolist(), strict=True))[1:]

    def piece_probabilities(self, sentence: Sentence, words: Floats, span: Span) -> list[float]:
        """Give the probability of each of a span's pieces after those before it, and last that of stopping."""
        options = self._options(Phrase.at(sentence, span.start, span.end))
        states = self._runtime.span_states(span_vectors(words, [(span.start, span.end)]))
        found = []
        for slot, piece in enumerate((*span.pieces, STOP)):
            probabilities = self._following(options, states, span.pieces[:slot], may_stop=slot > 0)
            own = [len(self._closed) + n for n, other in enumerate(options.found.folded) if other == piece.folded()]
            if 0 <= (closed := self._lexicon.ids.get(piece, UNKNOWN_ID) - 1) < len(self._closed):
                own.append(closed)
            found.append(min(1.0, float(probabilities[own].sum())))
        return found

    def _following(self, options: _Options, states: Floats, before: Sequence[Piece], *, may_stop: bool) -> Floats:
        history = self.embed(list(before)).sum(axis=0, keepdims=True)
        (query,) = self._runtime.queries(states, history, min(len(before), MAX_PIECES - 1))
        closed_scores = self._closed_vectors @ query[: history.shape[1]]
        return self._probabilities(options, query, closed_scores, may_stop=may_stop)

    def _joined_spans(self, sentence: Sentence) -> set[tuple[int, int]]:
        keys = [lemma_key([word]) for word in sentence.words] if self._lexicon.joined else []
        spans = ((start, end) for end in range(len(keys) + 1) for start in range(max(0, end - _LONGEST_SPAN), end - 1))
        return {(start, end) for start, end in spans if " ".join(keys[start:end]) in self._lexicon.joined}

    def _choose(
        self, options: _Options, probabilities: Floats, facts: SpanFacts, before: list[Piece]
    ) -> tuple[Piece, float]:
        """The likeliest piece that is allowed. Its probability is not raised by the others' being barred."""
        for _ in probabilities:
            best = int(probabilities.argmax())
            piece = self._closed[best] if best < len(self._closed) else options.found.pieces[best - len(self._closed)]
            if piece == STOP:
                if before:
                    break
            elif facts.allows(piece, before):
                return piece, float(probabilities[best])
            probabilities[best] = -1
        return STOP, 1.0

    def _probabilities(self, options: _Options, query: Floats, closed_scores: Floats, *, may_stop: bool) -> Floats:
        """Over the closed class, which begins with `STOP`, and then the phrase's own candidates."""
        scores = np.concatenate([closed_scores, options.vectors @ query])
        if not may_stop:
            scores[0] = -np.inf
        probabilities = softmax(scores)
        for source, target in options.moves.items():
            probabilities[target] += probabilities[source]
            probabilities[source] = 0
        return probabilities

    def _find_options(self, phrase: Phrase) -> _Options:
        found = find_candidates(phrase, self._lexicon)
        features = candidate_features(found.rule_features, found.counts, found.totals)
        moves = stand_ins(found, self._closed)
        for own, piece_id in enumerate(found.ids.tolist(), len(self._closed)):
            if UNKNOWN_ID < piece_id <= len(self._closed):
                moves[piece_id - 1] = moves.get(own, own)
        vectors = np.hstack([self._runtime.embed(found.ids, found.kinds), features])
        return _Options(found, vectors, moves)
