"""Concept identification, the function a (Damonte et al. 2017, section 4.3): a token's most frequent fragment.

The paper counts by the word alone. Here a word is also counted with its tag and its dependency, and each count backs
off to the one before it (Witten-Bell), down to the hooks. So ``have`` may be an auxiliary or a verb, a name that was
seen keeps its type, and every choice has a probability.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from parsing._common.fragments import Fragment
from parsing.eager._hooks import apply_hook, hook_that_gives, hooks_for, lemma_of
from parsing.eager._moods import with_mood, without_mood
from parsing.eager._tokens import Token
from parsing.eager._word_lists import WordLists

_RARE = 3
"""Words seen no more often than this show which hook suits an unseen word."""
_NEXT_HOOK = 0.3
_BACK_OFF = 0.7
_LEAST_WEIGHT = 0.5
_NOTHING_ABOVE, _NOUN_IS_NOTHING_ABOVE = 0.55, 0.8
"""A doubtful concept is worth keeping: even a wrong one earns its edges.

A noun or a pronoun is empty mostly where it repeats something, which its counts cannot tell.
"""
_OPEN_CLASSES = ("NN", "VB", "JJ", "RB")

_Row = dict[Fragment | None, float]


class Choice(NamedTuple):
    """A token's fragment, or None if it evokes nothing."""

    fragment: Fragment | None
    probability: float


class Observation(NamedTuple):
    """A training sentence's tokens and their fragments, and how much it counts."""

    tokens: Sequence[Token]
    fragments: Sequence[Fragment | None]
    weight: float
    is_silver: bool


