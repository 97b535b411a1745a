"""Finding another tokeniser's tokens in the text that they came from."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from amrcore._text.escapes import unescape
from amrcore.sentence import Token

_MARKS = {**dict.fromkeys('"“”„«»', "''"), **dict.fromkeys("`‘’", "'"), **dict.fromkeys("–−‐‑", "-"), "—": "--"}

# Characters compared at a time where the two spellings differ, since difflib is quadratic.
_WINDOW = 200


def locate(text: str, words: Sequence[str]) -> tuple[Token, ...]:
    """Give each word its place, in order and without overlap. A word that the text lacks gets an empty one."""
    origins = [index for index, character in enumerate(text) for _ in _fold_character(character)]
    folded_text = _fold(text)
    spellings = [_fold(word) for word in words]
    if "".join(spellings) != folded_text:
        spellings = [_fold(unescape(word)) for word in words]
    places = dict(_pair_characters("".join(spellings), folded_text))

    tokens = []
    offset = end = 0
    for word, spelling in zip(words, spellings, strict=True):
        found = [origins[places[index]] for index in range(offset, offset + len(spelling)) if index in places]
        offset += len(spelling)
        start, end = (max(end, found[0]), found[-1] + 1) if found else (end, end)
        if not spelling and word.strip() and (after := text[end:].lstrip()).startswith(word):  # an accent by itself
            start = len(text) - len(after)
            end = start + len(word)
        while found and end < len(text) and unicodedata.combining(text[end]):
            end += 1
        tokens.append(Token(word, start, end))
    return tuple(tokens)


def _fold(text: str) -> str:
    return "".join(map(_fold_character, text))


@lru_cache(maxsize=4096)
def _fold_character(character: str) -> str:
    """What is left of a character without space, case, accents and typography."""
    parts = _MARKS.get(character) or unicodedata.normalize("NFKD", character).casefold()
    return "".join(part for part in parts if not part.isspace() and not unicodedata.combining(part))


def _pair_characters(spelt: str, text: str) -> Iterator[tuple[int, int]]:
    """Yield rising pairs of an index into each string."""
    i = j = 0
    while i < len(spelt) and j < len(text):
        if spelt[i : i + 8] == text[j : j + 8]:
            yield i, j
            i, j = i + 1, j + 1
            continue
        steps = SequenceMatcher(None, spelt[i : i + _WINDOW], text[j : j + _WINDOW], autojunk=False).get_opcodes()
        if max(len(spelt) - i, len(text) - j) > _WINDOW:
            # The window's edge cuts the two strings at different places, so only its first half is trusted.
            steps = [step for step in steps if max(step[1], step[3]) < _WINDOW // 2]
        for _, spelt_start, spelt_end, text_start, text_end in steps:
            yield from zip(range(i + spelt_start, i + spelt_end), range(j + text_start, j + text_end), strict=False)
        i, j = i + steps[-1][2], j + steps[-1][4]
