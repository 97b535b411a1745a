"""Possible links for names and other quoted strings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property

from amrcore.align._draft import Draft
from amrcore.align._placement import Link
from amrcore.align._spelling import FUNCTION_WORDS, shared_prefix, squash
from amrcore.english import country_of

_LONGEST_DEMONYM = 3
_LONGEST_COMPARED = 40
_INSIDE_NAMES = ("-", ".", "&", "'s", "of")
_SKIPPED_IN_ACRONYMS = ("of", "the", "and", "for", "on", "")


class NameFinder:
    """Finds the spans of one sentence that may spell a name."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._letters = [squash(word) for word in draft.words]

    def links(self, parts: Sequence[str]) -> list[Link]:
        """``parts`` are the name's words in lower case. Longer matches outscore what they contain."""
        pieces = [piece for part in parts for word in part.replace("-", " ").split() if (piece := squash(word))]
        if not pieces:
            return [Link(i, i + 1, 10) for i, word in enumerate(self._draft.words) if word in parts]
        whole = "".join(pieces)
        found = [
            *self._exact(whole, "".join(parts)),
            *(Link(start, end, 11 + 8 * (end - start - 1)) for start, end, name in self._demonyms if name == whole),
            *self._acronyms(pieces),
            *self._partial(pieces, whole),
        ]
        best: dict[tuple[int, int], Link] = {}
        for link in sorted(found, key=lambda link: link.score):
            best[link.start, link.end] = link
        return list(best.values())

    def _exact(self, whole: str, text: str) -> Iterator[Link]:
        letters, words = self._letters, self._draft.words
        for start, spelt in enumerate(letters):
            end = start + 1
            while spelt and spelt != whole and whole.startswith(spelt) and end < len(letters):
                spelt, end = spelt + letters[end], end + 1
            if spelt not in (whole, f"{whole}s"):
                continue
            count = sum(map(bool, letters[start:end]))
            if end < len(words) and not letters[end] and words[end] != "." and text.endswith(words[end]):
                end += 1
            if start and not letters[start - 1] and text.startswith(words[start - 1]):
                start -= 1
            common = end - start == 1 and self._draft.cased[start] in FUNCTION_WORDS
            yield Link(start, end, 4 + 10 * count - (spelt != whole) - 6 * common)

    @cached_property
    def _demonyms(self) -> list[tuple[int, int, str]]:
        cased = self._draft.cased
        return [
            (start, end, squash("".join(country).lower()))
            for start, word in enumerate(self._draft.words)
            if self._letters[start] and (word not in FUNCTION_WORDS or cased[start].isupper())
            for end in range(start + 1, min(start + _LONGEST_DEMONYM, len(cased)) + 1)
            if self._letters[end - 1] and (country := country_of(cased[start:end]))
        ]

    def _acronyms(self, pieces: Sequence[str]) -> Iterator[Link]:
        letters, cased = self._letters, self._draft.cased
        if len(pieces) > 1:
            initials = {"".join(p[0] for p in pieces), "".join(p[0] for p in pieces if p not in _SKIPPED_IN_ACRONYMS)}
            for index, word in enumerate(letters):
                if len(word) > 1 and word in initials and (word not in FUNCTION_WORDS or cased[index].isupper()):
                    yield Link(index, index + 1, 9)
        elif 3 <= len(acronym := pieces[0]) <= 6:
            for start in (i for i, word in enumerate(letters) if word[:1] == acronym[0] and word not in FUNCTION_WORDS):
                rest = [
                    i for i in range(start, min(start + 10, len(letters))) if letters[i] not in _SKIPPED_IN_ACRONYMS
                ]
                spelt = rest[: len(acronym)]
                if "".join(letters[index][0] for index in spelt) == acronym:
                    yield Link(start, spelt[-1] + 1, 5)

    def _partial(self, pieces: Sequence[str], whole: str) -> Iterator[Link]:
        """Runs of tokens that each resemble some word of the name."""
        letters, words = self._letters, self._draft.words
        likeness = [self._likeness(index, pieces, whole) if word else 0.0 for index, word in enumerate(letters)]
        start = 0
        while start < len(letters):
            if not likeness[start] or words[start] in FUNCTION_WORDS:
                start += 1
                continue
            end, seen = start + 1, {letters[start]}
            for index in range(start + 1, len(letters)):
                if likeness[index] and letters[index] not in seen:
                    if words[index] not in FUNCTION_WORDS:
                        seen.add(letters[index])
                        end = index + 1
                elif words[index] not in _INSIDE_NAMES and not (index == end and self._draft.cased[index].istitle()):
                    break
            covered = min(1.0, sum(likeness[i] * len(letters[i]) for i in range(start, end)) / len(whole))
            if covered > 0.15:
                yield Link(start, end, 2 + 7 * covered + 3 * covered * (len(seen) - 1))
            start = end

    def _likeness(self, index: int, pieces: Sequence[str], whole: str) -> float:
        word = self._letters[index]
        if word in pieces:
            return 1.0
        marked = not self._draft.cased[index].islower() or not word.isalpha()
        if marked and word not in FUNCTION_WORDS:
            if whole.startswith(word) or whole.endswith(word) or (len(word) > 2 and word in whole):
                return 0.9
            if len(whole) > 1 and whole in word:
                return 0.8 * len(whole) / len(word) if len(whole) < 3 else 0.7
        for piece in pieces:
            if piece[0] == word[0] and 3 < len(word) < _LONGEST_COMPARED and word not in FUNCTION_WORDS:
                if shared_prefix(piece, word) >= max(4 - marked, 0.6 * min(len(piece), len(word))):
                    return 0.7
                if abs(len(piece) - len(word)) < 4 and SequenceMatcher(None, piece, word).ratio() >= 0.8 - 0.2 * marked:
                    return 0.6
        return 0.0
