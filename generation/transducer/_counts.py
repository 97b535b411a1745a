"""Tables of counts by context, and their Witten-Bell mixture."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from heapq import nlargest

UNSEEN = 1e-4
"""The probability of an outcome that a distribution does not list."""

_OUTCOMES_A_CONTEXT = 14
_NOVELTY = 5


class Counts:
    """How often each outcome was seen in each context. A copy shares its rows until it changes one."""

    def __init__(self, rows: Mapping[str, dict[str, int]] | None = None) -> None:
        self.rows = dict(rows or {})
        self._own_rows: set[str] = set()
        self._shares: dict[str, tuple[float, list[tuple[str, float]]]] = {}

    def __getitem__(self, context: str) -> Mapping[str, int]:
        return self.rows.get(context, {})

    def total(self, context: str) -> int:
        return sum(self[context].values())

    def add(self, contexts: Sequence[str], outcome: str, weight: int) -> None:
        for context in contexts:
            if context not in self._own_rows:
                self._own_rows.add(context)
                self.rows[context] = dict(self[context])
            row = self.rows[context]
            row[outcome] = row.get(outcome, 0) + weight
            self._shares.pop(context, None)

    def drop_contexts_below(self, total: int) -> None:
        self.rows = {context: row for context, row in self.rows.items() if sum(row.values()) >= total}
        self._shares.clear()

    def distribution(self, contexts: Sequence[str], prior: Mapping[str, float] | None = None) -> dict[str, float]:
        """Mix the contexts, from the most general to the most telling, on top of a prior.

        A context is trusted more the oftener it was seen and the fewer outcomes it had.
        """
        mixed: dict[str, float] = {}
        mass = 1.0
        for context in reversed(contexts):
            if context in self.rows:
                trust, shares = self._shares.get(context) or self._summarise(context)
                for outcome, share in shares:
                    mixed[outcome] = mixed.get(outcome, 0.0) + mass * share
                mass *= 1 - trust
        for outcome, share in (prior or {}).items():
            mixed[outcome] = mixed.get(outcome, 0.0) + mass * share
        return mixed

    def _summarise(self, context: str) -> tuple[float, list[tuple[str, float]]]:
        row, total = self.rows[context], self.total(context)
        scale = 1 / (total + _NOVELTY * len(row))
        likeliest = nlargest(_OUTCOMES_A_CONTEXT, row, key=row.__getitem__)
        self._shares[context] = (total * scale, [(outcome, row[outcome] * scale) for outcome in likeliest])
        return self._shares[context]
