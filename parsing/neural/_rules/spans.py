"""The network's spans, fitted to the words whose meaning a rule knows."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from amrcore._facts.clock import find_clock_times
from amrcore._facts.numerals import find_numerals
from amrcore.english import read_date
from amrcore.sentence import Sentence
from parsing._common.words import is_markup

Range = tuple[int, int]

_SIGNS = frozenset({*"%$€£¥", "percent"})
_FILLING = frozenset("a an the of and to".split())


def carve(words: Sequence[str], spans: Iterable[Range], forced: Collection[Range]) -> list[Range]:
    """Make each forced range a span. What it leaves of another span stays one, if it has a word.

    >>> carve("a 54 - year - old".split(), [(0, 6)], [(1, 2)])
    [(1, 2), (3, 6)]
    """
    taken = {token for start, end in forced for token in range(start, end)}
    kept = set(forced)
    for start, end in spans:
        cuts = [start - 1, *(token for token in range(start, end) if token in taken), end]
        if len(cuts) == 2:
            kept.add((start, end))
            continue
        for before, after in pairwise(cuts):
            if content := [token for token in range(before + 1, after) if _has_content(words[token])]:
                kept.add((content[0], content[-1] + 1))
    return sorted(kept)


def fit_numbers(sentence: Sentence, spans: Sequence[Range]) -> list[Range]:
    """No span may cut a number or a time, or leave out a number. A longer span may hold one, as a name does."""
    words = sentence.words
    whole = [(time.start, time.end) for time in find_clock_times(sentence) if time.certain]
    whole += _quarters(words)
    spans = carve(words, spans, [own for own in whole if not _is_within(own, spans, dates=words)])
    forced = []
    for numeral in find_numerals(sentence):
        own = numeral.start, numeral.end
        holder = next((span for span in spans if _is_within(own, [span])), None)
        is_cut = any(start < numeral.end and numeral.start < end for start, end in spans)
        if (numeral.required or is_cut) if holder is None else _is_amount(words, holder, own):
            forced.append(own)
    return carve(words, spans, forced)


def _has_content(word: str) -> bool:
    return word in _SIGNS or (any(map(str.isalnum, word)) and word.lower() not in _FILLING and not is_markup(word))


def _is_within(own: Range, spans: Iterable[Range], dates: Sequence[str] | None = None) -> bool:
    """Given the words as ``dates``, a longer span counts only if it reads as one."""
    holders = (span for span in spans if span[0] <= own[0] and own[1] <= span[1])
    return any(dates is None or span == own or read_date(dates[span[0] : span[1]]) for span in holders)


def _is_amount(words: Sequence[str], span: Range, numeral: Range) -> bool:
    """A currency or percent sign could not be read together with its number."""
    rest = [*words[span[0] : numeral[0]], *words[numeral[1] : span[1]]]
    return bool(rest) and all(word in _SIGNS or not _has_content(word) for word in rest)


def _quarters(words: Sequence[str]) -> list[Range]:
    """A year's quarter, which the open corpora barely have.

    >>> _quarters("up in the third quarter of 2021".split())
    [(3, 7)]
    """
    found = []
    for start in (place - 1 for place, word in enumerate(words) if place and word.lower() == "quarter"):
        ends = (end for end in (start + 4, start + 3) if end <= len(words))
        found += [(start, end) for end in ends if {":quarter", ":year"} <= set(read_date(words[start:end]) or ())][:1]
    return found
