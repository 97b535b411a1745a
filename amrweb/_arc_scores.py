"""The scores that take Smatch's place when the graphs are word graphs."""

from __future__ import annotations

from collections.abc import Sequence

from amrcore.errors import InputError
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.score import Counts, Score, arc_f1

ARC_TITLES = {"labelled": "Labelled", "unlabelled": "Unlabelled", "exact_match": "Exact match"}


def arc_scores(predicted: Sequence[Record | None], gold: Sequence[Record]) -> dict[str, Score]:
    """The scores by name, or none if the graphs are AMRs. Graphs of different kinds are refused."""
    ours, theirs = (_kinds(records) for records in (predicted, gold))
    if GraphKind.WORDS not in ours | theirs:
        return {}
    if len(ours | theirs) > 1:
        found = [" and ".join(sorted(kind.plural for kind in kinds)) or "empty" for kinds in (ours, theirs)]
        raise InputError(f"The predictions are {found[0]} and the gold graphs are {found[1]}: score one kind at a time")
    labelled = arc_f1(predicted, gold)
    exact = tuple(Counts(int(each.matched == each.predicted == each.gold), 1, 1) for each in labelled.sentences)
    return {
        "labelled": labelled,
        "unlabelled": arc_f1(predicted, gold, labelled=False),
        "exact_match": Score(exact, f"exact-match|{labelled.signature}"),
    }


def _kinds(records: Sequence[Record | None]) -> set[GraphKind]:
    """``amr-empty`` stands for a failure of either kind."""
    graphs = (record.graph for record in records if record and record.graph[record.graph.top].label != "amr-empty")
    return {graph.kind for graph in graphs}
