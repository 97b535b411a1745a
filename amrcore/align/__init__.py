"""Aligners: they join every node of a graph to the words of its sentence that evoke it.

Reading order:

- An alignment from end to end: `_engines`, `_draft`, `_completion`.
- The rules aligner: `_jamr`, `_spelling`.
- The EM aligner: `_translation`, `_viterbi`.
- The combined aligner: `_combined`; links from `_words` (with `_lexicon`), `_cues`, `_names` and `_values`; then
  `_placement`, `_fragments`.
"""

from amrcore.align._engines import CombinedAligner, EmAligner, RuleAligner, shipped_derivations

__all__ = ["CombinedAligner", "EmAligner", "RuleAligner", "shipped_derivations"]
