"""English: tokens with character offsets, sentences, lemmas, tags, dependencies, names, numbers and dates."""

from collections.abc import Sequence

from amrcore.english._dates import read_date
from amrcore.english._demonyms import country_of
from amrcore.english._detokenize import detokenize
from amrcore.english._lemmas import is_common, lemmas, lemmatize
from amrcore.english._numbers import read_number, read_ordinal
from amrcore.english._sentences import split_sentences
from amrcore.english._tokens import tokenize
from amrcore.english._values import Dependency, Entity
from amrcore.errors import InputError

__all__ = [
    "Dependency",
    "Entity",
    "country_of",
    "detokenize",
    "find_entities",
    "is_common",
    "lemmas",
    "lemmatize",
    "parse_dependencies",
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


def parse_dependencies(words: Sequence[str], tags: Sequence[str] | None = None) -> list[Dependency]:
    """Each word's head and relation in a Universal Dependencies tree. ``tags`` saves tagging the words again.

    >>> [(arc.head, arc.relation) for arc in parse_dependencies(["The", "owls", "hunt", "mice", "."])]
    [(1, 'det'), (2, 'nsubj'), (None, 'root'), (2, 'obj'), (2, 'punct')]
    """
    from amrcore.english._dependencies import shipped_parser  # and numba is slower still

    return shipped_parser().parse(words, _tags_of(words, tags))


def find_entities(words: Sequence[str], tags: Sequence[str] | None = None) -> list[Entity]:
    """The names in a sentence, in order and without overlaps. ``tags`` saves tagging the words again.

    >>> find_entities("Maria Silva flew to Nairobi .".split())
    [Entity(start=0, end=2, kind='person'), Entity(start=4, end=5, kind='location')]
    """
    from amrcore.english._entities import shipped_entity_tagger

    return shipped_entity_tagger().find(words, _tags_of(words, tags))


def _tags_of(words: Sequence[str], tags: Sequence[str] | None) -> Sequence[str]:
    if tags is not None and len(tags) != len(words):
        raise InputError(f"There are {len(words)} words but {len(tags)} tags")
    return tag(words) if tags is None else tags
