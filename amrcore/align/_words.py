"""Possible links from a concept to words that spell it: its forms, derivations, compounds and phrases."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache

from amrcore.align._draft import Draft
from amrcore.align._lexicon import Derivations
from amrcore.align._placement import Link
from amrcore.align._spelling import FUNCTION_WORDS, is_content_word, shared_prefix, squash
from amrcore.english import lemmas

NEGATIVE_PREFIXES = ("un", "in", "im", "il", "ir", "dis", "non", "non-", "a")

_PREFIXES = (*NEGATIVE_PREFIXES[:-1], "re", "pre", "anti", "co", "over", "under", "mis", "de", "multi", "hyper", "mid")
_SUFFIX = re.compile(r"(?:ier|iest|ily|iness|ers?|ors?|est|ly|ness|ful|less|able|ing|ed|ish|al|en|y|th)$")
_REIFICATION = re.compile(r"-9\d$")


@lru_cache(maxsize=100_000)
def _roots(word: str) -> frozenset[str]:
    """Guess what a word is made from, by taking off a prefix, a suffix or both."""
    bare = {word[len(prefix) :] for prefix in _PREFIXES if word.startswith(prefix) and len(word) > len(prefix) + 2}
    bare.update(piece for piece in re.split(r"[\W_]+", word) if piece != word and len(piece) > 1)
    roots = {lemma for form in bare for lemma in (form, *lemmas(form))}
    for form in (word, *bare):
        if (match := _SUFFIX.search(form)) and match.start() > 2:
            root = form[: match.start()]
            roots.update((root, f"{root}e", f"{root}y", root[:-1] if root[-1] == root[-2] else root))
        if form.endswith("bly"):
            roots.add(f"{form[:-1]}e")
    return frozenset(roots)


def _resembles(stem: str, word: str) -> bool:
    """Tell whether one is part of the other, or a slip of the pen apart."""
    if len(stem) == 3:  # three letters say little, unless they begin or end a compound
        return len(word) > 5 and stem in (word[:3], word[-3:])
    if len(word) > 3 and (stem in word or word in stem):
        return True
    if stem[0] != word[0] or abs(len(stem) - len(word)) > 2 or len(set(stem) ^ set(word)) > 3:
        return False
    return SequenceMatcher(None, stem, word).ratio() >= 0.8


class WordFinder:
    """Finds the spans of one sentence that may spell a concept."""

    def __init__(self, draft: Draft, derivations: Derivations) -> None:
        self._draft = draft
        self._content_words = [(index, word) for index, word in enumerate(draft.words) if is_content_word(word)]
        self._forms: dict[str, dict[int, float]] = {}
        self._by_beginning: dict[str, list[tuple[int, str]]] = {}
        for index, word in enumerate(draft.words):
            forms: dict[str, float] = {}
            if is_content_word(word):
                roots = _roots(word)
                forms.update((stem, 5) for root in roots for stem in derivations.get(root, ()))
                forms.update(dict.fromkeys(roots, 6))
                forms.update((stem, 7) for lemma in (word, *lemmas(word)) for stem in derivations.get(lemma, ()))
                for form in (
                    word,
                    *(word[len(p) :] for p in _PREFIXES if word.startswith(p) and len(word) > len(p) + 4),
                ):
                    self._by_beginning.setdefault(form[:3], []).append((index, form))
            forms.update(dict.fromkeys(lemmas(word), 9.5))
            forms[squash(word)] = 9
            forms[word] = 10
            for form, score in forms.items():
                self._forms.setdefault(form, {})[index] = score

    def links(self, node: str) -> list[Link]:
        """Score each span by how surely it spells the node's concept."""
        stem = self._draft.stem[node]
        scores = self._single(stem)
        links = list(self._split_word(stem))
        parts = [part for part in stem.split("-") if part]
        if len(parts) > 1 and not self._is_invented(node):
            scores.update(self._single("".join(parts)))
            links += self._phrases(parts)
            for index, score in self._parts(parts):
                scores[index] = max(score, scores.get(index, 0))
        return links + [Link(index, index + 1, score) for index, score in scores.items()]

    def forms(self, stem: str) -> list[Link]:
        """Only the spans that are the stem itself, or an inflection of it."""
        parts = stem.split("-")
        phrases = self._phrases(parts) if len(parts) > 1 else ()
        return [*phrases, *(Link(i, i + 1, score) for i, score in self._forms.get(stem, {}).items() if score > 9)]

    def _is_invented(self, node: str) -> bool:
        label = self._draft.label[node]
        invented = label.endswith(("-quantity", "-entity", "-interval")) or label.startswith(("amr-", "multi-sentence"))
        return invented or (label.startswith(("have-", "be-")) and bool(_REIFICATION.search(label)))

    def _single(self, stem: str) -> dict[int, float]:
        scores = dict(self._forms.get(stem, {}))
        if len(stem) > 3 and "-" not in stem:
            for index, word in self._by_beginning.get(stem[:3], ()):
                shared = shared_prefix(stem, word)
                if index not in scores and shared >= max(4, 0.6 * min(len(stem), len(word))):
                    scores[index] = 1.5 + 5 * shared / max(len(stem), len(word))
        if len(stem) > 2 and not scores:
            scores = {index: 2.5 for index, word in self._content_words if _resembles(stem, word)}
        return scores

    def _split_word(self, stem: str) -> Iterator[Link]:
        """One concept written as two words, or with a hyphen: "up - regulation"."""
        words = self._draft.words
        if "-" in stem or len(stem) < 5:
            return
        for start, word in enumerate(words[:-1]):
            if word != stem and stem.startswith(word):
                last = start + 1 + (words[start + 1] == "-")
                rest = stem[len(word) :]
                if last < len(words) and len(rest) > 2 and self._single(rest).get(last, 0) > 4:
                    yield Link(start, last + 1, 13)

    def _phrases(self, parts: list[str]) -> Iterator[Link]:
        words = self._draft.words
        for start, score in self._single(parts[0]).items():
            end = start + 1
            for part in parts[1:]:
                end += words[end : end + 1] == ["-"]
                if self._forms.get(part, {}).get(end, 0) < 6:
                    break
                end += 1
            else:
                yield Link(start, end, score + 4 * len(parts))

    def _parts(self, parts: list[str]) -> Iterator[tuple[int, float]]:
        """The main word of a phrase whose words stand apart: "put the lamp out"."""
        words = self._draft.words
        main = [part for part in parts if part not in FUNCTION_WORDS] or parts[:1]
        for rank, part in enumerate(main):
            for index, score in self._single(part).items():
                complete = all(other == part or other in words[max(0, index - 3) : index + 8] for other in parts)
                yield index, score * (0.9 if complete else 0.6) - rank
