"""Running two versions on the same corrected sentences, in a worker, and storing the report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from amrcore.errors import AmrError
from amrcore.score import Score, TextScore, interval, paired_test
from amrweb.engines import engine_class, load_engine
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from amrweb.training.holding_out import LEAST_TO_TELL, Example, one_for_each_text, read_examples, slice_of
from amrweb.training.learnt import seen_by
from amrweb.training.metrics import Metric, metric_for, output_to_json
from amrweb.training.models import Report, ReportRow, Verdict
from amrweb.training.starting import training_sentences
from amrweb.versions.models import ModelVersion
from annotation.models import Corpus, Revision
from generation.faithful import Faithful

_MOST_HELD_OUT = 500
_MOST_FOR_A_FIT = 30

Tell = Callable[[str, float], None]


@dataclass(frozen=True)
class Outcome:
    """A report that is not stored yet."""

    report: Report
    rows: Sequence[ReportRow] = ()

    def store(self) -> Report:
        """Call this in a transaction. Rows of sentences that were deleted meanwhile are dropped."""
        self.report.save()
        revisions = Revision.objects.filter(pk__in=[row.revision_id for row in self.rows])
        left = set(revisions.values_list("pk", flat=True))
        ReportRow.objects.bulk_create(row for row in self.rows if row.revision_id in left)
        return self.report


def compare_versions(claim: Claim) -> Json:
    """Compare any two versions of a task on the slice as it is now."""
    asked = claim.job.arguments
    old, new = (ModelVersion.objects.get(pk=asked[side]) for side in ("old", "new"))
    corpora = Corpus.objects.filter(pk__in=asked["corpora"])
    sentences = training_sentences(corpora, reviewed_only=asked["reviewed_only"])
    sliced = slice_of(sentences)
    chosen = [revision for key, revision in sorted(sentences.values_list("text_key", "current")) if key in sliced]
    examples = [
        example
        for first in range(0, len(chosen), 500)
        for example in read_examples(Revision.objects.filter(pk__in=chosen[first : first + 500]))
        if all(engine_class(each.task, each.engine).can_learn_from(example.record) for each in (old, new))
    ]
    outcome = on_held_out(old, new, examples, lambda stage, done: claim.report(stage.capitalize(), done))
    with transaction.atomic():
        claim.report("Saving the report", 1)
        return {"report": outcome.store().pk}


def on_held_out(old: ModelVersion, new: ModelVersion, examples: Sequence[Example], tell: Tell) -> Outcome:
    """Compare on those of the examples that are in the slice, and that neither version has learnt."""
    metric, seen = metric_for(new.task, new.engine), seen_by(old) | seen_by(new)
    sliced = one_for_each_text([each for each in examples if each.sliced and metric.can_judge(each.record)])
    unseen = [example for example in sliced if example.key not in seen]
    report = Report(old=old, new=new, metric=metric.name, seen=len(sliced) - len(unseen))
    return _compared(report, metric, unseen[:_MOST_HELD_OUT], tell)


def on_learnt(old: ModelVersion, new: ModelVersion, examples: Sequence[Example], tell: Tell) -> Outcome:
    """Compare on the latest of the examples that the new version has learnt."""
    metric = metric_for(new.task, new.engine)
    judged = one_for_each_text([example for example in examples if metric.can_judge(example.record)])
    latest = sorted(judged, key=lambda example: example.revision)[-_MOST_FOR_A_FIT:]
    return _compared(Report(old=old, new=new, metric=metric.name, held_out=False), metric, latest, tell)


def _compared(report: Report, metric: Metric, examples: Sequence[Example], tell: Tell) -> Outcome:
    if not examples:
        return Outcome(report)
    gold = [example.record for example in examples]
    inputs = [metric.given(record) for record in gold]
    outputs = [_run(version, inputs, tell, start) for version, start in ((report.old, 0.0), (report.new, 0.5))]
    (old, old_scores), (new, new_scores) = (
        metric.score([None if isinstance(each, AmrError) else each for each in own], gold) for own in outputs
    )
    rows = [
        ReportRow(
            report=report,
            revision_id=example.revision,
            old_output=output_to_json(before),
            new_output=output_to_json(after),
            old_score=round(old_score, 6),
            new_score=round(new_score, 6),
        )
        for example, before, after, old_score, new_score in zip(examples, *outputs, old_scores, new_scores, strict=True)
    ]
    report.sentences = len(rows)
    report.better = sum(row.new_score > row.old_score for row in rows)
    report.worse = sum(row.new_score < row.old_score for row in rows)
    report.figures = _figures(old, new)
    if report.held_out and len(rows) >= LEAST_TO_TELL:
        report.verdict = _verdict(report.figures["difference"]["value"], report.figures["p_value"])
    return Outcome(report, rows)


def _run(version: ModelVersion, inputs: Sequence[Any], tell: Tell, start: float) -> list[Any]:
    tell(f"loading {version}", start)
    engine = load_engine(version.task, version.engine, version.path)
    run = Faithful(engine).run if version.task == "generate" else engine.run
    outputs: list[Any] = []
    for index, item in enumerate(inputs):
        tell(f"scoring {version}", start + index / len(inputs) / 2)
        outputs += run([item])
    return outputs


def _figures(old: Score | TextScore, new: Score | TextScore) -> Json:
    scale = 100 if isinstance(new, TextScore) else 1

    def estimate(value: float, low: float, high: float) -> Json:
        return {"value": round(value / scale, 6), "low": round(low / scale, 6), "high": round(high / scale, 6)}

    def of(score: Score | TextScore) -> Json:
        return estimate(score.score if isinstance(score, TextScore) else score.f1, *interval(score))

    test = paired_test(old, new)
    return {
        "old": of(old),
        "new": of(new),
        "difference": estimate(test.difference, test.low, test.high),
        "p_value": test.p_value,
        "signature": f"{new.signature} {test.signature}",
    }


def _verdict(difference: float, p_value: float) -> Verdict:
    """Any fall counts as worse: on a small slice, a real one would often fail to be significant."""
    if difference < 0:
        return Verdict.WORSE
    return Verdict.BETTER if difference > 0 and p_value < 0.05 else Verdict.NOT_WORSE
