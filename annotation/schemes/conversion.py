"""Bringing a parse as near to a corpus's scheme as rules can."""

from amrcore.edit.umr import to_umr
from amrcore.graph_kind import GraphKind
from amrcore.language import is_english
from amrcore.record import Record
from annotation.models import BuiltInScheme, Corpus


def converts(corpus: Corpus) -> bool:
    """Whether the corpus is in UMR, and in English, which is all that the rules know."""
    return corpus.scheme == BuiltInScheme.UMR and is_english(corpus.language)


def in_scheme(parse: Record, corpus: Corpus) -> Record:
    """The parse as the corpus stores it."""
    return to_umr(parse) if converts(corpus) and parse.kind is GraphKind.AMR else parse
