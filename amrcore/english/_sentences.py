"""Running text to sentences."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import takewhile

from amrcore._text.word_lists import MONTHS, WEEKDAYS
from amrcore.english import _abbreviations
from amrcore.english._passages import LIST_ITEM, STARTERS, UNFINISHED, is_common_word, passages
from amrcore.english._tokens import tokenize
from amrcore.sentence import Token

_STOPS = frozenset(".!?。！？")
_ELLIPSIS = re.compile(r"\.{2,}|…")
_CLOSERS = frozenset({")", "]", "}", "”", "’", "»", '"', "'", "''"})
_OPENERS = frozenset({"(", "[", "“", "‘", "«", '"', "'", "``"})
_EMOTICONS = frozenset({":)", ":(", ";)", ":-)", ":-(", ";-)", ":D", ":P", "<3"})
_SPEECH_VERBS = frozenset("said says asked asks cried shouted replied answered whispered exclaimed yelled".split())
# What goes on with a time or a firm's name: 4 p.m. Monday, Acme Inc. Chairman Ito.
_AFTER_CLOSING = frozenset((*WEEKDAYS, *MONTHS)).union(
    """jan. feb. aug. sept. oct. nov. dec. eastern central mountain pacific greenwich ceo cfo chief chairman chairwoman
    president vice director founder executive senior boulevard avenue day""".split()
)
# Words that make one name with U.S. or U.N.
_BODIES = frozenset(
    """government army navy court embassy ambassador attorney patent code bank open forces marshals marines mint
    treasury constitution district highway route steel charter census circuit tour senate congress house
    capitol military midwest northeast northwest southeast southwest south west""".split()
)
_FINITE = frozenset({"VBD", "VBP", "VBZ", "MD"})
_CLAUSE = _LONGEST_ASIDE = 40  # tokens


def split_sentences(text: str) -> list[str]:
    """The sentences of running text. A blank line always ends one, and a wrapped line's break becomes a space.

    >>> split_sentences('Dr. Ito left. "Why?" she\\nasked.')
    ['Dr. Ito left.', '"Why?" she asked.']
    """
    return [sentence for passage in passages(text) for sentence in _split_passage(passage)]


def _split_passage(passage: str) -> Iterator[str]:
    tokens = tokenize(passage).tokens
    first = position = offset = 0
    in_quotes, asides = False, _asides(tokens)
    while position < len(tokens):
        stop = position
        in_quotes ^= tokens[stop].text == '"'
        position += 1
        if not _may_end(tokens[stop].text):
            continue
        while position < len(tokens) and _trails(tokens[position - 1], tokens[position], in_quotes):
            in_quotes ^= tokens[position].text == '"'
            position += 1
        is_in_aside = asides.get(position, first) > first
        if position < len(tokens) and not is_in_aside and _is_boundary(tokens, first, stop, position):
            yield passage[offset : tokens[position].start].strip()
            first, offset = position, tokens[position].start
    if tokens:
        yield passage[offset:]


def _may_end(word: str) -> bool:
    return word[-1] in _STOPS or word == "…"


def _trails(previous: Token, token: Token, in_quotes: bool) -> bool:
    """Whether a token after a full stop still belongs to the sentence."""
    if token.text in ('"', "'"):
        return previous.end == token.start or (in_quotes and token.text == '"')
    is_emoji = unicodedata.category(token.text[0]) == "So" or token.text in _EMOTICONS
    return token.text in _CLOSERS or token.text in _STOPS or is_emoji


def _is_boundary(tokens: Sequence[Token], first: int, stop: int, following: int) -> bool:
    mark = tokens[stop].text
    ahead = [token.text for token in tokens[following : following + 5] if token.text not in _OPENERS]
    if not ahead or ahead[0] in (",", ";", ":"):
        return False
    word = ahead[0]
    if tokens[following - 1].end == tokens[following].start and mark.isascii():
        return mark in _STOPS and word in STARTERS and len(word) > 1  # a forgotten space
    if _ELLIPSIS.fullmatch(mark) or (mark == "." == tokens[stop + 1].text):
        return word[0].isupper() and word != "I"
    if mark not in _STOPS:
        return _ends_at_abbreviation(tokens, first, stop, ahead)
    if mark == "." and following == stop + 1 > first + 1 and _continues_citation(tokens[stop - 1].text, ahead):
        return False
    if stop == first + 1 and mark == "." and LIST_ITEM.match(f"{tokens[first].text}. "):
        return False
    if tokens[following - 1].text in _CLOSERS:
        reports_speech = any(verb in _SPEECH_VERBS for verb in ahead[1:3]) and tokens[following].text == word
        return not (word[0].islower() or (reports_speech and mark != "."))
    if not word[0].islower() or mark == "?" or tokens[first].text.islower():
        return True
    # Before lower case, the mark may belong to an unknown abbreviation, or to a name such as Yahoo!
    before = tokens[stop - 1].text if stop > first else ""
    return before.islower() and (len(before) > 3 or mark == "!")


def _asides(tokens: Sequence[Token]) -> dict[int, int]:
    """For each token inside a short pair of brackets, where that opens."""
    opened: list[int] = []
    inside: dict[int, int] = {}
    for position, token in enumerate(tokens):
        if token.text in ("(", "["):
            opened.append(position)
        elif token.text in (")", "]") and opened and position - (start := opened.pop()) <= _LONGEST_ASIDE:
            inside.update(dict.fromkeys(range(start + 1, position + 1), start))
    return inside


def _continues_citation(before: str, ahead: Sequence[str]) -> bool:
    """Tell whether a full stop is an abbreviation's that the tokeniser does not know, as in Fed. R. Civ. P. 12."""
    is_letter = len(before) == 1 and before.isupper() and before != "I"
    if not is_letter and before.lower() not in _abbreviations.IN_CITATIONS:
        return False
    is_abbreviated = ahead[0].endswith(".") or ahead[1:2] == ["."]
    return ahead[0][0].isdigit() or ahead[0] in ("§", "¶") or (is_abbreviated and not is_letter and before[0].isupper())


