"""The functions that ``import amrweb`` offers: `_engines` runs the models on what `_inputs` has converted."""

from amrweb._library._engines import align, generate, itergenerate, iterparse, parse, parser_run, realise
from amrweb._library._files import read, write
from amrweb._library._scores import interval, paired_test, score, score_all
from amrweb._library._spans import on_tokens, sentence_of, sentence_spans

__all__ = [
    "align",
    "generate",
    "interval",
    "itergenerate",
    "iterparse",
    "on_tokens",
    "paired_test",
    "parse",
    "parser_run",
    "read",
    "realise",
    "score",
    "score_all",
    "sentence_of",
    "sentence_spans",
    "write",
]
