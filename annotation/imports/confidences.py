"""Our parser's confidence in graphs that were imported as suggestions, so that doubts and the queue work for them.

Scoring a graph costs far more than storing it, so a large import leaves that to a job of its own. It fills in a
revision's empty ``confidence``, and changes nothing that the revision says.
"""

from collections.abc import Callable

from django.db import transaction
from django.db.models import QuerySet

from amrcore.abilities.assessment import Assessor
from amrcore.errors import AmrError
from amrcore.language import is_english
from amrcore.penman_parser import with_confidence
from amrcore.usefulness import usefulness
from amrweb.engines import engine_class
from amrweb.graphs.values import Json, confidence_to_json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.running import Claim
from amrweb.versions.loading import load_active
from annotation.models import Annotation, BuiltInScheme, Corpus, Import, Origin, Revision, Sentence
from annotation.saving import lock_all

KIND = "score-imports"
_MOST_AT_ONCE = 50
_BATCH = 10  # sentences in a transaction


def score_after(claim: Claim, report: Import) -> None:
    """If an import has brought such graphs, score all that its corpus has, now or in a new job.

    The parser can judge only English AMR.
    """
    if report.corpus.scheme != BuiltInScheme.AMR or not is_english(report.corpus.language):
        return
    unscored = _unscored(report.corpus)
    if not unscored.filter(created_at__gt=report.created_at).exists():
        return
    try:
        if not issubclass(engine_class("parse"), Assessor):
            return
        if unscored.count() <= _MOST_AT_ONCE:
            _score(report.corpus, lambda done, total: claim.hold())
            return
    except AmrError:  # the import is whole, though the parser cannot be loaded
        return
    if not report.corpus.jobs.filter(kind=KIND, state="queued").exists():
        submit(KIND, claim.job.owner, {}, corpus=report.corpus)


def score_imports(claim: Claim) -> Json:
    """Score the imported suggestions of the job's corpus."""
    assert claim.job.corpus is not None
    claim.report("Loading the parser", 0)

    def report(done: int, total: int) -> None:
        claim.report(f"Looked for doubts in {done:,} of {total:,} imported graphs", done / total)

    return {"scored": _score(claim.job.corpus, report)}


def _unscored(corpus: Corpus) -> QuerySet[Revision]:
    heads = Annotation.objects.filter(sentence__corpus=corpus, annotator=None).values("head")
    return Revision.objects.filter(pk__in=heads, version=None, confidence__isnull=True).exclude(origin=Origin.MODEL)


def _score(corpus: Corpus, report: Callable[[int, int], None]) -> int:
    _, parser = load_active("parse", corpus=corpus)
    ids, scored = list(_unscored(corpus).order_by("pk").values_list("pk", flat=True)), 0
    for first in range(0, len(ids), _BATCH):
        own = ids[first : first + _BATCH]
        # Asked before and after scoring, because an undo or another job may deal with some meanwhile.
        wanted = Revision.objects.filter(pk__in=own, annotation__head__in=own, confidence__isnull=True)
        records = {
            each: with_confidence(each.record(), parser) for each in wanted.select_related("annotation__sentence")
        }
        with transaction.atomic():
            report(first + len(own), len(ids))
            lock_all([revision.annotation.sentence for revision in records])
            still_wanted = set(wanted.values_list("pk", flat=True))
            for revision, record in records.items():
                if record.confidence and revision.pk in still_wanted:
                    Revision.objects.filter(pk=revision.pk).update(confidence=confidence_to_json(record.confidence))
                    Sentence.objects.filter(pk=revision.annotation.sentence_id).update(usefulness=usefulness(record))
                    scored += 1
    return scored
