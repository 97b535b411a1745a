"""AMR parsing as syntax-based machine translation (Pust, Hermjakob, Knight, Marcu and May 2015).

docs/sbmt.md describes the method and its departures from the paper.

Reading order:

- A parse from end to end: `_engine`, `_parsing`, `_words`, `_special_rules`, `_decoder`.
- An AMR as a tree, and back: `_instances`, `_transforms`, `_categories` (from `_wordnet`), `_inverse`.
- The model: `_model`, `_grammar`, `_features`, `_lexicon`, `_amrese_model`, `_amr_model`, `_vocabulary`, `_tally`.
- The compiled search: `_chart`, `_cubes`, `_items`, `_hashing`.
- Training: `_settings`, `_training`, `_estimation`, `_ghkm`, `_tuning`, `_objectives`, `_corrections`.
"""

from parsing.sbmt._engine import SbmtParser

__all__ = ["SbmtParser"]
