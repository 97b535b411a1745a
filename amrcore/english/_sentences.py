"""Running text to sentences."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

from amrcore.english import _abbreviations
from amrcore.english._tokens import tokenize
from amrcore.sentence import Token

_STOPS = frozenset(".!?。！？")
_ELLIPSIS = re.compile(r"\.{2,}|…")
_CLOSERS = frozenset({")", "]", "}", "”", "’", "»", '"', "'", "''"})
_OPENERS = frozenset({"(", "[", "“", "‘", "«", '"', "'", "``"})
_EMOTICONS = frozenset({":)", ":(", ";)", ":-)", ":-(", ";-)", ":D", ":P", "<3"})
_LIST_ITEM = re.compile(r"(?:[-*•‣–]|\(?(?:\d{1,2}|[a-z])[.)])\s")

# After an abbreviation, only a word that is rarely part of a name shows that a new sentence starts.
_STARTERS = frozenset(
    """A An The This That These Those There Here He She It We They You I His Her Its Our Their My Your But And Or So
    Yet However Then Now Still Also If When While Although Because After Before As At In On For By With From What
    Why How Who Where Which Some Many Most All No Not Yes Please Is Are Was Were Do Does Did Can""".split()
)
_SPEECH_VERBS = frozenset("said says asked asks cried shouted replied answered whispered exclaimed yelled".split())


def split_sentences(text: str) -> list[str]:
    """The sentences of running text. A blank line always ends one, and a wrapped line's break becomes a space.

    >>> split_sentences('Dr. Ito left. "Why?" she\\nasked.')
    ['Dr. Ito left.', '"Why?" she asked.']
    """
    return [sentence for passage in _passages(text) for sentence in _split_passage(passage)]


def _passages(text: str) -> Iterator[str]:
    """Paragraphs, headings and list items, each on one line."""
    paragraph: list[str] = []
    for line in (*text.replace("\u2029", "\n\n").splitlines(), ""):
        if line := line.strip():
            paragraph.append(line)
        elif paragraph:
            width = max(map(len, paragraph))
            start = 0
            for end in range(1, len(paragraph)):
                if _is_deliberate_break(paragraph[end - 1], paragraph[end], width, paragraph[start]):
                    yield " ".join(paragraph[start:end])
                    start = end
            yield " ".join(paragraph[start:])
            paragraph = []


def _is_deliberate_break(line: str, following: str, width: int, first_line: str) -> bool:
    if _LIST_ITEM.match(following):
        return line.endswith((":", ".")) or bool(_LIST_ITEM.match(first_line)) or len(line) < width / 2
    had_room = width >= 30 and len(line) + len(following.split()[0]) < width * 0.7
    ends_like_heading = line[-1].isalnum() and line.split()[-1].capitalize() not in _STARTERS | {"Of", "To"}
    return had_room and ends_like_heading and following[0].isupper()


def _split_passage(passage: str) -> Iterator[str]:
    tokens = tokenize(passage).tokens
    first = position = offset = 0
    in_quotes = False
    while position < len(tokens):
        stop = position
        in_quotes ^= tokens[stop].text == '"'
        position += 1
        if not _may_end(tokens[stop].text):
            continue
        while position < len(tokens) and _trails(tokens[position - 1], tokens[position], in_quotes):
            in_quotes ^= tokens[position].text == '"'
            position += 1
        if position < len(tokens) and _is_boundary(tokens, first, stop, position):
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
        return mark in _STOPS and word in _STARTERS and len(word) > 1  # a forgotten space
    if _ELLIPSIS.fullmatch(mark) or (mark == "." == tokens[stop + 1].text):
        return word[0].isupper() and word != "I"
    if mark not in _STOPS:
        return mark[:-1].lower() not in _abbreviations.LEADING and word in _STARTERS and stop > first
    if stop == first + 1 and mark == "." and _LIST_ITEM.match(f"{tokens[first].text}. "):
        return False
    if tokens[following - 1].text in _CLOSERS:
        reports_speech = any(verb in _SPEECH_VERBS for verb in ahead[1:3]) and tokens[following].text == word
        return not (word[0].islower() or (reports_speech and mark != "."))
    if not word[0].islower() or mark == "?" or tokens[first].text.islower():
        return True
    # Before lower case, the mark may belong to an unknown abbreviation, or to a name such as Yahoo!
    before = tokens[stop - 1].text if stop > first else ""
    return before.islower() and (len(before) > 3 or mark == "!")
