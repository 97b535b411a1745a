"""The source side's words. They are in lower case, as in the paper, but a name's words are kept apart.

So what was learnt about ``Marsh`` is not applied to ``marsh``, while a word with a capital may be either.
The mark of a yes-or-no question is kept apart too: it is the only word that stands for the asking.
"""

from __future__ import annotations

from amrcore._text.word_lists import FINITE_AUXILIARIES, QUESTION_WORDS
from amrcore.sentence import Sentence
from parsing._common.words import plain_word
from parsing.sbmt._instances import Instance

_NAME_MARK = "N"  # no word in lower case can begin so
POLAR_MARK = " ?"
_QUESTION_WORDS = QUESTION_WORDS | {"whats"}


def source_words(sentence: Sentence) -> list[str]:
    words = [plain_word(word).lower() for word in sentence.words]
    clause: list[str] = []
    for token, word in enumerate(words):
        if word == "?" and clause and (clause[0] in FINITE_AUXILIARIES or _QUESTION_WORDS.isdisjoint(clause)):
            words[token] = POLAR_MARK
        if word in (".", "?", "!", ":"):
            clause = []
        elif any(map(str.isalnum, word)):
            clause.append(word)
    return words


def as_name(word: str) -> str:
    return _NAME_MARK + word


def unmarked(word: str) -> str:
    return word.removeprefix(_NAME_MARK)


def training_words(sentence: Sentence, root: Instance) -> list[str]:
    """The source words, with those that have a capital and are aligned to a name marked."""
    names = (name.span for instance in root for label, name in instance.roles if label == ":name" and name.span)
    named = {token for span in names for token in range(*span) if any(map(str.isupper, sentence.words[token]))}
    return [as_name(word) if token in named else word for token, word in enumerate(source_words(sentence))]


def readings(sentence: Sentence) -> list[tuple[str, ...]]:
    """What each token may be in a rule. In a sentence with no capital at all, any word may be a name."""
    is_cased = any(any(map(str.isupper, word)) for word in sentence.words)
    return [
        (word, as_name(word)) if not is_cased or any(map(str.isupper, written)) else (word,)
        for word, written in zip(source_words(sentence), sentence.words, strict=True)
    ]
