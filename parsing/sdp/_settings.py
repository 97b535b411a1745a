"""The settings of training, which ``--set`` overrides."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Settings:
    """docs/sdp.md describes each. ``epochs`` of 0 chooses a number to suit the corpus's size."""

    edges: str = field(default="logistic", metadata={"choices": ("logistic", "svm")})
    epochs: int = 0
    patience: int = field(default=3, metadata={"least": 1})
    rate: float = field(default=0.1, metadata={"least": 0.0001, "most": 10})
    l2: float = 0.1
    no_edge_weight: float = field(default=0.3, metadata={"least": 0.001, "most": 100})
    precision_cost: float = 2.0
    recall_cost: float = 10.0
    max_distance: int = field(default=10, metadata={"least": 1})
    singleton_threshold: float = field(default=0.99, metadata={"most": 1})
    hash_bits: int = field(default=22, metadata={"least": 10, "most": 25})
    label_paths: bool = True


FIXED = ("edges", "hash_bits", "label_paths")
"""What the weights' meaning depends on, so that onward training cannot change it."""
