"""The word lists behind the rule features, and the spelling of words in rules and in the language model."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from amrcore._text.word_lists import PERSONAL_PRONOUNS


def _listed(words: str) -> frozenset[str]:
    return frozenset(words.split())


ARTICLES = _listed("a the")
COPULAS = _listed("am is are was were be been being")
AUXILIARIES = COPULAS | _listed("do does did have has had having will would shall")
PREPOSITIONS = _listed(
    "about across against along among around as at between by during for from if in into of off on onto out over per "
    "since than though through throughout to toward towards under up upon via when where whether while with within "
    "although because despite like"
)
STOP_WORDS = ARTICLES | AUXILIARIES | PREPOSITIONS | _listed("that which who whom whose it there 's ' , ; : -")
BAD_STOP_WORDS = _listed("all can could only so too until very will would shall")
NEGATION_WORDS = _listed("no not n't")
NEGATIVES = NEGATION_WORDS | _listed("never nothing nobody none neither nor nowhere without non cannot unless")

PRONOUNS = {concept: frozenset(own.forms) - set(own.reflexives) for concept, own in PERSONAL_PRONOUNS.items()}
REFLEXIVES = {concept: own.reflexives[0] for concept, own in PERSONAL_PRONOUNS.items()}
CASES = {
    concept: ("I" if concept == "i" else own.subject, own.object, own.determiner)
    for concept, own in PERSONAL_PRONOUNS.items()
}
"""Each pronoun as a subject, an object and an owner."""
PRONOUN_OF = {form: pronoun for pronoun, forms in PRONOUNS.items() for form in forms}
FUNCTION_WORDS = STOP_WORDS | BAD_STOP_WORDS | NEGATIVES | set(PRONOUN_OF) | _listed("and or but this these those")

_FULL_FORMS = {
    "n't": "not",
    "nt": "not",
    "i": "I",
    "'m": "am",
    "'re": "are",
    "'ve": "have",
    "'ll": "will",
    "'d": "would",
    "an": "a",
}
_BEFORE_NOT = {"ca": "can", "wo": "will", "sha": "shall"}
_BEFORE_IS = _listed("he she it that there here what who where how")
_DIGITS = str.maketrans("123456789", "0" * 9)
_QUOTATION_MARK = re.compile(r"[\"“”„«»`‘]+|''")


class Verbatim(str):
    """A word that the graph spells out, such as part of a name. Nothing may change its case or spelling."""

    __slots__ = ()


def spell_out(words: Sequence[str]) -> list[str]:
    """Undo contractions and "an", word for word, so that rules can be joined in any order.

    >>> spell_out(["It", "’s", "an", "owl", ",", "I", "ca", "n't", "say"])
    ['It', 'is', 'a', 'owl', ',', 'I', 'can', 'not', 'say']
    """
    spelt: list[str] = []
    for word in words:
        word = word.replace("’", "'").replace("@-@", "-")
        lower = word.lower()
        if lower in ("n't", "nt") and spelt:
            spelt[-1] = _BEFORE_NOT.get(spelt[-1].lower(), spelt[-1])
        if lower == "'s" and spelt and spelt[-1].lower() in _BEFORE_IS:
            word = "is"
        spelt.append(_FULL_FORMS.get(lower, word))
    return spelt


def is_quotation_mark(word: str) -> bool:
    return _QUOTATION_MARK.fullmatch(word) is not None


def model_text(words: Iterable[str]) -> str:
    """Words as the language model sees them: in lower case, and with all digits alike.

    >>> model_text(["June", "1984"])
    'june 0000'
    """
    return " ".join(words).lower().translate(_DIGITS)


def word_class(tag: str) -> str:
    """The coarse part of speech of a Penn tag: N, V, J, R and so on."""
    return tag[:1]
