"""Early stopping (Flanigan 2018, section 3.3)."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass
class EarlyStopping:
    """Follows the dev score of each epoch. Training should end ``patience`` epochs after the best one.

    >>> stopping = EarlyStopping(patience=2)
    >>> [stopping.is_best(score) for score in (0.4, 0.6, 0.6, 0.5)], stopping.should_stop
    ([True, True, False, False], True)
    """

    patience: int
    scores: list[float] = field(default_factory=list)

    def is_best(self, score: float) -> bool:
        """Note an epoch's score, and tell whether its weights are the ones to keep so far."""
        self.scores.append(score)
        return self._epochs_since_best == 0

    @property
    def should_stop(self) -> bool:
        """Whether the patience has run out."""
        return bool(self.scores) and self._epochs_since_best >= self.patience

    @property
    def _epochs_since_best(self) -> int:
        return len(self.scores) - 1 - self.scores.index(max(self.scores))
