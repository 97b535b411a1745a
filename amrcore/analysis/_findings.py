"""What the analysis of one sentence gives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from amrcore.record import Record
from amrcore.score import Counts, Score, TextScore

RIGHT, CHANGED, MISSING, EXTRA = "right", "changed", "missing", "extra"


class Fact(NamedTuple):
    """One thing that was observed, such as ``Fact("swapped_sense", "run-02", "run-01")``. A side may be empty."""

    kind: str
    gold: str = ""
    predicted: str = ""


@dataclass(frozen=True, kw_only=True)
class Findings:
    """One sentence's scores, the main one first, and a fact for each occurrence of anything that tables count.

    ``length`` counts the gold tokens, and ``size`` the gold concepts. ``record`` is the predicted graph or alignment,
    or else the parse of the generated ``text``. ``error`` says why there was no prediction.
    ``seconds`` is the CPU time that a generator took.
    """

    scores: Mapping[str, Score | TextScore]
    facts: tuple[Fact, ...]
    length: int
    size: int
    record: Record | None = None
    text: str | None = None
    error: str = ""
    seconds: float | None = None

    def value(self, name: str) -> float | None:
        """The sentence's F1, BLEU or chrF++ of this name, or None if it had nothing to score."""
        score = self.scores.get(name)
        return None if score is None else score_value(score)


def length_of(gold: Record) -> int:
    """Count the tokens."""
    return len(gold.sentence.tokens) if gold.sentence else 0


def size_of(gold: Record) -> int:
    """Count the concepts."""
    return sum(not node.constant for node in gold.graph.nodes)


def score_value(score: Score | TextScore) -> float | None:
    """Give the figure that stands for a score: its F1, BLEU or chrF++, or None if there was nothing to score.

    >>> score_value(Score((Counts(1, 1, 3),), "")), score_value(Score((), ""))
    (0.5, None)
    """
    if isinstance(score, TextScore):
        return score.score
    return None if score.total.empty else score.f1


def corpus_score(findings: Sequence[Findings], name: str) -> Score | TextScore | None:
    """Give one score over all the sentences, or None if none has it.

    Args:
        findings: Each sentence's.
        name: A key of their ``scores``.

    >>> findings = Findings(scores={"smatch": Score((Counts(1, 2, 2),), "")}, facts=(), length=1, size=1)
    >>> corpus_score([findings, findings], "smatch").total
    Counts(matched=2, predicted=4, gold=4)
    """
    scores = [each.scores.get(name) for each in findings]
    first = next(filter(None, scores), None)
    if first is None:
        return None
    if isinstance(first, TextScore):
        rows = [each.sentences[0] for each in scores if isinstance(each, TextScore)]
        return TextScore.from_statistics(rows, first.signature)
    counts = tuple(each.sentences[0] if isinstance(each, Score) else Counts() for each in scores)
    unproven = tuple(index for index, each in enumerate(scores) if isinstance(each, Score) and each.unproven)
    return Score(counts, first.signature, unproven)
