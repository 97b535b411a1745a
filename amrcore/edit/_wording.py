"""Changing a sentence's text, and working out which of its tokens became which."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import pairwise

from amrcore.alignment import Alignment
from amrcore.errors import InputError
from amrcore.record import Record
from amrcore.sentence import Sentence, Token

Tokenizer = Callable[[str], Sentence]


@dataclass(frozen=True)
class Wording:
    """A sentence that was made from another. ``places`` has, for each old token, the indexes of those it became."""

    sentence: Sentence
    places: tuple[tuple[int, ...], ...]

    def move(self, alignments: Sequence[Alignment]) -> tuple[Alignment, ...]:
        """Give the alignments on the new tokens, without those whose words are gone."""
        moved = ((each, tuple(new for old in each.tokens for new in self.places[old])) for each in alignments)
        return tuple(replace(each, tokens=tokens) for each, tokens in moved if tokens)


def reword(record: Record, text: str, tokenize: Tokenizer) -> Record:
    """Give a record with another text, the same graph, and its alignments on the words that remain or were respelt.

    Args:
        record: A record that has a sentence.
        text: The new text.
        tokenize: Cuts the stretches that changed into tokens. The other tokens stay as they were cut.

    >>> from amrcore.english import tokenize
    >>> from amrcore.formats import read_graph
    >>> record = Record(read_graph("(o / owl)"), tokenize("Olws!"), (Alignment((0,), ("o",)),))
    >>> mended = reword(record, "Two owls!", tokenize)
    >>> [mended.sentence.words[index] for index in mended.alignments[0].tokens]
    ['owls']
    """
    wording = reword_sentence(record.require_sentence(), text, tokenize)
    return replace(record, sentence=wording.sentence, alignments=wording.move(record.alignments))


def reword_sentence(old: Sentence, text: str, tokenize: Tokenizer) -> Wording:
    """Give a sentence with another text, as `reword` does for a record's.

    >>> from amrcore.english import tokenize
    >>> reword_sentence(tokenize("Owls hunt."), "Owls often hunt.", tokenize).places
    ((0,), (2,), (3,))
    """
    tokens: list[Token] = []
    places: list[tuple[int, ...]] = []
    edges = [(-1, Token("", 0, 0)), *_untouched(old, text), (len(old.tokens), Token("", len(text), len(text)))]
    for (before, left), (after, right) in pairwise(edges):
        fresh = [_shifted(token, left.end) for token in tokenize(text[left.end : right.start]).tokens]
        paired = _pair(old.words[before + 1 : after], [token.text for token in fresh])
        places += [tuple(len(tokens) + index for index in indexes) for indexes in paired]
        tokens += fresh
        if after < len(old.tokens):
            places.append((len(tokens),))
            tokens.append(right)
    return Wording(Sentence(text, tuple(tokens)), tuple(places))


def split_sentence(sentence: Sentence, offset: int) -> tuple[Wording, Wording]:
    """Cut a sentence in two before the character at ``offset``. A token that lies across the cut is cut too.

    >>> from amrcore.english import tokenize
    >>> [part.sentence.words for part in split_sentence(tokenize("Owls hunt. Mice hide."), 10)]
    [('Owls', 'hunt', '.'), ('Mice', 'hide', '.')]
    """
    text = sentence.text
    if offset < 0 or not text[:offset].strip() or not text[offset:].strip():
        raise InputError("A split needs some text on both sides")
    end, start = len(text[:offset].rstrip()), len(text) - len(text[offset:].lstrip())
    return _part(sentence, 0, end), _part(sentence, start, len(text))


def join_sentences(first: Sentence, second: Sentence, gap: str = " ") -> tuple[Wording, Wording]:
    """Make one sentence of two, with ``gap`` between them. Give it with the places of each one's tokens.

    >>> from amrcore.english import tokenize
    >>> join_sentences(tokenize("Dr."), tokenize("Ito left."))[1].places
    ((1,), (2,), (3,))
    """
    later = (_shifted(token, len(first.text + gap)) for token in second.tokens)
    joined, count = Sentence(first.text + gap + second.text, (*first.tokens, *later)), len(first.tokens)
    places = tuple((index,) for index in range(len(joined.tokens)))
    return Wording(joined, places[:count]), Wording(joined, places[count:])


def _part(sentence: Sentence, start: int, end: int) -> Wording:
    tokens: list[Token] = []
    places: list[tuple[int, ...]] = []
    for token in sentence.tokens:
        low, high = max(token.start, start), min(token.end, end)
        is_whole = (low, high) == (token.start, token.end)
        places.append((len(tokens),) if is_whole or low < high else ())
        if places[-1]:
            tokens.append(Token(token.text if is_whole else sentence.text[low:high], low - start, high - start))
    return Wording(Sentence(sentence.text[start:end], tuple(tokens)), tuple(places))


def _shifted(token: Token, by: int) -> Token:
    return Token(token.text, token.start + by, token.end + by)


def _untouched(old: Sentence, text: str) -> Iterator[tuple[int, Token]]:
    """The tokens that no change lies in or against, each with its index and at its new place."""
    reached = 0
    blocks = SequenceMatcher(None, old.text, text, autojunk=False).get_matching_blocks()
    for index, token in enumerate(old.tokens):
        block = next((each for each in blocks if each.a <= token.start and token.end <= each.a + each.size), None)
        if block is None:
            continue
        new = _shifted(token, block.b - block.a)
        is_free_before = token.start > block.a or not text[max(new.start - 1, 0) : new.start].strip()
        is_free_after = token.end < block.a + block.size or not text[new.end : new.end + 1].strip()
        if is_free_before and is_free_after and new.start >= reached:
            reached = new.end
            yield index, new


def _pair(old: Sequence[str], new: Sequence[str]) -> list[Sequence[int]]:
    """For each old word of a stretch that changed, the new words that stand for it."""
    paired: list[Sequence[int]] = []
    for _, low, high, first, last in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if high - low == last - first:
            paired += [(index,) for index in range(first, last)]
        else:
            alike = _by_letters(old[low:high], new[first:last])
            paired += [[first + index for index in indexes] for indexes in alike]
    return paired


def _by_letters(old: Sequence[str], new: Sequence[str]) -> list[list[int]]:
    """A new word goes to the old one that it shares most letters with, if that is half of either."""
    owners = [[index for index, word in enumerate(words) for _ in word.lower()] for words in (old, new)]
    letters = ["".join(word.lower() for word in words) for words in (old, new)]
    shared = Counter(
        (owners[0][block.a + step], owners[1][block.b + step])
        for block in SequenceMatcher(None, letters[0], letters[1], autojunk=False).get_matching_blocks()
        for step in range(block.size)
    )
    sources: dict[int, int] = {}
    for (source, target), count in shared.most_common():
        if 2 * count >= min(len(old[source]), len(new[target])):
            sources.setdefault(target, source)
    return [sorted(target for target, source in sources.items() if source == index) for index in range(len(old))]
