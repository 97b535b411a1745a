"""The words and affixes of a sentence that negate."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from amrcore._facts.spelling import head, shares_root
from amrcore._text.escapes import unescape

CARRIERS = ("possible-01", "capable-01", "have-03")
"""The concepts that take an affix's negation in place of its root, as in *unbreakable* and *homeless*."""

_NEGATORS = frozenset("not n't nt 't never cannot no without neither non cant wont".split())
_LICENSERS = frozenset(
    """nor none nobody noone nothing nowhere unless hardly barely scarcely lack lacks lacked lacking absence absent
    free negative nope nah naw nil otherwise unable neg idk sans t""".split()
)
_NOT_NEGATING = re.compile(
    r"not (only|just|merely|least|(more|less|fewer|later|earlier) than)|"
    r"(whether|or) (or )?not|or no\b|no (\.|\d|#|,|!|$|matter|doubt|wonder|sooner|"
    r"(more|less|fewer|later|earlier) than|thanks|thank|i\b|it\b|that\b|no\b|the\b|you\b|we\b)|oh no|if not|why not"
)
_PRONOUNS = frozenset("i you he she it we they there".split())
_ADJECTIVAL = (
    r"([ai]ble|[ae]nt|ate|ive|al|ous|ect|act|ete|ure|ite|ar|ile|ane|id|ise|ced|"
    r"[ae]nce|[ae]ncy|acy|ity|per|ere|ic|ice|uble)"
)
_AFFIXED = (
    re.compile(r"(?:non-?|un(?!der[^i])|dis)(?P<root>[a-z]{3,})"),
    re.compile(rf"(?:in|im(?=[mpb])|il(?=l)|ir(?=r))(?P<root>(?=[a-z]{{4}})[a-z]*(?:{_ADJECTIVAL}(?:ly|s)?|bly))"),
    re.compile(r"(?:a|ab)(?P<root>typical\w*|symptomatic|symmetr\w+|febrile|normal\w*|moral|political|synchronous\w*)"),
    re.compile(r"(?P<root>[a-z]{3,})less(?:ly|ness)?"),
)
# These look negated, and do not mean the opposite of their root.
_FALSE_AFFIXES = re.compile(
    r"(inflamm|invalua|indiffer|infamous|ingenious|inhabit|immigra|import(?!une)|impress|implant|irradiat|incorporat|"
    r"informa|installa|intens|invest|incident|indent|inherent|instance|insur|inclin|inclus|induc|influ|inject|"
    r"intoxicat|intact|insect|inmate|invoice|uncanny|illuminat|impart(?!ial)|impact|implicat|improve|impulsive|impassive|incapacitat|inviting|invent|"
    r"intern|interi|integr|intent|incentive|indicat|initia|innovat|instant|inquisit|intuit|involv|inspir|instruct|"
    r"unless|until|union|unit|univers|unique|unanim|uniform|uneas|uncle$|unloos|priceless|regardless|"
    r"nevertheless|nonetheless|discover|discuss|display|dispos|dismiss|disease|dissolv|distribut|discount|disclos|"
    r"discharg|disappoint|dispatch|discourse|disband|displac|disrupt|distanc|distract|district|disturb|disp[eu])"
)


@lru_cache(maxsize=20_000)
def plain(word: str) -> str:
    """A token in lower case, without escapes or a curly apostrophe."""
    return unescape(word).lower().replace("’", "'")


def may_negate(word: str) -> bool:
    """Tell whether a word could be the source of a ``:polarity -``."""
    word = plain(word)
    return word in _NEGATORS or word in _LICENSERS or word.endswith("n't") or affix_root(word) is not None


def negators(words: Sequence[str]) -> list[int]:
    """Where the words are that must negate something.

    >>> negators("He not only did n't stay , did n't he ?".split())
    [4]
    """
    lowered = [plain(word) for word in words]
    found = []
    for index, word in enumerate(lowered):
        if word not in _NEGATORS and not word.endswith("n't"):
            continue
        after = lowered[index + 1 : index + 3]
        phrases = (" ".join(lowered[start : index + 3]) + " " * (not after) for start in (max(index - 1, 0), index))
        is_tag = lowered[max(index - 2, 0)] == "," and after[:1] and after[0] in _PRONOUNS and after[1:] in ([], ["?"])
        is_question = word in ("n't", "nt", "'t") and _asks(lowered, index)
        is_answer = word == "no" and lowered[index - 1 : index] in (["said"], ["say"], ["says"]) and not after[1:]
        is_name = word == "no" and index > 0 and words[index] == "NO" and not " ".join(words).isupper()
        if not (is_tag or is_question or is_answer or is_name or any(map(_NOT_NEGATING.match, phrases))):
            found.append(index)
    return found


def _asks(words: Sequence[str], index: int) -> bool:
    """*Isn't it?* asks what *is it?* does."""
    begins = not any(word[0].isalnum() for word in words[: max(index - 1, 0)])
    return begins and "?" in words[index:]


@lru_cache(maxsize=20_000)
def affix_root(word: str) -> str | None:
    """What is left of a lower-case word without what may be a negative affix.

    >>> [affix_root(word) for word in ("indirect", "careless", "income", "invaluable")]
    ['direct', 'care', None, None]
    """
    if _FALSE_AFFIXES.match(word):
        return None
    return next((match["root"] for pattern in _AFFIXED if (match := pattern.fullmatch(word))), None)


def keeps_affix(concept: str, word: str) -> bool:
    """Tell whether a concept has a word's negative affix in its own spelling, as ``unlock-01`` has."""
    root = affix_root(word)
    if root is None:
        return False
    return head(concept).startswith(f"{root}less" if word.startswith(f"{root}less") else word[: -len(root) + 2])


def drops_affix(concept: str, word: str) -> bool:
    """Tell whether a concept is a word without its negative affix, and so must be negated.

    >>> drops_affix("depend-01", "independent"), drops_affix("unlock-01", "unlocked")
    (True, False)
    """
    root = affix_root(word)
    return root is not None and not keeps_affix(concept, word) and shares_root(head(concept), root)
