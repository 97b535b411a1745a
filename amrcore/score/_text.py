"""BLEU and chrF++ through sacrebleu, on lower-cased text with its clitics joined."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from sacrebleu.metrics import BLEU, CHRF
from sacrebleu.metrics.base import Metric

from amrcore.errors import InputError
from amrcore.score._counts import check_paired

_DETACHED_CLITIC = re.compile(r"(?<=\S) (n't|'(?:s|re|ve|ll|d|m))(?![\w'])")


@dataclass(frozen=True)
class TextScore:
    """A score from 0 to 100, with sacrebleu's statistics for each sentence and a signature of its settings."""

    score: float
    signature: str
    sentences: tuple[tuple[int, ...], ...] = field(repr=False)


def bleu(outputs: Sequence[str], references: Sequence[str]) -> TextScore:
    """Give corpus BLEU against one reference for each output.

    >>> round(bleu(["He can't swim."], ["he ca n't swim ."]).score)
    100
    """
    return _score("bleu", BLEU(lowercase=True, force=True), outputs, references)


def chrf(outputs: Sequence[str], references: Sequence[str]) -> TextScore:
    """Give corpus chrF++ against one reference for each output."""
    return _score("chrf++", CHRF(word_order=2, lowercase=True), outputs, references)


def _score(name: str, metric: Metric, outputs: Sequence[str], references: Sequence[str]) -> TextScore:
    check_paired(outputs, references, "sentences")
    if not outputs:
        raise InputError("There are no sentences to score")
    # These are the two halves of corpus_score, which does not return the statistics.
    statistics = metric._extract_corpus_statistics([*map(_normalize, outputs)], [[*map(_normalize, references)]])
    score = metric._aggregate_and_compute(statistics).score
    return TextScore(
        min(score, 100.0), f"{name}|clitics:joined|{metric.get_signature()}", tuple(map(tuple, statistics))
    )


def _normalize(text: str) -> str:
    return _DETACHED_CLITIC.sub(r"\1", " ".join(text.lower().replace("’", "'").split()))
