"""Lemmas from irregular forms, suffix rules and a word list. Unknown words follow known ones that end alike."""

from __future__ import annotations

from collections import Counter
from functools import cache, lru_cache
from pathlib import Path
from typing import TypedDict

from amrcore._text.irregular import IRREGULAR, PREFIXES
from amrcore.model_folder import read_json

WORD_LIST = Path(__file__).parent / "model" / "words.json.gz"

# The word class and the regular suffix of each tag that marks an inflection.
INFLECTIONS = {
    **dict.fromkeys(("NNS", "NNPS"), ("n", "s")),
    **dict.fromkeys(("VBD", "VBN"), ("v", "ed")),
    **dict.fromkeys(("JJR", "RBR"), ("a", "er")),
    **dict.fromkeys(("JJS", "RBS"), ("a", "est")),
    "VBZ": ("v", "s"),
    "VBG": ("v", "ing"),
}
_ANALYSES = tuple(dict.fromkeys(INFLECTIONS.values()))
_VOWELS = frozenset("aeiouy")
_LONGEST_ENDING = 4


class WordList(TypedDict):
    """The derived table."""

    bases: dict[str, dict[str, int]]  # word class, lemma, count
    seen: dict[str, list[str]]  # each treebank word's lemmas, commonest first
    closed: dict[str, str]  # "word TAG" to lemma, for pronouns, modals, clitics and the like


@lru_cache(maxsize=20_000)
def lemmas(word: str) -> tuple[str, ...]:
    """Every plausible lemma of a word out of context, in lower case, likeliest first. The word itself is one.

    >>> lemmas("Leaves"), lemmas("happier")
    (('leave', 'leaf', 'leaves'), ('happy', 'happier'))
    """
    word = _normalize(word)
    table = _word_list()
    irregular = [lemma for word_class in IRREGULAR if (lemma := _irregular(word, word_class))]
    regular = [(word_class, suffix) for word_class, suffix in _ANALYSES if not _irregular(word, word_class)]
    known = [lemma for word_class, suffix in regular for lemma in _known_stems(word, word_class, suffix)]
    if word in table["seen"]:
        known = [lemma for lemma in known if len(lemma) > 2]  # was is no plural of wa
    is_base = any(word in bases for bases in table["bases"].values())
    usual = table["seen"].get(word) or ([word] if is_base and word.endswith(("er", "est")) else [])
    found = [*usual, *irregular, *known]
    if not found and not is_base:
        guesses = {suffix: _guess(word, word_class, suffix) for word_class, suffix in reversed(_ANALYSES)}
        # An unknown word in -er or -est is more often a noun than a comparative.
        found = [guesses["s"], guesses["ed"], guesses["ing"]]
        found = [*(lemma for lemma in found if lemma != word), word, guesses["er"], guesses["est"]]
    return tuple(dict.fromkeys([*found, word]))


@lru_cache(maxsize=20_000)
def lemmatize(word: str, tag: str) -> str:
    """The lemma, in lower case, of a word with its Penn tag.

    >>> lemmatize("leaves", "NNS"), lemmatize("leaves", "VBZ"), lemmatize("saw", "NN")
    ('leaf', 'leave', 'saw')
    """
    word = _normalize(word)
    if lemma := _word_list()["closed"].get(f"{word} {tag}"):
        return lemma
    if tag not in INFLECTIONS:
        return word
    word_class, suffix = INFLECTIONS[tag]
    if lemma := _irregular(word, word_class):
        return lemma
    known = _known_stems(word, word_class, suffix)
    if known or word in _word_list()["bases"][word_class]:
        return known[0] if known else word
    if suffix == "s" and (converted := _known_stems(word, "v" if word_class == "n" else "n", suffix)):
        return converted[0]  # nouns and verbs turn into each other freely
    return _guess(word, word_class, suffix)


def possible_classes(word: str) -> str:
    """The word classes and inflections that a lower-case word could be, as one string for the tagger."""
    as_base = [word_class for word_class, bases in _word_list()["bases"].items() if word in bases]
    irregular = [f"{word_class}*" for word_class, forms in IRREGULAR.items() if word in forms]
    regular = [word_class + suffix for word_class, suffix in _ANALYSES if _known_stems(word, word_class, suffix)]
    return " ".join([*as_base, *irregular, *regular])


