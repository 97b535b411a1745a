"""One list from both kinds of evidence."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from amrcore.consistency._values import Disagreement, Inconsistency, Variation
from amrcore.consistency._variation import Concordance
from amrcore.edit.changes import ENGLISH, Language, Words
from amrcore.record import Record

_Opinion = Sequence[Disagreement] | None
_LEAST_SCORE = 0.2
_AGREED = 0.3  # what is left of a variation if the parser sides with the annotator: the word is probably ambiguous


def find_inconsistencies(
    annotations: Iterable[tuple[Record, Sequence[Disagreement] | None]], language: Language = ENGLISH
) -> list[Inconsistency]:
    r"""List the likely errors of a corpus, the likeliest first.

    Args:
        annotations: Each record, with its sentence and alignments, and what `disagreements` gave for it, or None if
            no parser was asked.
        language: That of the sentences.

    Example:
        >>> from amrcore.formats import read
        >>> text = "\n\n".join(f"# ::tok Run\n(r / run-0{sense}~e.0)" for sense in (2, 2, 1, 2))
        >>> (found,) = find_inconsistencies((record, None) for record in read(text))
        >>> found.index, found.variation.found, found.variation.expected
        (2, 'run-01', 'run-02')
    """
    concordance, opinions = Concordance(), []
    for index, (record, opinion) in enumerate(annotations):
        concordance.add(index, Words(record, language))
        opinions.append(opinion)
    opinions = _without_habits(opinions)
    variations = defaultdict(list)
    for index, variation in concordance.variations():
        variations[index].append(variation)
    found = (each for index in range(len(opinions)) for each in _joined(index, variations[index], opinions))
    return sorted((each for each in found if each.score >= _LEAST_SCORE), key=lambda each: (-each.score, each.index))


def _without_habits(opinions: Sequence[_Opinion]) -> list[_Opinion]:
    """A difference that keeps coming back is a convention of the corpus, which the parser has not learnt."""
    repeats = Counter((each.found, each.expected) for opinion in opinions for each in opinion or ())
    return [
        opinion
        and [replace(each, strength=each.strength / repeats[each.found, each.expected] ** 0.5) for each in opinion]
        for opinion in opinions
    ]


def _joined(index: int, variations: Sequence[Variation], opinions: Sequence[_Opinion]) -> Iterator[Inconsistency]:
    left = list(opinions[index] or ())
    for variation in sorted(variations, key=lambda each: -each.strength):
        same = [each for each in left if set(each.anchors) & set(variation.anchors)]
        if disagreement := max(same, key=lambda each: each.strength, default=None):
            left.remove(disagreement)
            yield Inconsistency(index, _score(variation.strength, disagreement.strength), variation, disagreement)
        else:
            is_vouched_for = opinions[index] is not None and not _is_overruled(variation, opinions)
            yield Inconsistency(index, variation.strength * (_AGREED if is_vouched_for else 1), variation, None)
    yield from (Inconsistency(index, _score(0, each.strength), None, each) for each in left)


def _is_overruled(variation: Variation, opinions: Sequence[_Opinion]) -> bool:
    """Whether the parser makes the same choice where people did not: here its mistake may just have been missed."""
    elsewhere = (each for example in variation.examples for each in opinions[example] or ())
    return any(set(variation.labels) <= set(re.findall(r"[^\s(),]+", each.expected)) for each in elsewhere)


def _score(variation: float, disagreement: float) -> float:
    return 1 - (1 - variation) * (1 - 0.9 * disagreement)
