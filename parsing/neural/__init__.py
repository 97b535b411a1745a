"""The default parser: JAMR's two stages with neural factors.

Reading order:

- A parse from end to end: `_engine`, `_model`, `_inputs`, `_runtime`.
- Concept identification: `_pieces`, `_spans`, `_candidates` (from `_sources`, `_lexicon`, `_stand_ins` and
  `_inventory`), `_faithfulness`, `_concepts`.
- Relation identification: `_relations`, `_constraints`; then the rules in `_negations`, `_dates`, `_measures` and
  `_reflexives`.
- Its other abilities: `_assistance`, `_assessment`, `_learning` and `_memory`, `_wiki`.
- Coreference, on the shipped encoder: `_coreference`.
- Training data: `_analysis`, `_cleaning`, `_ordering`, `_examples`, `_word_lists`, `_gazetteers`, `_frame_vectors`,
  `_rehearsal`.
- Training, in PyTorch: `_settings`, `_training`, `_pretrained`, `_network`, `_descriptions`, `_schedule`,
  `_batches`, `_loss`, `_optimisation`, `_onnx`.
"""

from parsing.neural._coreference import Linker
from parsing.neural._engine import NeuralParser

__all__ = ["Linker", "NeuralParser"]
