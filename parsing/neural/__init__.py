"""The default parser: JAMR's two stages with neural factors.

Reading order:

- A parse from end to end: `_engine`, `_model`, `_inputs`, `_runtime`.
- Concept identification: `_pieces`, `_candidates` (from `_sources` and `_lexicon`), `_concepts`.
- Relation identification: `_relations`.
- What may overrule the network: `_rules`, `_memory`.
- From a graph back to pieces: `_analysis`, `_ordering`.
- Its other abilities: `_abilities`, `_wiki`, and `_coreference` on the shipped encoder.
- Training: `_settings`, `_training`.
"""

from parsing.neural._coreference import Linker
from parsing.neural._engine import NeuralParser

__all__ = ["Linker", "NeuralParser"]
