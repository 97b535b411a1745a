"""What a concept's name says about its words."""

from __future__ import annotations

import re

from amrcore.english import lemmas
from amrcore.graph import strip_sense
from generation._common.words import FUNCTION_WORDS, PRONOUNS

STEM_LENGTH = 4

_WORDLESS = re.compile(r"person|thing|multi-sentence|.*-(91|quantity|entity)")
NEGATIVE_PREFIXES = ("un", "in", "im", "il", "ir", "dis", "non")
_NOT_LACKING = frozenset("less bless nevertheless nonetheless".split())

GLOSSES = {
    "amr-unknown": ("what", "WP"),
    "amr-empty": ("", "NN"),
    "amr-unintelligible": ("...", "NN"),
    "truth-value": ("whether", "IN"),
    "i": ("I", "PRP"),
    "contrast-01": ("but", "CC"),
    "multi-sentence": ("", "CC"),
    "date-entity": ("date", "NN"),
    "temporal-quantity": ("time", "NN"),
    "monetary-quantity": ("money", "NN"),
    "be-located-at-91": ("at", "IN"),
    "be-temporally-at-91": ("at", "IN"),
    "be-from-91": ("from", "IN"),
    "be-destined-for-91": ("for", "IN"),
    "have-concession-91": ("although", "IN"),
    "have-condition-91": ("if", "IN"),
    "have-purpose-91": ("for", "IN"),
    "have-part-91": ("has", "VBZ"),
    "have-polarity-91": ("", "RB"),
    "instead-of-91": ("instead of", "IN"),
    "rate-entity-91": ("per", "IN"),
    "correlate-91": ("as", "IN"),
    "request-confirmation-91": ("right", "JJ"),
}
"""Words and a Penn tag for the concepts whose names are not English words for them."""

QUESTION_WORDS = {
    **dict.fromkeys((":location", ":destination", ":direction"), "where"),
    **dict.fromkeys((":manner", ":degree"), "how"),
    **dict.fromkeys((":purpose", ":cause"), "why"),
    ":time": "when",
    ":duration": "how long",
    ":frequency": "how often",
}
"""The words for an ``amr-unknown`` under the roles that decide them."""


def is_wordless(concept: str) -> bool:
    """Whether a concept is one of AMR's own, which English need not say."""
    return _WORDLESS.fullmatch(concept) is not None


def resembles(concept: str, text: str) -> bool:
    """Tell whether a text has a word that is akin to the concept's name.

    >>> resembles("decide-01", "decision"), resembles("go-02", "went"), resembles("dog", "hound")
    (True, True, False)
    """
    if text.lower() in PRONOUNS.get(concept, ()):
        return True
    own = stems(concept)
    return any(lemma.startswith(own) for word in text.split() for lemma in lemmas(word))


def stems(concept: str) -> tuple[str, ...]:
    """The beginnings of the lemmas that are akin to a concept's name.

    >>> stems("give-up-07"), stems("decide-01")
    (('give',), ('deci',))
    """
    parts = strip_sense(concept).lower().split("-")
    parts = [part for part in parts if part not in FUNCTION_WORDS] or parts
    return tuple(part[:STEM_LENGTH] for part in parts)


def is_negative_form(word: str, concept: str) -> bool:
    """Tell whether an affix makes a word, in lower case, the opposite of a concept.

    >>> is_negative_form("unfair", "fair-01"), is_negative_form("understand", "understand-01")
    (True, False)
    """
    has_prefix = word.startswith(NEGATIVE_PREFIXES) and word[:3] != concept[:3] and concept[:3] in word
    return has_prefix or (word.endswith("less") and word not in _NOT_LACKING and "less" not in concept)
