"""All that generating needs: the lexicon, the models, the weights and the settings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import exp

from amrcore.ngram import LanguageModel
from generation.transition._features import RESTRUCTURE, restructuring_features
from generation.transition._lexicon import Lexicon, merge_key
from generation.transition._maxent import Maxent
from generation.transition._restructuring import MERGE, SWAP, is_modal_clause
from generation.transition._settings import Settings
from generation.transition._vertex import Vertex

_MODAL_VERBS = ("possible-01", "obligate-01", "recommend-01")


@dataclass(frozen=True, eq=False)
class System:
    lexicon: Lexicon
    models: Mapping[str, Maxent]
    language_model: LanguageModel
    weights: Mapping[str, float]
    settings: Settings

    def decide(self, vertex: Vertex, actions: Sequence[str]) -> tuple[str, float | None]:
        """The likeliest transition of the first phase. A taught merge, and a modal verb's swap, are always made."""
        if MERGE in actions and merge_key(vertex) in self.lexicon.tables.corrections:
            return MERGE, None
        if SWAP in actions and vertex.parent and vertex.parent.concept in _MODAL_VERBS and is_modal_clause(vertex):
            return SWAP, None
        chances = self.models[RESTRUCTURE].among(restructuring_features(vertex, actions, self.lexicon), actions)
        best = max(chances, key=chances.__getitem__)
        return best, exp(chances[best])
