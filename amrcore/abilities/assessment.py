"""A parser's opinion of a graph that it did not make."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

from amrcore.record import Confidence, Record

__all__ = ["Assessment", "Assessor"]


@dataclass(frozen=True)
class Assessment:
    """How well a graph fits its sentence.

    Attributes:
        confidence: The probability that each node and each edge is right, on the scale of the parser's own parses.
        log_probability: The model's score for the whole graph given the sentence. It falls with the graph's size,
            so compare it only between graphs of one sentence, or sentences for one graph.
        unexplained: For each token that no node is aligned to, the probability that it evokes one.
        uncalibrated: The model's own probabilities, if ``confidence`` differs from them. Calibration draws a part
            towards its neighbours, so these tell better which one part the words do not support.
    """

    confidence: Confidence
    log_probability: float
    unexplained: Mapping[int, float]
    uncalibrated: Confidence | None = None


class Assessor(ABC):
    """A parser that can score any graph for a sentence."""

    @abstractmethod
    def assess(self, record: Record) -> Assessment:
        """Score a record's graph against its sentence.

        Args:
            record: A graph with its sentence and alignments. A node that is not aligned is scored on the words of
                its nearest aligned neighbour, where it is seldom likely.

        Raises:
            InputError: If the record has no sentence, or one that the parser cannot read.
        """
