"""Regular English inflection, for the forms of a word that training did not show."""

from __future__ import annotations

import re

_CONSONANT_Y = re.compile(r".*[^aeiou]y")
_SHORT_SYLLABLE = re.compile(r".*[^aeiou][aeiou][bdglmnprt]")
_ONE_SYLLABLE = re.compile(r"[^aeiou]*[aeiou]+[^aeiou]*")

TAG_SHARES = {
    "N": {"NN": 0.7, "NNS": 0.3},
    "V": {"VB": 0.2, "VBP": 0.1, "VBZ": 0.15, "VBD": 0.25, "VBN": 0.15, "VBG": 0.15},
}
"""The forms of each class of word that inflects, with a rough share for each."""


def inflect(lemma: str, tag: str) -> list[str]:
    """The regular spellings of a form, likeliest first.

    >>> inflect("carry", "VBD"), inflect("box", "NNS"), inflect("bake", "VBG"), inflect("admit", "VBN")
    (['carried'], ['boxes'], ['baking'], ['admited', 'admitted'])
    """
    if tag in ("NNS", "VBZ"):
        if _CONSONANT_Y.fullmatch(lemma):
            return [f"{lemma[:-1]}ies"]
        if lemma.endswith("o"):
            return [f"{lemma}s", f"{lemma}es"]
        return [f"{lemma}es" if lemma.endswith(("s", "x", "z", "ch", "sh")) else f"{lemma}s"]
    suffix = {"VBD": "ed", "VBN": "ed", "VBG": "ing", "JJR": "er", "JJS": "est"}.get(tag)
    if suffix is None:
        return [lemma]
    if suffix == "ing" and lemma.endswith(("ee", "ie")):
        return [f"{lemma}ing" if lemma.endswith("ee") else f"{lemma[:-2]}ying"]
    if lemma.endswith("e"):
        return [lemma[:-1] + suffix]
    if suffix != "ing" and _CONSONANT_Y.fullmatch(lemma):
        return [f"{lemma[:-1]}i{suffix}"]
    if _SHORT_SYLLABLE.fullmatch(lemma):
        doubled = lemma + lemma[-1] + suffix
        return [doubled] if _ONE_SYLLABLE.fullmatch(lemma) else [lemma + suffix, doubled]
    return [lemma + suffix]


def adverb_of(adjective: str) -> str:
    """
    >>> [adverb_of(word) for word in ("modest", "easy", "gentle", "basic")]
    ['modestly', 'easily', 'gently', 'basically']
    """
    if _CONSONANT_Y.fullmatch(adjective):
        return f"{adjective[:-1]}ily"
    if adjective.endswith(("ble", "ple", "tle")):
        return f"{adjective[:-1]}y"
    return f"{adjective}ally" if adjective.endswith("ic") else f"{adjective}ly"
