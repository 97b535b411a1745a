"""Work that is counted and not timed, so that a search ends in the same place however fast the machine is."""

from __future__ import annotations


class Work:
    """What a search has ``spent`` of its limit.

    Each step states its own cost, in units of about a microsecond on one x86-64 core.
    ``benchmarks/score_bounds.py`` shows whether those costs still keep their proportions.
    """

    def __init__(self, limit: float, whole: Work | None = None) -> None:
        self.spent = 0.0
        self._limit = limit
        self._whole = whole

    @property
    def left(self) -> float:
        return self._limit - self.spent

    def part(self, limit: float) -> Work:
        """A lower limit for one task, whose work also counts here."""
        return Work(min(limit, self.left), self)

    def spend(self, cost: float) -> None:
        """Count work that had to be done."""
        self.spent += cost
        if self._whole is not None:
            self._whole.spend(cost)

    def take(self, cost: float) -> bool:
        """Spend this much if it is left, and tell whether it was."""
        if is_left := cost <= self.left:
            self.spend(cost)
        return is_left
