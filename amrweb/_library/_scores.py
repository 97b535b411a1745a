"""Scores. Their modules are slow to import, so each function imports its own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from amrcore.errors import AmrError, InputError
from amrcore.record import Record
from amrweb._library._engines import align
from amrweb._library._inputs import GraphLike, as_list, as_record

if TYPE_CHECKING:
    from amrcore.score import Comparison, Interval, Score, TextScore


def score(
    predicted: GraphLike | Iterable[GraphLike | AmrError],
    gold: GraphLike | Iterable[GraphLike],
    *,
    keep_wiki: bool = False,
) -> Score:
    """Score graphs by Smatch, and word graphs by labelled F1.

    Args:
        predicted: One graph, or many. An error among them matches nothing, but a faulty record from
            `amrcore.formats.read` is scored for what it has.
        gold: As many graphs, paired with those by position.
        keep_wiki: Count ``:wiki`` too.

    Returns:
        A score with ``precision``, ``recall``, ``f1`` and ``signature``.

    >>> score("(h / hunt-01 :ARG0 (o / owl))", "(h / hunt-01 :ARG0 (c / cat))").f1
    0.75
    """
    from amrcore.score import smatch
    from amrweb._arc_scores import arc_scores

    predictions = [_as_prediction(item) for item in as_list(predicted)]
    references = [as_record(item) for item in as_list(gold)]
    if scores := arc_scores(predictions, references):
        return scores["labelled"]
    graphs = [record.graph if record else None for record in predictions]
    return smatch(graphs, [record.graph for record in references], keep_wiki=keep_wiki)


def score_all(
    predicted: GraphLike | Iterable[GraphLike | AmrError],
    gold: GraphLike | Iterable[GraphLike],
    *,
    keep_wiki: bool = False,
) -> dict[str, Score]:
    """Give Smatch, the fine-grained scores and concept-span F1, by name.

    Two of them need gold alignments. The shipped aligner supplies those that are missing, and their signatures say so.

    Args:
        predicted: One graph, or many. An error among them matches nothing.
        gold: As many graphs, paired with those by position.
        keep_wiki: Count ``:wiki`` in Smatch too.

    >>> score_all("(h / hunt-01 :ARG0 (o / owl))", "(h / hunt-01 :ARG1 (o / owl))")["unlabeled"].f1
    1.0
    """
    from amrcore.score import concept_span_f1, fine_grained
    from amrweb._arc_scores import arc_scores

    predictions = [_as_prediction(item) for item in as_list(predicted)]
    references = [as_record(item) for item in as_list(gold)]
    if of_word_graphs := arc_scores(predictions, references):
        return of_word_graphs
    bare = [index for index, record in enumerate(references) if record.sentence and not record.concept_spans]
    for index, aligned in zip(bare, align([references[index] for index in bare]) if bare else (), strict=True):
        if isinstance(aligned, Record):
            references[index] = aligned
    scores = fine_grained(predictions, references, keep_wiki=keep_wiki)
    scores["concept_spans"] = concept_span_f1(predictions, references)
    for name in ("np_only", "concept_spans") if bare else ():
        scores[name] = replace(scores[name], signature=f"{scores[name].signature}|aligner:shipped")
    return scores


def interval(score: Score | TextScore) -> Interval:
    """Give a score's 95% bootstrap interval, as ``low`` and ``high``.

    Args:
        score: What `score`, `score_all` or `amrcore.score.bleu` gave.

    >>> ends = interval(score(["(o / owl)", "(c / cat)"] * 10, ["(o / owl)", "(d / dog)"] * 10))
    >>> ends.low < 0.75 < ends.high
    True
    """
    from amrcore.score import interval

    return interval(score)


def paired_test(first: Score | TextScore, second: Score | TextScore) -> Comparison:
    """Compare two systems by a paired bootstrap test.

    Args:
        first: One system's score.
        second: The other's, on the same sentences.

    Returns:
        The second minus the first as ``difference``, its interval as ``low`` and ``high``, and a ``p_value``.

    >>> gold = ["(o / owl)", "(c / cat)"] * 10
    >>> test = paired_test(score(["(o / owl)"] * 20, gold), score(gold, gold))
    >>> test.difference, test.p_value < 0.05
    (0.25, True)
    """
    from amrcore.score import paired_test

    return paired_test(first, second)


def _as_prediction(item: object) -> Record | None:
    if isinstance(item, InputError):
        return item.salvaged
    return None if isinstance(item, AmrError) else as_record(item)
