"""One evaluation, or two side by side, as one user may see them."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.core.cache import cache
from django.shortcuts import get_object_or_404

from amrcore.analysis import Findings, summarize
from amrweb.accounts.models import User
from amrweb.analysis.linking import link_report
from amrweb.analysis.models import Evaluation
from amrweb.analysis.storing import findings_from_json
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from amrweb.jobs.models import JobState

_SECONDS_CACHED = 3600


@dataclass(frozen=True)
class Row:
    """A sentence with each evaluation's findings."""

    sentence: int
    position: int
    identifier: str
    text: str
    trained: bool
    findings: tuple[Findings, ...]


def finished_evaluation(user: User, pk: int) -> Evaluation:
    evaluation = get_object_or_404(Evaluation.objects.open_to(user), pk=pk)
    if evaluation.job.state != JobState.DONE:
        raise Conflict(f"The evaluation of {evaluation.name} has no results: its job is {evaluation.job.state}")
    return evaluation


class Reading:
    """The sentences that the user may see, and that every evaluation has with the same gold revision.

    With ``unseen``, those that a model was trained on are left out.
    """

    def __init__(self, user: User, pk: int, second: int | None = None, *, unseen: bool = False) -> None:
        self.evaluations = [finished_evaluation(user, each) for each in (pk, second) if each is not None]
        if len({(each.corpus_id, each.task) for each in self.evaluations}) > 1:
            raise Conflict("Only evaluations of one task on one corpus can be compared")
        visible = [dict(each.outcomes.visible_to(user).values_list("gold", "trained")) for each in self.evaluations]
        shared = set(visible[0]).intersection(*visible)
        self._trained = {gold for gold in shared if any(side[gold] for side in visible)}
        self._gold = shared - self._trained if unseen else shared
        self._user, self._unseen = user, unseen
        self.counts = {
            "hidden": max(
                each.outcomes.count() - len(side) for each, side in zip(self.evaluations, visible, strict=True)
            ),
            "unshared": [len(side) - len(shared) for side in visible],
            "trained": [sum(side[gold] for gold in shared) for side in visible],
        }

    def rows(self, scores: Collection[str] | None = None) -> list[Row]:
        """In the corpus's order. ``scores`` names those that are wanted besides the main one."""
        sides = [
            {
                gold: findings_from_json(stored, evaluation.signatures, scores)
                for gold, stored in evaluation.outcomes.values_list("gold", "findings").iterator()
                if stored and gold in self._gold
            }
            for evaluation in self.evaluations
        ]
        columns = ("gold", "sentence", "sentence__position", "sentence__identifier", "sentence__text")
        sentences = self.evaluations[0].outcomes.order_by("sentence__position").values_list(*columns)
        return [
            Row(pk, position, identifier, text, gold in self._trained, tuple(side[gold] for side in sides))
            for gold, pk, position, identifier, text in sentences
            if all(gold in side for side in sides)
        ]

    def report(self) -> Json:
        """Resampling takes seconds on a large corpus, and the same outcomes always give the same result."""
        key = hashlib.sha256(repr(([each.job_id for each in self.evaluations], sorted(self._gold))).encode())
        summary = cache.get_or_set(f"analysis:{key.hexdigest()}", lambda: self._summary(self.rows()), _SECONDS_CACHED)
        links = link_report(self._user, self.evaluations, unseen=self._unseen)
        return {**(summary or {}), **self.counts, "links": links}

    def _summary(self, rows: Sequence[Row]) -> Json:
        systems = [[row.findings[side] for row in rows] for side in range(len(self.evaluations))]
        return {**summarize(*systems), "failed": [sum(bool(each.error) for each in system) for system in systems]}
