"""Reading a treebank in CoNLL-U, and deriving the lemmatiser's word list from it."""

from __future__ import annotations

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from amrcore.english._lemmas import WordList

_WORD_CLASSES = {"NOUN": "n", "VERB": "v", "ADJ": "a"}
_CLOSED_CLASSES = frozenset({"AUX", "PRON", "DET", "PART"})
_ALIAS_CLASSES = {"n": "n", "v": "v", "j": "a"}


class TreebankWord(NamedTuple):
    """One word line. ``is_standard`` is false for typing errors and ad hoc abbreviations.

    ``head`` counts from 0, and is -1 for the root.
    """

    form: str
    lemma: str
    universal_tag: str
    tag: str
    is_standard: bool
    head: int = -1
    relation: str = "root"


def read_treebank(path: Path) -> list[list[TreebankWord]]:
    """The sentences of a CoNLL-U file."""
    sentences = []
    for block in path.read_text(encoding="utf-8").split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n")]
        if words := [_word(row) for row in rows if row[0].isdigit()]:
            sentences.append(words)
    return sentences


def _word(row: list[str]) -> TreebankWord:
    is_standard = "Typo=" not in row[5] and "Abbr=" not in row[5]
    head = int(row[6]) - 1 if row[6].isdigit() else -1
    return TreebankWord(row[1], row[2], row[3], row[4], is_standard, head, row[7])


def derive_word_list(sentences: Iterable[list[TreebankWord]], lexicon: Path) -> WordList:
    """Count the treebank's lemmas, and add the words of the lexicon folder."""
    bases: dict[str, Counter[str]] = {word_class: Counter() for word_class in _WORD_CLASSES.values()}
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    closed: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word in (word for sentence in sentences for word in sentence):
        form, lemma = word.form.lower().replace("’", "'"), word.lemma.lower()
        is_closed = word.universal_tag in _CLOSED_CLASSES or lemma in ("be", "have")
        if not (word.is_standard or is_closed) or not lemma.isalpha() or word.universal_tag in ("PROPN", "X"):
            continue
        if word.is_standard or (len(form) <= 3 and word.universal_tag in ("AUX", "PART")):
            seen[form][lemma] += 1
            if is_closed:
                closed[f"{form} {word.tag}"][lemma] += 1
        word_class = "a" if word.tag in ("RBR", "RBS") else _WORD_CLASSES.get(word.universal_tag)
        if word_class and not word.lemma.isupper():
            bases[word_class][lemma] += 1
    for word_class, lemma in _lexicon_words(lexicon):
        if lemma.isalpha() and lemma.islower():
            bases[word_class][lemma] += 0
    return WordList(
        bases={word_class: dict(sorted(counts.items())) for word_class, counts in bases.items()},
        seen={form: _usual(counts) for form, counts in sorted(seen.items())},
        closed={key: _usual(counts)[0] for key, counts in sorted(closed.items()) if counts.total() > 1},
    )


def _usual(counts: Counter[str]) -> list[str]:
    """The lemmas, commonest first, without those rare enough to be slips."""
    return [lemma for lemma, count in counts.most_common() if count * 20 >= max(counts.values())]


def _lexicon_words(lexicon: Path) -> Iterator[tuple[str, str]]:
    with (lexicon / "propbank-rolesets.jsonl").open(encoding="utf-8") as rolesets:
        for line in rolesets:
            for alias, part_of_speech in json.loads(line)["aliases"]:
                if part_of_speech in _ALIAS_CLASSES:
                    yield _ALIAS_CLASSES[part_of_speech], alias
    derivations = (lexicon / "morph-verbalization-v1.01.txt").read_text(encoding="utf-8")
    for kind, word in re.findall(r'::DERIV-(VERB|NOUN)\S* "(\w+)"', derivations):
        yield _WORD_CLASSES[kind], word
