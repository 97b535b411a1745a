"""Coreference for English, on the shipped parser's frozen encoder. docs/umr.md gives the method and its score.

To run: `_text`, `_encoder`, `_features`, `_network`, `_model`, `_links`. To train: `_gum`, `_training`, `_evaluation`.
"""

from parsing.neural._coreference._links import Linker

__all__ = ["Linker"]
