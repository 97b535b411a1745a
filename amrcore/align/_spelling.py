"""Comparisons of spellings, and the closed word classes that several rules share."""

from __future__ import annotations

import re
from functools import lru_cache

from amrcore._text.word_lists import FINITE_AUXILIARIES


def word_set(text: str) -> frozenset[str]:
    """The words of a text that lists them."""
    return frozenset(text.split())


ROLE_FRAMES = ("have-org-role-91", "have-rel-role-91")
AUXILIARIES = FINITE_AUXILIARIES | {"ca", "wo"}
FUNCTION_WORDS = AUXILIARIES | word_set(
    """a an the be been being 's 're 'm 've 'd 'll to of in on at by for with from as into onto up out off down over
    about and or but that which who whom whose there it its this these those he him his she her they them their we
    us our you your i me my not n't no than so if"""
)

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


@lru_cache(maxsize=100_000)
def squash(text: str) -> str:
    """Keep only letters and digits.

    >>> squash("b-raf"), squash("u.s.")
    ('braf', 'us')
    """
    return _NOT_ALPHANUMERIC.sub("", text)


def shared_prefix(first: str, second: str) -> int:
    """Count the characters that two strings begin with in common.

    >>> shared_prefix("accuse", "accusations")
    5
    """
    length = 0
    for one, other in zip(first, second, strict=False):
        if one != other:
            break
        length += 1
    return length


def is_content_word(word: str) -> bool:
    """Tell whether a lower-case token is neither punctuation nor a function word."""
    return word not in FUNCTION_WORDS and bool(squash(word))
