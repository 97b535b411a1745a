"""JAMR, the graph-based parser of Flanigan et al. (2014) and Flanigan (2018, chapters 3 and 4).

Reading order:

- A parse from end to end: `_engine`, `_model`, `_words`.
- Concept identification: `_candidates` (from `_lexicon` and `_inventory`), `_concepts`, `_concept_features`.
- Relation identification: `_relations`, `_relation_features`, `_paths`, `_arcs`; then `_repairs`.
- Under both stages: `_features`, `_weights`.
- Help for an annotator: `_given`.
- Training: `_settings`, `_training`, `_optimisation`, `_corrections`.
"""

from parsing.jamr._engine import JamrParser

__all__ = ["JamrParser"]
