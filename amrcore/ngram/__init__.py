"""N-gram language models: modified Kneser-Ney estimation to ARPA or to arrays, and queries."""

from amrcore.ngram._kneser_ney import NgramTable, estimate_arpa, estimate_table
from amrcore.ngram._model import LanguageModel

__all__ = ["LanguageModel", "NgramTable", "estimate_arpa", "estimate_table"]