def is_common(word: str) -> bool:
    """Whether the treebank has a lower-case word, or a word that it is an inflection of.

    >>> is_common("houses"), is_common("zyxomma")
    (True, False)
    """
    return any(form in _word_list()["seen"] or form in _closed_words() for form in lemmas(word))


@cache
def _closed_words() -> frozenset[str]:
    return frozenset(key.partition(" ")[0] for key in _word_list()["closed"])


def _normalize(word: str) -> str:
    return word.lower().replace("’", "'")


def _irregular(word: str, word_class: str) -> str | None:
    forms = IRREGULAR[word_class]
    if word in forms:
        return forms[word]
    bases = _word_list()["bases"][word_class]
    for prefix in PREFIXES[word_class]:
        lemma = forms.get(word[len(prefix) :]) if word.startswith(prefix) else None
        if lemma and lemma != "be" and (prefix + lemma in bases or word not in _word_list()["seen"]):
            return prefix + lemma
    if word_class == "n" and word.endswith("men") and len(word) > 5 and word not in bases:
        return None if word.endswith(("imen", "omen", "umen")) and "women" not in word else f"{word[:-3]}man"
    return None


def _stems(word: str, suffix: str) -> list[str]:
    """The words that would be spelt as ``word`` once they take the suffix."""
    stem = word.removesuffix(suffix)
    if stem == word or len(stem) < 2:
        return []
    if suffix == "s":
        stems = [] if stem.endswith(("s", "'")) else [stem]
        if stem.endswith("ie") and len(stem) > 3:
            stems.insert(0, f"{stem[:-2]}y")
        if stem.endswith(("se", "xe", "ze", "che", "she", "oe")):
            stems.append(stem[:-1])
        return stems
    if _VOWELS.isdisjoint(stem):
        return []
    stems = [f"{stem}e"] if stem.endswith("e") and suffix != "ing" else [stem, f"{stem}e"]
    if stem.endswith("i") and suffix != "ing":
        stems.insert(0, f"{stem[:-1]}y")
    if len(stem) > 3 and ((stem[-1] == stem[-2] and stem[-1] not in _VOWELS) or stem.endswith("ick")):
        stems.append(stem[:-1])
    return stems


def _would_double(stem: str) -> bool:
    """Whether a word is one closed syllable, as hop is: hoped cannot come from it."""
    vowels = [letter in "aeiou" for letter in stem]
    return sum(vowels) == 1 and vowels[-2:] == [True, False] and stem[-1] not in "wxy"


def _possible_stems(word: str, suffix: str) -> list[str]:
    return [stem for stem in _stems(word, suffix) if suffix == "s" or stem + suffix != word or not _would_double(stem)]


def _known_stems(word: str, word_class: str, suffix: str) -> list[str]:
    bases = _word_list()["bases"][word_class]
    known = [stem for stem in _possible_stems(word, suffix) if stem in bases]
    if suffix == "ing" and len(known) > 1 and known[0] + "e" == known[1] and known[0].endswith("ng"):
        return known[:1]  # singe keeps its e
    return sorted(known, key=lambda stem: -bases[stem])


def _guess(word: str, word_class: str, suffix: str) -> str:
    """The stem whose ending is commonest among known words, comparing as many letters as tell them apart."""
    stems = _possible_stems(word, suffix)
    if not stems or (suffix == "s" and word.endswith(("us", "sis", "itis"))):
        return word
    endings = _endings(word_class)
    shared = min(len(stem) - stem.endswith("y") for stem in stems)
    for start in range(max(shared - _LONGEST_ENDING + 1, 0), shared):
        if any(endings[stem[start:]] for stem in stems):
            return max(stems, key=lambda stem: endings[stem[start:]])
    return stems[0]


@cache
def _endings(word_class: str) -> Counter[str]:
    lengths = range(1, _LONGEST_ENDING + 3)
    return Counter(base[-size:] for base in _word_list()["bases"][word_class] for size in lengths if size <= len(base))


@cache
def _word_list() -> WordList:
    table: WordList = read_json(WORD_LIST)
    return table
