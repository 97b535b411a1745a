"""One spelling for each form of a noun, verb or adjective, irregular ones included."""

from __future__ import annotations

from collections.abc import Container

from amrcore._text.irregular import IRREGULAR, PREFIXES
from generation._common.inflection import inflect

FIRST, THIRD, PLURAL = 1, 2, 4
"""What a verb agrees with, as bits: "I", a third person singular, and all else."""
ANYONE = FIRST | THIRD | PLURAL

_PERSONS = {"i": FIRST, **dict.fromkeys("you we they these those many both few".split(), PLURAL)}
_UNCHANGING_VERBS = "beat bet bid broadcast burst cast cost cut hit hurt let put quit read set shut split spread upset"
_UNCHANGING_NOUNS = frozenset("sheep fish deer aircraft people police".split())
_RATHER_REGULAR = frozenset("be bid burn dive dream lean leap learn plead smell sneak spell spill spoil".split())
_ONLY_PARTICIPLE = frozenset("beat mow prove sew shear show sow strew swell".split())
_DOUBLING_ENDINGS = ("mit", "cur", "pel", "trol", "gret", "refer", "nfer", "sfer", "gin", "get", "set", "quip", "bid")
_FINITE_BE = {"past": {"was": FIRST | THIRD, "were": PLURAL}, "present": {"am": FIRST, "is": THIRD, "are": PLURAL}}


def _irregular_forms() -> dict[tuple[str, str], str]:
    """Turn the lemmatiser's table round. It lists a verb's past before its participle."""
    forms = {(verb, tag): verb for verb in _UNCHANGING_VERBS.split() for tag in ("VBD", "VBN")}
    listed: dict[str, list[str]] = {}
    for form, verb in IRREGULAR["v"].items():
        if not form.endswith("ing") and form not in ("does", "goes", "has", "gon", "'ve"):
            listed.setdefault(verb, []).append(form)
    for verb, (first, *others) in listed.items():
        if verb in _ONLY_PARTICIPLE:
            forms[verb, "VBN"] = first
        elif verb not in _RATHER_REGULAR:
            forms[verb, "VBD"] = first
            forms[verb, "VBN"] = verb if verb.endswith(("come", "run")) else (others or [first])[-1]
    forms |= {(noun, "NNS"): form for form, noun in IRREGULAR["n"].items()}
    for adjective, better, best in map(str.split, ("good better best", "well better best", "bad worse worst")):
        forms |= {(adjective, "JJR"): better, (adjective, "JJS"): best}
    forms |= {("far", "JJR"): "farther", ("far", "JJS"): "farthest", ("person", "NNS"): "people"}
    forms |= {("lie", "VBD"): "lay", ("lie", "VBN"): "lain", ("be", "VBN"): "been", ("be", "VBG"): "being"}
    return forms | {("have", "VBZ"): "has", ("do", "VBZ"): "does", ("go", "VBZ"): "goes"}


_FORMS = _irregular_forms()


def person_of(word: str) -> int:
    """What a subject is for agreement, if it is not a plural noun."""
    return _PERSONS.get(word, THIRD)


def word_form(lemma: str, tag: str, vocabulary: Container[str] = ()) -> str:
    """A lemma's form for a Penn tag. Of two regular spellings, one that is in the vocabulary wins.

    >>> [word_form(*pair) for pair in [("see", "VBN"), ("undertake", "VBD"), ("admit", "VBG"), ("mouse", "NNS")]]
    ['seen', 'undertook', 'admitting', 'mice']
    """
    if (lemma, tag) in _FORMS:
        return _FORMS[lemma, tag]
    if tag == "NNS" and lemma in _UNCHANGING_NOUNS:
        return lemma
    spellings = inflect(lemma, tag)
    if known := next((spelling for spelling in spellings if spelling in vocabulary), None):
        return known
    for prefix in PREFIXES["v"] if tag in ("VBD", "VBN") else ():
        if lemma.startswith(prefix) and (form := _FORMS.get((lemma[len(prefix) :], tag))) and lemma != "relay":
            return prefix + form
    return spellings[-1] if lemma.endswith(_DOUBLING_ENDINGS) and lemma not in ("limit", "target") else spellings[0]


def finite_forms(verb: str, tense: str, vocabulary: Container[str] = ()) -> dict[str, int]:
    """A verb's forms in the past or the present, each with what it agrees with.

    >>> finite_forms("fly", "present") == {"flies": THIRD, "fly": FIRST | PLURAL}
    True
    """
    if verb == "be":
        return _FINITE_BE[tense]
    if verb == "will":
        return {"would" if tense == "past" else "will": ANYONE}
    if tense == "past":
        return {word_form(verb, "VBD", vocabulary): ANYONE}
    return {word_form(verb, "VBZ", vocabulary): THIRD, verb: FIRST | PLURAL}
