"""What a span's fragment may and must hold, so that no number, negation or unseen word is changed.

The network ranks a span's pieces, and the first that these rules allow is taken.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from amrcore._facts.clock import find_clock_times
from amrcore._facts.negations import affix_root, drops_affix, keeps_affix, may_negate, negators, plain
from amrcore._facts.numerals import Numeral, find_numerals, implied_values, value_of
from amrcore._facts.spelling import head, is_content, is_made_from, is_verb, tag_at
from amrcore.english import lemmas
from amrcore.graph import strip_sense
from amrcore.sentence import Sentence
from parsing.neural._candidates import Candidates
from parsing.neural._lexicon import Lexicon
from parsing.neural._pieces import NEGATION, Mention, Piece, date_piece
from parsing.neural._rules.inventory import is_unlisted_frame, is_unlisted_type
from parsing.neural._rules.spans import Range
from parsing.neural._sources import Phrase

_ADJECTIVAL_TAGS = ("JJ", "RB", "VBN")


class SpanFacts:
    """The rules for the span that begins at token ``start``."""

    def __init__(self, sentence: Sentence, start: int, phrase: Phrase, found: Candidates, lexicon: Lexicon) -> None:
        self._sentence = sentence
        self._start = start
        self._phrase = phrase
        self._found = found
        self._lexicon = lexicon
        self._words = [plain(token) for token in phrase.tokens]

    def allows(self, piece: Piece, before: Sequence[Piece]) -> bool:
        """Tell whether a piece may follow those before it."""
        if (piece.constant or piece.attributes) and piece in before:
            return False
        if self._certain_time:
            return piece == self._certain_time
        if piece == NEGATION:
            return self._is_taught(piece) or any(self._may_negate(word, before) for word in self._words)
        if not before and not self._is_seen and not self._is_spelt(piece):
            return False
        if piece.constant or piece.attributes:
            return self._allows_value(piece, before)
        return self._allows_concept(piece, before)

    def missing(self, pieces: Sequence[Piece]) -> list[Piece]:
        """The pieces that must be added to a finished fragment."""
        added = []
        if (numeral := self._phrase.numeral) and numeral.required and not _holds(pieces, numeral, self._words):
            added.append(Piece(numeral.values[0], constant=True))
        if NEGATION not in pieces and self._must_negate(pieces):
            added.append(NEGATION)
        return added if added or pieces else [Piece("thing")]

    @cached_property
    def _proposed(self) -> set[Piece]:
        return {piece for piece, by_rule in zip(self._found.folded, self._found.by_rule, strict=True) if by_rule}

    @property
    def _certain_time(self) -> Piece | None:
        times = find_clock_times(self._sentence) if self._phrase.clock else ()
        return next((date_piece({":time": t.value}) for t in times if t.start == self._start and t.certain), None)

    @cached_property
    def _is_seen(self) -> bool:
        word, *others = self._words
        return bool(others or self._phrase.numeral) or not word.isalpha() or not self._lexicon.is_unseen(word)

    def _is_spelt(self, piece: Piece) -> bool:
        if piece.attributes:
            return piece.folded() in self._proposed or piece in self._found.pieces
        return piece.folded() in self._proposed and any(is_made_from(piece.label, word) for word in self._words)

    def _is_taught(self, piece: Piece) -> bool:
        return piece.label in self._lexicon.taught_labels and self._lexicon.is_trusted(self._phrase.tokens, piece)

    def _may_negate(self, word: str, before: Sequence[Piece]) -> bool:
        return may_negate(word) and not any(keeps_affix(piece.label, word) for piece in before)

    def _must_negate(self, pieces: Sequence[Piece]) -> bool:
        concepts = [piece.label for piece in pieces if not (piece.constant or piece.attributes)]
        if any(drops_affix(concept, word) for concept in concepts for word in self._words):
            return not any(keeps_affix(concept, word) for concept in concepts for word in self._words)
        is_negator = (
            len(self._words) == 1 and may_negate(self._words[0]) and self._start in negators(self._sentence.words)
        )
        return is_negator and not _spells(pieces, self._words[0])

    def _allows_value(self, piece: Piece, before: Sequence[Piece]) -> bool:
        numerals, is_proposed = self._phrase.numerals, piece.folded() in self._proposed
        if (numeral := self._phrase.numeral) and _holds(before, numeral, self._words):
            return not (piece.attributes or any(map(str.isdigit, piece.label)))
        if piece.label == "name" and piece.attributes:
            return is_proposed or not any(own.required for own in numerals)
        if piece.attributes:
            return is_proposed or (not numerals and self._is_users(piece))
        if not any(map(str.isdigit, piece.label)):
            return not (numeral and numeral.required and piece.label.startswith('"'))
        if any(own.admits(piece.label) for own in numerals):
            return True
        if value_of(piece.label) is None:
            return is_proposed and not numeral
        inside = {token for own in numerals for token in range(own.start, own.end)}
        implied = (implied_values(word) for token, word in enumerate(self._words) if token not in inside)
        return any(piece.label in values for values in implied) or (not numerals and self._is_taught(piece))

    def _is_trusted(self, piece: Piece) -> bool:
        return self._lexicon.is_trusted(self._phrase.tokens, piece)

    def _is_users(self, piece: Piece) -> bool:
        return self._lexicon.is_users(self._phrase.tokens, piece)

    def _allows_concept(self, piece: Piece, before: Sequence[Piece]) -> bool:
        label = piece.label
        if label in self._lexicon.taught_labels:
            return True
        if label in self._lexicon.adjectival and self._words == [f"{strip_sense(label)}s"]:
            # An adjective has no plural, unless a user's graphs say so of this very form.
            return self._is_users(piece) and piece in self._lexicon.tables["words"].get(self._words[0], ())
        if label in ("not", "n't", "nt"):
            return False
        if is_unlisted_frame(label):
            is_own = strip_sense(label) in lemmas("".join(self._words)) or strip_sense(label) in lemmas(self._words[0])
            return is_own and label.endswith("-01") and is_verb(self._sentence.words, self._start)
        if self._phrase.clock and label in ("year", "temporal-quantity") and self._start:
            return "age" in plain(self._sentence.words[self._start - 1])
        if self._phrase.numeral and self._phrase.numeral.required and label[0].isdecimal():
            return False
        if any(other.label == "name" and other.attributes for other in before) and strip_sense(label) == label:
            return not is_unlisted_type(label) or self._is_spelt(piece) or self._is_trusted(piece)
        root = affix_root(head(label))
        if root and any(root in lemmas(word) for word in self._words):
            return self._is_users(piece)  # "like" must not be dislike-01
        if any(keeps_affix(label, word) for word in self._words):
            return NEGATION not in before and not self._has_positive(piece)
        return True

    def _has_positive(self, piece: Piece) -> bool:
        """*Indirect* is ``direct-02`` negated, unless a user's graphs keep it whole."""
        word = self._words[0]
        root = affix_root(word)
        if not root or not word.endswith(root) or word.startswith("dis") or strip_sense(piece.label) != piece.label:
            return False
        has_root = any(head(other.label) in lemmas(root) for other in self._found.pieces if not other.constant)
        return (
            has_root
            and not self._is_users(piece)
            and tag_at(self._sentence.words, self._start).startswith(_ADJECTIVAL_TAGS)
        )