def _ends_at_abbreviation(tokens: Sequence[Token], first: int, stop: int, ahead: Sequence[str]) -> bool:
    """The capital after it must look like a sentence's, and not like a name's."""
    abbreviation, word = tokens[stop].text[:-1].lower(), ahead[0]
    if abbreviation in _abbreviations.LEADING or abbreviation == "v" or stop == first or not word[0].isupper():
        return False
    if word in STARTERS:
        return True
    before = [token.text for token in tokens[max(first, stop - _CLAUSE) : stop + 1]]
    after = list(takewhile(lambda text: text not in _STOPS, (each.text for each in tokens[stop + 1 : stop + _CLAUSE])))
    if abbreviation in _abbreviations.CLOSING:
        is_time = abbreviation.endswith(".m")
        if word.lower() in _AFTER_CLOSING or (is_time and word.isupper()):
            return False
        is_whole = is_common_word(word) or _has_verb(before) or (is_time and "IN" not in _tags(before)[:2])
        return is_whole and _has_verb(after)
    next_word = next((each for each in ahead[1:] if each not in ("and", "of", "&")), "")
    if word.lower() in _BODIES or (next_word[:1].isupper() and next_word != "I"):
        return False
    if len(abbreviation) == 1 and (not before[-2].islower() or before[-2] in UNFINISHED):  # an initial
        return False
    if is_common_word(word, most_capitals=1):
        return (is_common_word(word) or _has_verb(before)) and _has_verb(after)
    # A name straight before a verb is its subject, if "in the U.S." can end the clause before.
    is_place = "." in abbreviation and before[-2] == "the" and _tags(before)[-3:-2] == ["IN"]
    return is_place and _has_verb(before) and not _FINITE.isdisjoint(_tags(after)[1:2])


def _has_verb(words: Sequence[str]) -> bool:
    """Participles count, since a past tense is often taken for one. A relative clause does not."""
    tags = takewhile(lambda tag: tag not in ("WDT", "WP"), _tags(words))
    return any(tag in _FINITE or tag in ("VB", "VBN") for tag in tags)


def _tags(words: Sequence[str]) -> list[str]:
    from amrcore.english._tagger import shipped_tagger  # numpy is slow to import

    return shipped_tagger().tag([*words, "."])[:-1]
