"""The breaks that a text's layout makes: paragraphs, headlines, list items and speakers' turns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

LIST_ITEM = re.compile(r"(?:[-*•‣–]|\(?(?:\d{1,2}|[a-z])[.)])\s")

# Rarely part of a name, so with a capital they start a sentence.
STARTERS = frozenset(
    """A An The This That These Those There Here He She It We They You I His Her Its Our Their My Your But And Or So
    Yet However Then Now Still Also If When While Although Because After Before As At In On For By With From What
    Why How Who Where Which Some Many Most All No Not Yes Please Is Are Was Were Do Does Did Can""".split()
)
# No headline ends with these.
UNFINISHED = frozenset(
    """a an the its our their my your his but and or nor if when while although because as at in on for by with from
    of to into than that which who whose is are was were be been called named titled said says""".split()
)
_TIME = r"[\[(]?\d{1,2}:\d\d(?::\d\d)?(?:[.,]\d{1,3})?[\])]?"
_NAME = r"[a-z]\w{0,24}(?: \d)?|(?:[A-Z]\w{0,3}\. )?[^\W\da-z][\w'’-]{0,24}(?: [A-Z]\.| [A-Z\d#][\w'’-]{0,24}){0,3}"
_SPEAKER = re.compile(
    rf"{_TIME}\s|>>|—\s?[A-Z]|[QA]\.\s|\[[^\[\]]{{1,30}}\]:?\s"
    rf"|\*?(?P<name>{_NAME}) ?(?:\([^()]{{1,30}}\)|{_TIME})?:(?!\S)"
)
_SPEAKER_IN_CAPITALS = re.compile(
    r"(?<!\S)(?:(?:MRS?|MS|DR)\. )?(?:[A-Z][A-Z'’-]{1,24} ){0,2}[A-Z][A-Z'’-]{1,24}(?: \d)?: "
)
_FIRST_WORDS = re.compile(r"[\"'“‘(\[]*(\w+)\S*(?:\s+(\w+))?")
_UNWRAPPED = 130  # no one wraps lines as long as this


def passages(text: str) -> Iterator[str]:
    """Yield the stretches that no sentence crosses, each on one line."""
    paragraph: list[str] = []
    for line in (*text.replace("\u2029", "\n\n").splitlines(), ""):
        if line := line.strip():
            paragraph.append(line)
        elif paragraph:
            for passage in _split_paragraph(paragraph):
                yield from _turns_on_one_line(passage)
            paragraph = []


def is_common_word(word: str, *, most_capitals: int = 0) -> bool:
    """Tell whether a word has a capital inside sentences as seldom as that, on the scale of `describe`."""
    from amrcore.english._clusters import describe  # numpy is slow to import

    return 0 <= describe(word)[1] <= most_capitals


def _split_paragraph(lines: Sequence[str]) -> Iterator[str]:
    width, turns, start = max(map(len, lines)), _turns(lines), 0
    for end in range(1, len(lines)):
        if end in turns or _is_deliberate_break(lines[end - 1], lines[end], width, lines[start], end == start + 1):
            yield " ".join(lines[start:end])
            start = end
    yield " ".join(lines[start:])


def _turns(lines: Sequence[str]) -> set[int]:
    """The lines that begin with a speaker or a time. One such line may be a wrapped sentence's colon."""
    labels = {index: found["name"] or "" for index, line in enumerate(lines) if (found := _SPEAKER.match(line))}
    turns = {index for index, name in labels.items() if 0 in labels or name[:1].isupper() or not name}
    return turns if len(turns) > 1 else set()


def _turns_on_one_line(passage: str) -> list[str]:
    if not _SPEAKER_IN_CAPITALS.match(passage):
        return [passage]
    labels = list(_SPEAKER_IN_CAPITALS.finditer(passage))
    starts = [0] + [label.start() for before, label in pairwise(labels) if label.start() > before.end()]
    return [passage[start:end].strip() for start, end in pairwise([*starts, len(passage)])]


def _is_deliberate_break(line: str, following: str, width: int, first_line: str, is_alone: bool) -> bool:
    if LIST_ITEM.match(following):
        return line.endswith((":", ".")) or bool(LIST_ITEM.match(first_line)) or len(line) < width / 2
    words, ahead = line.split(), _FIRST_WORDS.match(following)
    last = words[-1].rstrip("\"'”’)]%")
    if not ahead or not last[-1:].isalnum() or last.lower() in UNFINISHED or ahead[1][0].islower():
        return False
    word, second = ahead[1], ahead[2] or ""
    room = width - len(line) - len(following.split()[0])
    if width >= 30 and room > 0.3 * width:
        return word[0].isupper() or (is_alone and width > _UNWRAPPED)
    if not word[0].isupper():
        return False
    if is_alone and ((width > _UNWRAPPED and room > 0) or _is_title(words, following)):
        return True
    # Wrapping may put a name at the start of a line, but gives no common word a capital.
    if word == "I" or not word.istitle() or not following[0].isalpha():
        return False
    if word in STARTERS:
        return is_alone or not second[:1].isupper()
    return not second[:1].isupper() and is_common_word(word)


def _is_title(words: Sequence[str], following: str) -> bool:
    """Tell a line in capitals or title case above one that is not. Fewer words may be one long name."""
    long_words = [word for word in words if len(word) > 3]
    if len(words) < 3 or not long_words or any(word[0].islower() for word in long_words):
        return False
    has_common_word = any(is_common_word(word) for word in long_words[1:] if word.isalpha())
    return has_common_word and any(len(word) > 3 and word.islower() for word in following.split())