@dataclass
class ConceptTable:
    """``counts`` is the phrase table, by the keys of `_word_keys`. ``hook_counts`` says which hook was right."""

    lists: WordLists
    counts: dict[str, _Row] = field(default_factory=dict)
    hook_counts: dict[str, dict[str, float]] = field(default_factory=dict)

    def choose(self, tokens: Sequence[Token], index: int) -> Choice:
        """The likeliest fragment of a token."""
        probabilities = self._by_hooks(tokens, index)
        for key in _word_keys(tokens, index):
            if row := self.counts.get(key):
                probabilities = _interpolated(row, probabilities)
        probabilities = {with_mood(fragment, tokens, index): share for fragment, share in probabilities.items()}
        if row := self.counts.get(_exact_key(tokens, index)):
            probabilities = _interpolated(row, probabilities)
        nothing = probabilities.pop(None, 0.0)
        is_noun = tokens[index].tag.startswith(("NN", "PRP")) and tokens[index].relation != "expl"
        if nothing > (_NOUN_IS_NOTHING_ABOVE if is_noun else _NOTHING_ABOVE) or not probabilities:
            return Choice(None, nothing)
        return Choice(*max(probabilities.items(), key=lambda entry: entry[1]))

    def best_guess(self, token: Token) -> Fragment | None:
        """A concept for a token, for a sentence in which no token evokes one."""
        seen = self.counts.get(_word_keys([token], 0)[0], {})
        options = (*sorted(seen, key=seen.__getitem__, reverse=True), *hooks_for(token, self.lists).values())
        return next((fragment for fragment in options if fragment and not fragment.constants[0]), None)

    def _by_hooks(self, tokens: Sequence[Token], index: int) -> _Row:
        hooks = hooks_for(tokens[index], self.lists)
        shares = {name: (1 - _NEXT_HOOK) * _NEXT_HOOK**rank for rank, name in enumerate(hooks)}
        for key in _hook_keys(tokens, index, hooks):
            if row := self.hook_counts.get(key):
                shares = _interpolated(row, shares)
        probabilities: _Row = defaultdict(float)
        for name in sorted(shares, key=shares.__getitem__, reverse=True)[:4]:
            probabilities[apply_hook(name, tokens[index], hooks)] += shares[name]
        return probabilities

    def count(self, observations: Sequence[Observation]) -> None:
        """Learn from a corpus. A word that always evokes the same needs no count by its context."""
        frequencies = Counter(token.text for observation in observations for token in observation.tokens)
        for tokens, index, fragment, weight in self._believed(observations):
            for key in _word_keys(tokens, index)[:2]:
                _add(self.counts, key, fragment, weight)
            if tokens[index].hooks or frequencies[tokens[index].text] <= _RARE:
                hooks = hooks_for(tokens[index], self.lists)
                if name := hook_that_gives(fragment, tokens[index], hooks):
                    for key in _hook_keys(tokens, index, hooks):
                        _add(self.hook_counts, key, name, weight)
        new = set()
        for tokens, index, fragment, weight in self._believed(observations):
            word, lemma, *in_context = _word_keys(tokens, index)
            if len(self.counts[word]) > 1 or len(self.counts[lemma]) > 1:
                for key in in_context:
                    if key not in self.counts:
                        new.add(key)
                    _add(self.counts, key, fragment, weight)
        for key in new:
            if sum(self.counts[key].values()) < _LEAST_WEIGHT:
                del self.counts[key]

    def _believed(
        self, observations: Sequence[Observation]
    ) -> Iterator[tuple[Sequence[Token], int, Fragment | None, float]]:
        """Each token with its fragment, but for the names and numbers that a silver graph has garbled or lost."""
        for tokens, fragments, weight, is_silver in observations:
            for index, (token, fragment) in enumerate(zip(tokens, fragments, strict=True)):
                is_copied = token.hooks and (_is_name(token) or any(map(str.isdigit, token.text)))
                if not (is_silver and is_copied) or (
                    fragment and hook_that_gives(fragment, token, hooks_for(token, self.lists))
                ):
                    yield tokens, index, without_mood(fragment), weight

    def correct(self, observations: Sequence[Observation]) -> None:
        """Make the table agree with some trusted sentences, however much it has counted against them.

        A content word takes, in every context, the fragment that these sentences give it most often, if the table
        was mostly wrong about it. What is still wrong after that is put right only between the same neighbours.
        """
        places = [(tokens, *entry) for tokens, fragments, _, _ in observations for entry in enumerate(fragments)]
        wanted: dict[str, Counter[Fragment | None]] = defaultdict(Counter)
        mistakes: Counter[str] = Counter()
        for tokens, index, fragment in places:
            if fragment and (tokens[index].tag.startswith(_OPEN_CLASSES) or tokens[index].hooks):
                lemma = _word_keys(tokens, index)[1]
                wanted[lemma][without_mood(fragment)] += 1
                mistakes[lemma] += without_mood(self.choose(tokens, index).fragment) != without_mood(fragment)
        overruled = {lemma: own for lemma, own in wanted.items() if 2 * mistakes[lemma] > own.total()}
        for key, row in self.counts.items():
            if own := overruled.get(_lemma_key_of(key)):
                self.counts[key] = _outweighed(row, own.most_common(1)[0][0])
        for lemma, own in overruled.items():
            self.counts.setdefault(lemma, _outweighed({}, own.most_common(1)[0][0]))
        self.count(observations)
        for tokens, index, fragment in places:
            if self.choose(tokens, index).fragment != fragment:
                self.counts[_exact_key(tokens, index)] = _outweighed({}, fragment)

    def copy(self) -> ConceptTable:
        """A table that can learn without changing this one."""
        counts = {key: dict(row) for key, row in self.counts.items()}
        return ConceptTable(self.lists, counts, {key: dict(row) for key, row in self.hook_counts.items()})

    def to_json(self) -> dict[str, Any]:
        """The stored form, in which a row alternates a fragment's number and its count. Number 0 is nothing."""
        numbers: dict[Fragment | None, int] = {None: 0}
        counts = {
            key: [value for f, count in row.items() for value in (numbers.setdefault(f, len(numbers)), count)]
            for key, row in self.counts.items()
        }
        return {
            "arguments": self.lists.arguments,
            "derived": self.lists.derived,
            "fragments": [fragment.text for fragment in numbers if fragment],
            "counts": counts,
            "hook_counts": self.hook_counts,
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> ConceptTable:
        """Read the stored form."""
        fragments = [None, *map(Fragment.read, stored["fragments"])]
        counts = {
            key: {fragments[row[at]]: row[at + 1] for at in range(0, len(row), 2)}
            for key, row in stored["counts"].items()
        }
        return cls(WordLists(stored["arguments"], stored["derived"]), counts, stored["hook_counts"])


def _is_name(token: Token) -> bool:
    return any(name.startswith(("name", "country")) for name, _ in token.hooks)


def _word_keys(tokens: Sequence[Token], index: int) -> list[str]:
    """From the most general to the most exact. All but the first begin with the second, the lemma's key."""
    token = tokens[index]
    if _is_name(token) or (token.tag.startswith("NNP") and not token.text.islower()):
        word, lemma = token.text, f"{token.text}\tname"
    else:
        word = token.text.lower()
        lemma = f"{lemma_of(word, token.tag) if ' ' not in word else word}\t{token.tag[:2]}"
    if token.particle:
        lemma += f" {token.particle}"
    following = tokens[index + 1] if index + 1 < len(tokens) else None
    clue = "" if not following else following.word if following.tag in ("IN", "TO", ",", ".") else following.tag[:2]
    use = f"{lemma}\t{token.tag} {token.relation}{'+' * token.has_subject}"
    return [word, lemma, use, f"{use} {clue}"]


def _exact_key(tokens: Sequence[Token], index: int) -> str:
    neighbours = " ".join(token.text.lower() for token in tokens[max(index - 2, 0) : index + 3])
    return f"{_word_keys(tokens, index)[1]}\t={min(index, 2)} {neighbours}"


def _lemma_key_of(key: str) -> str:
    return "\t".join(key.split("\t")[:2])


def _hook_keys(tokens: Sequence[Token], index: int, hooks: dict[str, Fragment | None]) -> list[str]:
    token = tokens[index]
    rules = f"{','.join(hooks)}\t{token.tag[:3]}"
    shape = re.sub(r"(.)\1+", r"\1", re.sub("[a-z]", "x", re.sub("[A-Z]", "X", re.sub(r"\d", "9", token.text))))[:5]
    if not token.hooks:
        clue = token.word[-3:]
    else:
        clue = token.text.rpartition(" ")[2].lower() if " " in token.text else token.marker
    return [rules, f"{rules}\t{shape}", f"{rules}\t{shape}\t{clue}"]


def _add(table: dict[str, dict[Any, float]], key: str, outcome: object, weight: float) -> None:
    row = table.setdefault(key, {})
    row[outcome] = round(row.get(outcome, 0) + weight, 3)


def _interpolated(row: dict[Any, float], lower: dict[Any, float]) -> dict[Any, float]:
    unseen = _BACK_OFF * len(row)
    total = sum(row.values()) + unseen
    mixed = {outcome: probability * unseen / total for outcome, probability in lower.items()}
    for outcome, count in row.items():
        mixed[outcome] = mixed.get(outcome, 0.0) + count / total
    return mixed


def _outweighed(row: _Row, fragment: Fragment | None) -> _Row:
    """Give a fragment more weight than all that the row has. Where the word mostly evokes nothing, it still does."""
    if 2 * row.get(None, 0) > sum(row.values()):
        return row
    return {**row, fragment: 2 * sum(row.values()) + 3}
