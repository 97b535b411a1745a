"""Choosing an evaluation's gold revisions, and queueing it."""

import hashlib

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet

from amrcore.alignment import CONCEPT
from amrweb.accounts.models import User
from amrweb.analysis.linking import choose_links
from amrweb.analysis.models import Evaluation, Outcome, Task
from amrweb.api.errors import Conflict
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import UNFINISHED
from annotation.access import blind_to
from annotation.models import CORRECTED, Annotation, Corpus, Revision, State

_ASKED_FIELDS = ("task", "version_id", "annotator_id", "file_name", "parser_id", "gold_annotator_id", "reviewed_only")


def corrected_work(user: User, corpus: Corpus) -> QuerySet[Annotation]:
    """People's done and reviewed annotations that the user may see. A suggestion is never gold."""
    sentences = corpus.sentences.filter(~blind_to(user))
    return Annotation.objects.filter(sentence__in=sentences, standing__state__in=CORRECTED).exclude(annotator=None)


@transaction.atomic
def start_evaluation(user: User, evaluation: Evaluation, upload: "File[bytes] | None" = None) -> Evaluation:
    """Save a new evaluation with the revisions that it will use, so that later edits cannot change it.

    If the user has the very same one under way, give that: a request that is sent twice is meant once.
    """
    work = _work_of(evaluation)
    gold = _gold(user, evaluation, work)
    if not gold:
        raise Conflict(_why_there_is_no_gold(evaluation))
    arguments = {"sha256": _digest(evaluation, gold, work, upload)}
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    for other in Evaluation.objects.filter(job__owner=user, job__state__in=UNFINISHED).select_related("job"):
        if other.job.arguments == arguments:
            return other
    evaluation.job = submit("evaluate", user, arguments, corpus=evaluation.corpus, upload=upload)
    evaluation.save()
    Outcome.objects.bulk_create(
        Outcome(evaluation=evaluation, sentence_id=sentence, gold_id=revision, work_id=work.get(sentence))
        for sentence, revision in gold.items()
    )
    if evaluation.task == Task.PARSE:
        choose_links(user, evaluation)
    return evaluation


def _digest(evaluation: Evaluation, gold: dict[int, int], work: dict[int, int], upload: "File[bytes] | None") -> str:
    asked = [getattr(evaluation, field) for field in _ASKED_FIELDS]
    digest = hashlib.sha256(repr((asked, sorted(gold.items()), sorted(work.items()))).encode())
    for chunk in upload.chunks() if upload else ():
        digest.update(chunk)
    return digest.hexdigest()


def _work_of(evaluation: Evaluation) -> dict[int, int]:
    """As in agreement, work that was done blind counts as it was handed in."""
    if evaluation.annotator is None:
        return {}
    annotations = Annotation.objects.filter(sentence__corpus=evaluation.corpus, annotator=evaluation.annotator)
    return dict(annotations.exclude(submitted=None).values_list("sentence", "submitted"))


def _gold(user: User, evaluation: Evaluation, work: dict[int, int]) -> dict[int, int]:
    """For each sentence, the furthest revision that qualifies. Only a review makes an annotator's own work gold."""
    annotations = corrected_work(user, evaluation.corpus)
    if evaluation.reviewed_only:
        annotations = annotations.filter(standing__state=State.REVIEWED)
    if evaluation.gold_annotator:
        annotations = annotations.filter(annotator=evaluation.gold_annotator)
    if evaluation.annotator:
        annotations = annotations.exclude(annotator=evaluation.annotator, standing__state=State.DONE)
    rows = annotations.values_list("sentence", "standing", "standing__state", "rank")
    gold = {
        sentence: revision
        for sentence, revision, _, _ in sorted(rows, key=lambda row: (row[2] == State.REVIEWED, row[3]))
        if evaluation.annotator is None or work.get(sentence) not in (None, revision)
    }
    if evaluation.task != Task.ALIGN:
        return gold
    stored = Revision.objects.filter(pk__in=annotations.values("standing")).values_list("pk", "alignments")
    corrected = {pk for pk, spans in stored if any(span["by_person"] and span["kind"] == CONCEPT for span in spans)}
    return {sentence: revision for sentence, revision in gold.items() if revision in corrected}


def _why_there_is_no_gold(evaluation: Evaluation) -> str:
    state = "reviewed" if evaluation.reviewed_only else "done or reviewed"
    kind = f"{state} by {evaluation.gold_annotator}" if evaluation.gold_annotator else state
    if evaluation.annotator:
        return f"No sentence that {evaluation.annotator} has finished has another annotation that is {kind}"
    if evaluation.task == Task.ALIGN:
        return f"No sentence that is {kind} has an alignment that a person made: correct some in the editor"
    return f"{evaluation.corpus} has no sentence that is {kind}: finish some, or import an AMR file as done"
