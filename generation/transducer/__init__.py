"""Flanigan's generator: a tree-to-string transducer intersected with a language model (thesis of 2018, chapter 5).

Reading order:

- A sentence from end to end: `_engine`, `_transducer`, `_tree`, `_decoder`, `_pronouns`.
- A node's rules: `_rule`, `_rule_source`, `_fragments`, `_readings`, `_lexicon`, `_synthetic`, `_constructions`,
  `_handwritten`.
- What scores them: `_grammar`, `_counts`, `_contexts`, `_mentions`, `_clauses`.
- Training: `_settings`, `_training`, `_aligned_tree`, `_extraction`, `_learning`, `_tuning`.
"""

from generation.transducer._engine import TransducerGenerator

__all__ = ["TransducerGenerator"]
