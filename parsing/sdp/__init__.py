"""The arc-factored semantic dependency parser of Thomson et al. (2014). See docs/sdp.md.

Reading order:

- A parse from end to end: `_engine`, `_analysis`, `_model`, `_markers`.
- Its scores: `_features`, `_linear`.
- Training: `_settings`, `_examples`, `_training`.
"""

from parsing.sdp._engine import SdpParser

__all__ = ["SdpParser"]
