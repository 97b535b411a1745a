"""Scores for graphs, alignments and generated English. docs/scores.md defines each."""

from amrcore.score._alignments import alignment_f1
from amrcore.score._arcs import arc_f1
from amrcore.score._chains import score_chains
from amrcore.score._counts import Counts, Score
from amrcore.score._documents import DocumentScore, score_documents
from amrcore.score._fine_grained import fine_grained, fine_grained_pair
from amrcore.score._links import LinkCounts, score_links
from amrcore.score._resampling import Comparison, Interval, interval, paired_test
from amrcore.score._smatch import Match, match_graphs, smatch
from amrcore.score._spans import concept_span_f1
from amrcore.score._text import TextScore, bleu, chrf
from amrcore.score._titles import TITLES

__all__ = [
    "TITLES",
    "Comparison",
    "Counts",
    "DocumentScore",
    "Interval",
    "LinkCounts",
    "Match",
    "Score",
    "TextScore",
    "alignment_f1",
    "arc_f1",
    "bleu",
    "chrf",
    "concept_span_f1",
    "fine_grained",
    "fine_grained_pair",
    "interval",
    "match_graphs",
    "paired_test",
    "score_chains",
    "score_documents",
    "score_links",
    "smatch",
]
