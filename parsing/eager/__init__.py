"""AmrEager (Damonte, Cohen and Satta 2017): a transition-based parser that reads from left to right in linear time.

Reading order:

- A parse from end to end: `_engine`, `_model`, `_tokens`, `_transitions`, `_decoder`, `_completion`.
- A token's concept: `_concepts`, `_hooks`, `_word_lists`, `_pronouns`, `_moods`.
- The classifiers: `_features`, `_classifier`, `_network`, `_labels`.
- The steps shown on a page: `_trace`.
- Training: `_settings`, `_training`, `_phrases`, `_gold`, `_oracle`, `_word_vectors`, `_optimisation`.
"""

from parsing.eager._engine import EagerParser

__all__ = ["EagerParser"]
