"""A run's progress, its curves and its time left, from what its engines report."""

import math
import re
import time
from collections import deque
from collections.abc import Mapping, Sequence
from datetime import timedelta

from django.utils import timezone

from amrcore.engine import Progress
from amrcore.errors import TrainingStopped
from amrweb.engines import engine_names
from amrweb.jobs.running import Claim, JobLost
from amrweb.training.models import TrainingRun
from amrweb.versions.models import TASK_NOUNS, ModelVersion

_SHARES = {"align": 0.1}  # of the bar, against 1 for any other task
_SHARE_OF_SCORING = 0.1  # of an engine's part
_SECONDS_BETWEEN_REPORTS = 0.5
_LEAST_SECONDS_FOR_A_PACE, _MOST_SECONDS_FOR_A_PACE = 3, 60
_POINTS_OF_A_CURVE = 200
_NUMBERS = re.compile(r"\d+")


class Reporter:
    """Takes the reports of one of a run's engines. ``bases`` are all of them, in the order of their training."""

    def __init__(self, claim: Claim, run: TrainingRun, bases: Sequence[ModelVersion], base: ModelVersion) -> None:
        self._claim, self._run = claim, run
        place, shares = bases.index(base), [_SHARES.get(each.task, 1.0) for each in bases]
        self._start, self._share = sum(shares[:place]) / sum(shares), shares[place] / sum(shares)
        noun = TASK_NOUNS.get(base.task, "engine").capitalize()
        self._title = noun if engine_names(base.task)[:1] == [base.engine] else f"{noun} {base.engine}"
        self._later = [_expected_seconds(each, run.sentences) for each in bases[place + 1 :]]
        self._recent: deque[tuple[float, float]] = deque()
        self._stage, self._stored_at = "", 0.0
        if run.untimed or place == 0:  # the estimate so far did not count this engine, or is from before a crash
            run.expected_end = None
        self._name = {"task": base.task, "engine": base.engine}

    def __call__(self, progress: Progress) -> None:
        self._tell(progress, progress.fraction * (1 - _SHARE_OF_SCORING))

    def scoring(self, stage: str, fraction: float) -> None:
        self._tell(Progress(stage, fraction), 1 - _SHARE_OF_SCORING * (1 - fraction))

    def _tell(self, progress: Progress, done: float) -> None:
        now, measures = time.monotonic(), finite(progress.measures)
        if measures:
            self._run.measures = measures
            self._add_point(float(progress.fraction), measures)
        if progress.stage == self._stage and now - self._stored_at < _SECONDS_BETWEEN_REPORTS:
            return
        if _NUMBERS.sub("", progress.stage) != _NUMBERS.sub("", self._stage):
            self._recent.clear()
        self._stage, self._stored_at = progress.stage, now
        try:
            self._claim.report(f"{self._title}: {progress.stage}", self._start + self._share * done)
        except JobLost as error:
            raise TrainingStopped("The run was cancelled") from error
        left = self._seconds_left(now, float(progress.fraction))
        if left is not None:
            later = sum(seconds for seconds in self._later if seconds)
            self._run.expected_end = timezone.now() + timedelta(seconds=left + later)
        self._run.untimed = self._later.count(None)
        self._run.save(update_fields=["measures", "curves", "expected_end", "untimed"])

    def _add_point(self, fraction: float, measures: Mapping[str, float]) -> None:
        curve = next((each for each in self._run.curves if self._name.items() <= each.items()), None)
        if curve is None:
            self._run.curves.append(curve := {**self._name, "points": []})
        # The latest report takes the place of its neighbours, and after a crash of all that the checkpoint lost.
        step = int(fraction * _POINTS_OF_A_CURVE)
        points = curve["points"]
        while points and int(points[-1]["progress"] * _POINTS_OF_A_CURVE) >= step:
            points.pop()
        points.append({"progress": fraction, "measures": dict(measures)})

    def _seconds_left(self, now: float, fraction: float) -> float | None:
        """By this stage's recent pace: stages differ, a resumed one leaps ahead, and the machine's load changes."""
        if fraction > 0:
            self._recent.append((now, fraction))
        while len(self._recent) > 2 and now - self._recent[1][0] > _MOST_SECONDS_FOR_A_PACE:
            self._recent.popleft()
        then, done = self._recent[0] if self._recent else (now, fraction)
        if now - then < _LEAST_SECONDS_FOR_A_PACE or fraction - done < 1e-6:
            return None
        return max(0.0, 1 - fraction) * (now - then) / (fraction - done)


def _expected_seconds(base: ModelVersion, sentences: int) -> float | None:
    """From the engine's run of the nearest size. Part of a training's cost is fixed, hence the root."""
    earlier = base.siblings().values_list("learnt", "seconds")
    timed = [(learnt, seconds) for learnt, seconds in earlier if learnt and seconds is not None]
    nearest = min(timed, key=lambda each: abs(each[0] - sentences), default=None)
    return float(nearest[1] * math.sqrt(sentences / nearest[0])) if nearest else None


def finite(measures: Mapping[str, float]) -> dict[str, float]:
    """JSON has no NaN."""
    return {name: float(value) for name, value in measures.items() if math.isfinite(value)}
