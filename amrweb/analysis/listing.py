"""The sentences behind a number, worst first."""

from collections.abc import Sequence
from dataclasses import dataclass

from amrcore.analysis import Fact, Findings
from amrcore.score import Score
from amrweb.analysis.reading import Row
from amrweb.graphs.values import Json

ORDERS = ("worst", "gain", "loss")


@dataclass(frozen=True, kw_only=True)
class Selection:
    """What a link asks for. ``side`` is the evaluation, from 0, whose scores and facts it means."""

    side: int = 0
    score: str | None = None
    order: str = "worst"
    kinds: Sequence[str] = ()
    gold: str | None = None
    predicted: str | None = None
    not_predicted: Sequence[str] = ()
    failed: bool = False
    trained: bool = False
    least_length: int = 0
    most_length: int | None = None
    least_size: int = 0
    most_size: int | None = None

    def of(self, rows: Sequence[Row]) -> list[Row]:
        """Those that fit. With a ``gain`` or a ``loss``, only those where the second evaluation has one."""
        rows = [row for row in rows if self._fits(row)]
        if self.order == "worst":
            return sorted(rows, key=lambda row: self._badness(row.findings[self.side]))
        sign = 1 if self.order == "gain" else -1
        return sorted((row for row in rows if sign * self._gain(row) > 0), key=lambda row: -sign * self._gain(row))

    def describe(self, row: Row) -> Json:
        results = [
            {"value": self._value(each), "occurrences": self._occurrences(each), "text": each.text, "error": each.error}
            for each in row.findings
        ]
        facts = {name: getattr(row, name) for name in ("sentence", "position", "identifier", "text", "trained")}
        return {**facts, "length": row.findings[0].length, "size": row.findings[0].size, "results": results}

    def _fits(self, row: Row) -> bool:
        findings = row.findings[self.side]
        scored = row.findings if self.order != "worst" else [findings]
        return (
            any(self._value(each) is not None for each in scored)
            and (not self.kinds or self._occurrences(findings) > 0)
            and (not self.failed or bool(findings.error))
            and (not self.trained or row.trained)
            and _within(findings.length, self.least_length, self.most_length)
            and _within(findings.size, self.least_size, self.most_size)
        )

    def _name(self, findings: Findings) -> str:
        return self.score or next(iter(findings.scores))

    def _value(self, findings: Findings) -> float | None:
        return findings.value(self._name(findings))

    def _badness(self, findings: Findings) -> tuple[float, int]:
        """Of sentences with equal scores, the one with more at stake comes first."""
        score = findings.scores[self._name(findings)]
        stake = score.total.predicted + score.total.gold if isinstance(score, Score) else findings.length
        return self._value(findings) or 0, -stake

    def _gain(self, row: Row) -> float:
        """An F1 has nothing to score when nothing was wanted and nothing predicted, which is as good as it gets."""
        first, last = (1 if (value := self._value(row.findings[side])) is None else value for side in (0, -1))
        return last - first

    def _occurrences(self, findings: Findings) -> int:
        return sum(map(self._means, findings.facts))

    def _means(self, fact: Fact) -> bool:
        named = self.gold in (None, fact.gold) and self.predicted in (None, fact.predicted)
        return fact.kind in self.kinds and named and fact.predicted not in self.not_predicted


def _within(value: int, least: int, most: int | None) -> bool:
    return least <= value and (most is None or value <= most)
