"""English: tokens with character offsets, sentences, lemmas, tags, numbers, dates and demonyms."""

from collections.abc import Sequence

from amrcore.english._dates import read_date
from amrcore.english._demonyms import country_of
from amrcore.english._detokenize import detokenize
from amrcore.english._lemmas import lemmas, lemmatize
from amrcore.english._numbers import read_number, read_ordinal
from amrcore.english._sentences import split_sentences
from amrcore.english._tokens import tokenize

__all__ = [
    "country_of",
    "detokenize",
    "lemmas",
    "lemmatize",
    "read_date",
    "read_number",
    "read_ordinal",
    "split_sentences",
    "tag",
    "tokenize",
]


def tag(words: Sequence[str]) -> list[str]:
    """The Penn Treebank tag of each word of a sentence.

    >>> tag(["The", "owls", "are", "hunting", "."])
    ['DT', 'NNS', 'VBP', 'VBG', '.']
    """
    from amrcore.english._tagger import shipped_tagger  # numpy is slow to import, and tokenising needs none

    return shipped_tagger().tag(words)
