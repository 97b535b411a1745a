"""BLEU and chrF++ through sacrebleu, on lower-cased text with its clitics joined."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

from sacrebleu.metrics import BLEU, CHRF
from sacrebleu.metrics.base import Metric

from amrcore._matching.text import compared_text
from amrcore.errors import InputError
from amrcore.score._counts import check_paired

_METRICS: dict[str, Callable[[], Metric]] = {
    "bleu": lambda: BLEU(lowercase=True, force=True),
    "chrf++": lambda: CHRF(word_order=2, lowercase=True),
}


@dataclass(frozen=True)
class TextScore:
    """A score from 0 to 100, with sacrebleu's statistics for each sentence and a signature of its settings."""

    score: float
    signature: str
    sentences: tuple[tuple[int, ...], ...] = field(repr=False)

    @classmethod
    def from_statistics(cls, sentences: Sequence[Sequence[int]], signature: str) -> TextScore:
        """Score any choice of sentences again. One sentence alone gets sentence-level BLEU.

        Args:
            sentences: Some of a score's ``sentences``.
            signature: That score's.

        >>> both = chrf(["Owls hunt.", "Dogs"], ["Owls hunt.", "Mice run."])
        >>> TextScore.from_statistics(both.sentences[:1], both.signature).score
        100.0
        """
        aggregate = aggregator(signature, one_sentence=len(sentences) == 1)
        return cls(aggregate([*map(sum, zip(*sentences, strict=True))]), signature, tuple(map(tuple, sentences)))


def bleu(outputs: Sequence[str], references: Sequence[str]) -> TextScore:
    """Give corpus BLEU against one reference for each output.

    >>> round(bleu(["He can't swim."], ["he ca n't swim ."]).score)
    100
    """
    return _score("bleu", outputs, references)


def chrf(outputs: Sequence[str], references: Sequence[str]) -> TextScore:
    """Give corpus chrF++ against one reference for each output."""
    return _score("chrf++", outputs, references)


@cache
def aggregator(signature: str, *, one_sentence: bool = False) -> Callable[[Sequence[float]], float]:
    """Give the function from summed statistics to a score. One sentence's BLEU asks no 4-gram of three words."""
    name = signature.partition("|")[0]
    if name not in _METRICS:
        raise InputError(f"{signature} is not the signature of BLEU or chrF++")
    metric = BLEU(effective_order=True) if one_sentence and name == "bleu" else _METRICS[name]()
    return lambda sums: min(metric._compute_score_from_stats([*map(round, sums)]).score, 100.0)


def _score(name: str, outputs: Sequence[str], references: Sequence[str]) -> TextScore:
    metric = _METRICS[name]()
    check_paired(outputs, references, "sentences")
    if not outputs:
        raise InputError("There are no sentences to score")
    # These are the two halves of corpus_score, which does not return the statistics.
    statistics = metric._extract_corpus_statistics([*map(compared_text, outputs)], [[*map(compared_text, references)]])
    score = metric._aggregate_and_compute(statistics).score
    return TextScore(
        min(score, 100.0), f"{name}|clitics:joined|{metric.get_signature()}", tuple(map(tuple, statistics))
    )