def _holds(pieces: Sequence[Piece], numeral: Numeral, words: Sequence[str]) -> bool:
    """Tell whether a fragment has a numeral's value: as a constant, in a name or a date, or in a concept's spelling."""
    written = [word for word in words[numeral.start : numeral.end] if word[0].isalnum()]
    texts = [strip_sense(piece.label).lower() for piece in pieces if value_of(piece.label) is None]
    is_spelt = any(
        all(word in text for word in written) and len(text.strip('"')) > len("".join(written)) for text in texts
    )
    return is_spelt or any(piece.attributes or numeral.admits(piece.label) for piece in pieces)


def _spells(pieces: Sequence[Piece], word: str) -> bool:
    """Tell whether a negative word is kept as it is written, in a concept or a name."""
    labels = (label for piece in pieces for label in (piece.label, *(value for _, value in piece.attributes)))
    return any(
        word in label.lower().strip('"').split("-") or (word == "non" and head(label).startswith(word))
        for label in labels
    )


def neglected_ranges(sentence: Sentence, mentions: Sequence[Mention], lexicon: Lexicon) -> list[Range]:
    """The numbers, negative words and unseen words that no fragment accounts for. Each needs a span of its own."""
    words = [plain(word) for word in sentence.words]
    pieces: list[list[Piece]] = [[] for _ in words]
    for mention in mentions:
        for token in range(mention.start, mention.end):
            pieces[token].append(mention.piece)
    numerals = find_numerals(sentence)
    ranges = [(own.start, own.end) for own in numerals if own.required and not _holds(pieces[own.start], own, words)]
    inside = {token for own in numerals for token in range(own.start, own.end)}
    ranges += [
        (token, token + 1)
        for token in negators(sentence.words)
        if NEGATION not in pieces[token] and not _spells(pieces[token], words[token])
    ]
    for token, word in enumerate(words):
        if token in inside or any(piece.attributes for piece in pieces[token]):
            continue
        if is_content(word) and lexicon.is_unseen(word) and not _is_accounted_for(sentence, token, mentions, lexicon):
            ranges.append((token, token + 1))
    return list(dict.fromkeys(ranges))


def _is_accounted_for(sentence: Sentence, token: int, mentions: Sequence[Mention], lexicon: Lexicon) -> bool:
    """A word that is said twice has one node, and a trusted phrase may have any."""
    word = plain(sentence.words[token])
    for mention in sorted(mentions, key=lambda mention: abs(mention.start - token)):
        piece = mention.piece
        if any(is_made_from(label, word) for label in (piece.label, *(value for _, value in piece.attributes))):
            return True
        if mention.start <= token < mention.end and lexicon.is_trusted(sentence.words[mention.start : mention.end]):
            return True
    return False
