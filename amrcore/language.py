"""Language tags, and tokens and sentences for a text in any language.

English goes to `amrcore.english`. Other languages get rules that rest on Unicode's properties alone.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

import regex

from amrcore import english
from amrcore.errors import InputError
from amrcore.sentence import Sentence, Token

__all__ = [
    "ENGLISH",
    "UNDETERMINED",
    "checked_language",
    "is_english",
    "is_other_than_english",
    "is_unspaced",
    "main_language",
    "split_sentences",
    "tokenize",
]

ENGLISH = "en"
UNDETERMINED = "und"
"""The tag of a text whose language nobody has named."""

_TAG = regex.compile(r"[a-z]{2,3}(?:-[a-z0-9]{1,8}){0,4}")
_LONGEST_TAG = 35

# Scripts that put no space between words. U+30FC lengthens a kana, and belongs to no one script.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}\u30fc\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Yi}"
_UNSPACED_LETTER = rf"[[{_UNSPACED}]&&[\p{{L}}\p{{M}}\p{{Nl}}]]"
_SPACED_LETTER = rf"[[\p{{L}}\p{{M}}\p{{N}}]--{_UNSPACED_LETTER}]"
_UNSPACED_RUN = regex.compile(rf"(?V1){_UNSPACED_LETTER}+")
_SPACE_BETWEEN_UNSPACED = regex.compile(rf"(?V1)(?<={_UNSPACED_LETTER}) +(?={_UNSPACED_LETTER})")
_LONGEST_MEAN_WORD = 3.5  # in graphemes; longer runs between spaces are phrases


def _token_pattern(letter: str, more: str = "") -> regex.Pattern[str]:
    # An apostrophe is a letter in many orthographies, so it stays with the word that it touches.
    return regex.compile(
        rf"""(?V1x)
          (?:https?://|www\.)[!-~]*[A-Za-z0-9/]
        | \d++(?:[.,:/]\d++)++
        | ['’]?{letter}++(?:[-'’:·=\u00ad\u200c\u200d\u05f3\u05f4]{letter}++)*+['’\u05f3]?
        {more}
        | \.{{2,}}+
        | (?![\s\p{{Cc}}\p{{Cf}}])\X
        """
    )


_WORDS = _token_pattern(r"[\p{L}\p{M}\p{N}]")
_WORDS_AND_CHARACTERS = _token_pattern(_SPACED_LETTER, r"| \p{Katakana}[\p{Katakana}\u30fc]*+")

_SENTENCE_END = regex.compile(r"""[\p{Sentence_Terminal}…]++[\p{Pe}\p{Pf}"'“‘]*+""")
_WORD_BEFORE = regex.compile(r"(?r)[\p{L}\p{M}\p{N}]{1,4}")
_NEXT_LETTER = regex.compile(r"\s++[\p{P}\s]{0,8}+(.?)")
_WRAPPED_UNSPACED = regex.compile(rf"(?<=[{_UNSPACED}\u3000-\u303f\uff00-\uff65])[^\S\n]*+\n\s*+(?=[{_UNSPACED}])")

_WORDS_JUDGED = 600
_FEWEST_WORDS = 12
_ENGLISH_FUNCTION_WORDS = frozenset(
    """
    the of and is are that with for it you this be have has not they she from at by what which there were would will
    """.split()
)


def checked_language(tag: str) -> str:
    """Give a BCP 47 tag in its usual spelling, or raise `InputError` if it has not the form of one.

    >>> checked_language("ZH_hant"), checked_language("eng")
    ('zh-Hant', 'en')
    """
    folded = tag.strip().lower().replace("_", "-")
    if len(folded) > _LONGEST_TAG or not _TAG.fullmatch(folded):
        raise InputError(f"{tag!r} is not a language's code: write one such as en, de, nv or zh-Hant")
    language, *rest = folded.split("-")
    spelt = [{2: part.upper(), 4: part.title()}.get(len(part), part) for part in rest]
    return "-".join([ENGLISH if language == "eng" else language, *spelt])


def is_english(tag: str) -> bool:
    """Tell whether a tag names English or one of its varieties.

    >>> is_english("en-GB"), is_english("enm")
    (True, False)
    """
    return tag.lower().partition("-")[0] == ENGLISH


def main_language(tags: Sequence[str]) -> str:
    """The language to take a text for, when an engine that declares ``tags`` is given it: English if it may be.

    >>> main_language(["de", "nl"]), main_language(["de", "en-GB"]), main_language(["*"])
    ('de', 'en', 'en')
    """
    return ENGLISH if not tags or any(tag == "*" or is_english(tag) for tag in tags) else tags[0]


def is_unspaced(text: str) -> bool:
    """Tell whether a text is all letters of scripts that put no space between words.

    >>> is_unspaced("北京"), is_unspaced("서울")
    (True, False)
    """
    return _UNSPACED_RUN.fullmatch(text) is not None


def is_other_than_english(texts: Iterable[str]) -> bool:
    """Tell whether some sentences are clearly not English. Too few words to tell count as English.

    >>> is_other_than_english(["猫在睡觉。"]), is_other_than_english(["Zoë sleeps."])
    (True, False)
    """
    tokens = (word.lower() for text in texts for word in tokenize(text, UNDETERMINED).words)
    words = list(islice((word for word in tokens if regex.match(r"['’]?\p{L}\D*$", word)), _WORDS_JUDGED))
    if 2 * sum(regex.search(r"\p{Latin}", word) is None for word in words) > len(words):
        return True
    distinct = Counter(words)
    if len(distinct) < _FEWEST_WORDS or sum(word in _ENGLISH_FUNCTION_WORDS for word in words) > 0.05 * len(words):
        return False
    # No language's running text leans so on one word: it is a template filled with names, which tell nothing.
    if 3 * max(distinct.values()) > len(words):
        return False
    return sum(map(english.is_common, distinct)) < 0.45 * len(distinct)


def tokenize(text: str, language: str) -> Sentence:
    """Split a text in the ``language`` with that tag into words and punctuation.

    A script without spaces gives a token for each character, unless the text comes with its words spaced.

    >>> tokenize("Díí ’ádahóót’įįd.", "nv").words, tokenize("猫在睡觉。", "zh").words
    (('Díí', '’ádahóót’įįd', '.'), ('猫', '在', '睡', '觉', '。'))
    """
    if is_english(language):
        return english.tokenize(text)
    pattern = _WORDS if _is_segmented(text) else _WORDS_AND_CHARACTERS
    return Sentence(text, tuple(Token(found[0], *found.span()) for found in pattern.finditer(text)))


def split_sentences(text: str, language: str) -> list[str]:
    """Cut a paragraph in the ``language`` with that tag into sentences, and join its wrapped lines.

    >>> split_sentences("Am 3. Mai kam Dr. Roth. Es regnete!", "de")
    ['Am 3. Mai kam Dr. Roth.', 'Es regnete!']
    """
    if is_english(language):
        return english.split_sentences(text)
    text = regex.sub(r"[^\S\n]*+\n\s*+", " ", _WRAPPED_UNSPACED.sub("", text))
    cuts = [0, *_sentence_ends(text), len(text)]
    return [sentence for start, end in pairwise(cuts) if (sentence := text[start:end].strip())]


def _is_segmented(text: str) -> bool:
    if not _SPACE_BETWEEN_UNSPACED.search(text):
        return False
    runs = _UNSPACED_RUN.findall(text)
    return sum(len(regex.findall(r"\X", run)) for run in runs) <= _LONGEST_MEAN_WORD * len(runs)


def _sentence_ends(text: str) -> Iterator[int]:
    for mark in _SENTENCE_END.finditer(text):
        if mark[0][0] in "。！？｡":
            # In the languages that use these marks, a quotation mark that curls this way opens the next sentence.
            yield mark.start() + len(mark[0].rstrip("“‘"))
            continue
        following = _NEXT_LETTER.match(text, mark.end())
        if following is None or following[1].islower():
            continue
        word = _WORD_BEFORE.match(text, 0, mark.start())
        if not (mark[0] == "." and word and _may_be_abbreviation(word[0])):
            yield mark.end()


def _may_be_abbreviation(word: str) -> bool:
    """An initial, an ordinal such as German's "3.", or a short word with no vowel, such as "Dr." or "bzw."."""
    if word.isdigit():
        return len(word) <= 2
    return word.isascii() and (len(word) == 1 or (len(word) <= 3 and not regex.search("(?i)[aeiouy]", word)))
