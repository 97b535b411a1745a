"""Schick's generator: transitions turn a graph into an ordered tree, whose yield is the sentence (thesis of 2017).

Reading order:

- A sentence from end to end: `_engine`, `_system`, `_generating`, `_vertex`.
- The first phase: `_preparation`, `_rewriting`, `_restructuring`.
- The second phase: `_search`, `_hypothesis`, `_context`, `_syntax`, `_realising`, `_clause`, `_ordering`,
  `_joining`; then `_postprocessing`.
- The models: `_features`, `_maxent`, `_lexicon`, `_files`.
- Training: `_settings`, `_training`, `_bigraph`, `_oracle`, `_examples`, `_learning`, `_counting`, `_estimation`,
  `_tuning`.
- Error analysis: `_decisions`.
"""

from generation.transition._engine import TransitionGenerator

__all__ = ["TransitionGenerator"]
