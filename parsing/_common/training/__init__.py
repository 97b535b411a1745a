"""What a parser's training begins and ends with: aligned examples, and scores on dev."""

from parsing._common.training._dev_scores import dev_scores, fit_calibration, parse_dev, scores_by_corpus
from parsing._common.training._examples import aligned_examples, rehearsal_sentences

__all__ = ["aligned_examples", "dev_scores", "fit_calibration", "parse_dev", "rehearsal_sentences", "scores_by_corpus"]
