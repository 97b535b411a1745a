"""Beam search, which can be made to say certain phrases.

For that, hypotheses compete only with those that owe as many symbols, as in the dynamic beam allocation of
Post and Vilar (2018). Unlike there, a phrase that is begun is always finished.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from generation.neural._runtime import Step
from generation.neural._vocabulary import END, START, UNKNOWN

Phrase = tuple[int, ...]

_MARGIN, _ENDING_MARGIN, _NEAR = 10.0, 4.0, 0.7  # in log probability
_WIDEST_FORCED = 12


class _Hypothesis(NamedTuple):
    chance: float
    symbols: Phrase
    parent: int
    owed: tuple[Phrase, ...]
    rest_of_phrase: Phrase = ()
    was_forced: bool = False


def search(
    step: Step,
    *,
    beam: int,
    longest: int,
    length_power: float,
    phrases: Sequence[Phrase] = (),
    joining: Sequence[int] = (),
) -> list[tuple[float, Phrase]]:
    """The best sequences of symbols, with their scores, best first.

    Each has all of ``phrases``, for which ``longest`` must leave room.
    None of the symbols in ``joining`` follows a phrase, as they would make another word of it.
    """
    width = max(beam, min(sum(map(len, phrases)) + 3, _WIDEST_FORCED)) if phrases else beam
    barred = np.array(joining if phrases else (), np.int64)
    alive = [_Hypothesis(0.0, (), 0, tuple(phrases))]
    finished: dict[Phrase, float] = {}
    for length in range(1, longest + 1):
        last = [hypothesis.symbols[-1] if hypothesis.symbols else START for hypothesis in alive]
        chances = step(last, [hypothesis.parent for hypothesis in alive])
        chances[:, [START, UNKNOWN]] = -np.inf
        longer: list[_Hypothesis] = []
        for row, hypothesis in enumerate(alive):
            if hypothesis.was_forced and not hypothesis.rest_of_phrase:
                chances[row, barred] = -np.inf
            ending = float(chances[row, END])
            chances[row, END] = -np.inf
            own = list(_extensions(hypothesis._replace(parent=row), chances[row], width))
            longer += own
            is_whole = length > 1 and not hypothesis.owed and not hypothesis.rest_of_phrase
            if is_whole and (length == longest or ending > chances[row].max() - _ENDING_MARGIN):
                finished[hypothesis.symbols] = (hypothesis.chance + ending) / length**length_power
        alive = _best(longer, width)
        if finished and max(each.chance for each in alive) / length**length_power < _worth_beating(finished, beam):
            break
    return sorted(((score, found) for found, score in finished.items()), reverse=True)[:beam]


def _worth_beating(finished: dict[Phrase, float], beam: int) -> float:
    """A search goes on while it may yet enter the better half of a full list, or come near the best of a short one."""
    scores = sorted(finished.values(), reverse=True)
    return scores[beam // 2] if len(scores) >= beam else scores[0] - _NEAR


def _extensions(hypothesis: _Hypothesis, chances: NDArray[np.float32], width: int) -> Iterator[_Hypothesis]:
    chance, symbols, row, owed, rest, _ = hypothesis

    def then(symbol: int, still_owed: tuple[Phrase, ...], still_to_come: Phrase) -> _Hypothesis:
        is_forced = bool(rest) or still_owed != owed
        total = chance + float(chances[symbol])
        return _Hypothesis(total, (*symbols, symbol), row, still_owed, still_to_come, is_forced)

    if rest:
        yield then(rest[0], owed, rest[1:])
        return
    for phrase in owed:
        yield then(phrase[0], tuple(other for other in owed if other != phrase), phrase[1:])
    near = np.flatnonzero(chances > chances.max() - _MARGIN)
    for symbol in near[np.argsort(-chances[near])[:width]].tolist():
        if (symbol,) not in owed:
            yield then(symbol, owed, ())


def _best(hypotheses: list[_Hypothesis], width: int) -> list[_Hypothesis]:
    """Take the best from each bank in turn. The one that owes least is first, so that some hypothesis can end."""
    banks: dict[int, list[_Hypothesis]] = {}
    for hypothesis in sorted(hypotheses, reverse=True):
        bank = banks.setdefault(sum(map(len, hypothesis.owed)) + len(hypothesis.rest_of_phrase), [])
        if not bank or hypothesis.chance > bank[0].chance - _MARGIN:
            bank.append(hypothesis)
    least, *others = sorted(banks)
    turns = zip_longest(*(banks[owed] for owed in (least, *reversed(others))))
    return [hypothesis for turn in turns for hypothesis in turn if hypothesis is not None][:width]
