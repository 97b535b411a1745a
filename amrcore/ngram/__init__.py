"""N-gram language models: modified Kneser-Ney estimation to ARPA, and queries through KenLM."""

from amrcore.ngram._kneser_ney import estimate_arpa
from amrcore.ngram._model import LanguageModel

__all__ = ["LanguageModel", "estimate_arpa"]
