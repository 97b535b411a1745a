"""English: tokens with character offsets, sentences, lemmas, tags, numbers, dates and demonyms."""

from amrcore.english._dates import read_date
from amrcore.english._demonyms import country_of
from amrcore.english._lemmas import lemmas, lemmatize
from amrcore.english._numbers import read_number, read_ordinal
from amrcore.english._tokens import tokenize

__all__ = ["country_of", "lemmas", "lemmatize", "read_date", "read_number", "read_ordinal", "tokenize"]
