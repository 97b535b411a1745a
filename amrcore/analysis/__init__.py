"""What a parser, generator or aligner gets wrong, sentence by sentence and in sum. See docs/analysis.md."""

from amrcore.analysis._alignment import analyse_alignment, span_pairs
from amrcore.analysis._engines import analyse_engine, analyse_output
from amrcore.analysis._findings import Fact, Findings, corpus_score, score_value
from amrcore.analysis._generation import analyse_generation, word_diff
from amrcore.analysis._parsing import analyse_parse
from amrcore.analysis._picture import draw_errors
from amrcore.analysis._summary import summarize

__all__ = [
    "Fact",
    "Findings",
    "analyse_alignment",
    "analyse_engine",
    "analyse_generation",
    "analyse_output",
    "analyse_parse",
    "corpus_score",
    "draw_errors",
    "score_value",
    "span_pairs",
    "summarize",
    "word_diff",
]
