"""Text to tokens with character offsets, much as the revised Penn Treebank splits it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import regex

from amrcore._text.markup import TAG_IN_TEXT
from amrcore.english import _abbreviations
from amrcore.english._locate import locate
from amrcore.sentence import Sentence, Token

_UNITS = (
    "km|cm|mm|nm|[µμu][mMlLg]|mM|nM|m|mi|ft|yds?|kg|mg|ng|g|lbs?|oz|m[lL]|mph|km/h|kph|rpm|[kMG]Hz|Hz|[kKMGT][bB]|"
    "kDa|kWh|[kMG]W|ms|secs?|mins?|hrs?|h|yrs?|bn|mn|k|million|billion|[ap]m|[AP]M"
)

# Every repeat is possessive or bounded, and none can fail after a long scan: time stays linear.
_TOKEN = regex.compile(
    r"""
      (?P<plain>[A-Za-z]++(?=[ ]|\Z))
    | TAG_IN_TEXT
    | (?i:(?:https?|ftp)://|www\.)(?:[.,;:!?']{0,5}+(?:[\w/\#$%&*+=@~|-]|\([\w.,%-]{0,80}+\)))++
    | \w[\w.+%-]{0,63}+@(?:[\w-]{1,63}+\.){1,8}[A-Za-z]{2,24}+(?!\w)
    | (?:\w[\w-]{0,62}+\.){1,4}(?:com|org|net|edu|gov|io|co\.uk|txt|pdf|docx?|xlsx?|html?|jpg|png)(?!\w)
      (?:/(?:\.?[\w/%=&~-])*+)?
    | (?<!\S)(?:-[LR][RSC]B-|@[-/:]@|[:;]-?[()DP]|<3)(?![^\s.,!?])
    | (?<!\w)[@\#]\p{L}\w*+
    | &(?:amp|lt|gt|quot);
    | (?:C\+\+|[CF]\#)(?!\w)
    | (?:US|AU|NZ|HK|[ACRS])\$
    | (?i:ph\.d\.?)(?!\w)
    | \p{L}(?:\.\p{L}){1,7}(?:\.(?!\.\.))?(?!\w)                       # U.S., a.m.
    | \p{Lu}{1,3}&\p{Lu}{1,3}(?!\w)                                    # AT&T
    | \d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d)?Z?)?(?!\w)
    | ['’]\d\ds(?!\w)
    | (?:(?<![^\s(\[=])(?:[-−]|\.(?=\d++(?![.,]\d))))?
      (?>\d{1,3}(?:,\d{3}){1,8}(?!\d)|\d++)(?:[.:/]\d++){0,5}+
      (?:(?=(?:UNITS)(?!\w)|[ap]\.m(?!\w))|(?:st|nd|rd|th|s)?(?!\w))
    | (?<!\w)(?:['’](?i:s|m|d|re|ve|ll|em|til)|['’]n['’])(?![\w'’])    # a clitic that already stands alone
    | (?P<word>
        (?:(?!a)\p{L}-(?=\p{L}{2}))?                                   # e-mail, B-Raf
        [\p{L}\d_][\w\u00ad]*+(?:(?<=\d)\.\d\w*+|(?<=\w)['’]\p{L}\w*+)*+
        (?:(?<=\p{Lu}\w{0,8})-(?!(?:1\d|20)\d\d)\d{1,4}+\p{L}?(?!\w|[.,]\d|-(?:year|month|day)))?  # B-612, IL-6
      )
    | \.{2,}+ | -{2,}+ | `` | '' | °[CF](?!\w) | ={2,}+ | \*{2,}+
    | [^\s\p{Cc}\p{Cf}](?:(?<=\p{RI})\p{RI})?(?:[\p{M}\p{Emoji_Modifier}\U000e0020-\U000e007f]|\u200d\p{So})*+
    """.replace("TAG_IN_TEXT", TAG_IN_TEXT).replace("UNITS", _UNITS),
    regex.VERBOSE,
)
_CLITIC = regex.compile(r"(?r)(?i:n['’]t|['’](?:s|m|d|re|ve|ll))")
_NEXT_CHARACTER = regex.compile(r"\s{0,8}+(\S?)")
_LABEL = regex.compile(r"\s{0,8}+[A-Z]{1,2}\d")

# Words written as one, and where they divide. Forms that are also words (well, were, ill, its, wont) stay whole.
_FUSED = {
    head + tail: len(head)
    for heads, tail in (
        ("can", "not"),
        ("do does did is are was were has have had ca could would should ai", "nt"),
        ("gon wan", "na"),
        ("got", "ta"),
        ("i", "m"),
        ("i you they", "ve"),
        ("you they", "re"),
        ("you they", "ll"),
        ("that what there", "s"),
    )
    for head in heads.split()
}


def tokenize(text: str, tokens: Sequence[str] | None = None) -> Sentence:
    """Split raw or already tokenised text. Given ``tokens``, keep exactly those and find them in the text.

    >>> tokenize("Dr. Ito can't pay $5.").words
    ('Dr.', 'Ito', 'ca', "n't", 'pay', '$', '5', '.')
    >>> tokenize("well-known", ["well", "@-@", "known"]).tokens[1]
    Token(text='@-@', start=4, end=5)
    """
    if tokens is not None:
        return Sentence(text, locate(text, tokens))
    return Sentence(text, tuple(Token(text[start:end], start, end) for start, end in _spans(text)))


def _spans(text: str) -> Iterator[tuple[int, int]]:
    position = 0
    while match := _TOKEN.search(text, position):
        start, position = match.span()
        if match.lastgroup is None:
            yield start, position
        elif _keeps_full_stop(text, start, position):
            position += 1
            yield start, position
        else:
            yield from _split_clitics(text, start, position)


def _keeps_full_stop(text: str, start: int, end: int) -> bool:
    if not text.startswith(".", end) or text.startswith("...", end):
        return False
    word = text[start:end]
    if word.lower() in _abbreviations.ALWAYS:
        return True
    following = _NEXT_CHARACTER.match(text, end + 1)[1]
    if following.isdigit() and word.lower() in _abbreviations.BEFORE_NUMBER:
        return True
    if word.lower() in _abbreviations.BEFORE_LABEL and _LABEL.match(text, end + 1):
        return True
    if word in _abbreviations.CAPITALISED:
        return bool(following) or word == "al"
    is_initial = len(word) == 1 and word.isupper() and word != "I"
    return is_initial and following.isalpha()


def _split_clitics(text: str, start: int, end: int) -> list[tuple[int, int]]:
    word = text[start:end]
    if word.isalpha():
        cut = _FUSED.get(word.lower()) if word != "IM" else None
        return [(start, start + cut), (start + cut, end)] if cut else [(start, end)]
    spans = []
    while (clitic := _CLITIC.match(text, start, end)) and clitic.start() > start:
        spans.append(clitic.span())
        end = clitic.start()
    return [(start, end), *reversed(spans)]
