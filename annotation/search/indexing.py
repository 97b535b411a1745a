"""Keeping the index: in the transaction that saves a revision, and by a job when the checks have changed."""

from functools import cache
from importlib.metadata import version

from django.db import transaction
from django.db.models import CharField, Exists, OuterRef, Q, Value
from django.db.models.functions import Concat

from amrcore.check import check
from amrcore.frames import usable_frames
from amrcore.pattern import forward_role, plain_label
from amrcore.record import Record
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job, JobState
from amrweb.jobs.running import Claim
from annotation import saving
from annotation.models import Annotation, Corpus
from annotation.schemes.loading import scheme_of
from annotation.search.models import TERM_LENGTH, IndexEntry, Posting, Term, TermKind

_BATCH = 25
_CHECKED_BY = ("scheme", "language", "scheme_digest")


def follow_annotation(instance: Annotation, raw: bool, **signal: object) -> None:
    """Index an annotation whose standing revision has changed. A fixture (``raw``) brings its own index."""
    if raw or instance.standing_id is None:
        return
    if not IndexEntry.objects.filter(annotation=instance, revision=instance.standing_id).exists():
        _index(instance)


def is_outdated() -> Q:
    """The condition on annotations that they were never indexed, or by another release, scheme or list of frames."""
    of_corpus = (part for field in _CHECKED_BY for part in (Value(" "), OuterRef(f"sentence__corpus__{field}")))
    checks = Concat(Value(_checks()), *of_corpus, output_field=CharField())
    fresh = IndexEntry.objects.filter(annotation=OuterRef("pk"), revision=OuterRef("standing"), checks=checks)
    return Q(~Exists(fresh), standing__isnull=False)


def index_again(corpus: Corpus) -> None:
    """Have a corpus's warnings found anew, after its scheme or its language has changed."""
    arguments = {"corpora": [corpus.pk]}
    waits = Job.objects.filter(kind="index", state=JobState.QUEUED, arguments=arguments).exists()
    if not waits and Annotation.objects.filter(sentence__corpus=corpus).exists():
        submit("index", None, arguments)


def refresh_index(claim: Claim) -> Json:
    """Index the outdated annotations of the job's corpora."""
    waiting = Annotation.objects.filter(is_outdated())
    ids = list(waiting.filter(sentence__corpus__in=claim.job.arguments["corpora"]).values_list("pk", flat=True))
    for first in range(0, len(ids), _BATCH):
        with transaction.atomic():
            claim.report(f"{first:,} of {len(ids):,} graphs", first / len(ids))
            for annotation in waiting.filter(pk__in=ids[first : first + _BATCH]).select_related("sentence__corpus"):
                if saving.lock(annotation.sentence):
                    annotation.refresh_from_db(fields=["standing"])
                    _index(annotation)
    return {}


def term_value(label: str) -> str:
    """A label as the index holds it. Of a very long one, such as a URL, only the start."""
    return plain_label(label)[:TERM_LENGTH]


def _index(annotation: Annotation) -> None:
    assert annotation.standing is not None
    corpus = annotation.sentence.corpus
    wanted = _term_ids(_terms(annotation.standing.record(), corpus))
    postings = Posting.objects.filter(annotation=annotation)
    stored = set(postings.values_list("term", flat=True))
    if stored - wanted:
        postings.filter(term__in=stored - wanted).delete()
    Posting.objects.bulk_create(Posting(term_id=term, annotation=annotation) for term in wanted - stored)
    checks = " ".join([_checks(), *(getattr(corpus, field) for field in _CHECKED_BY)])
    IndexEntry(annotation_id=annotation.pk, revision=annotation.standing, checks=checks).save()


def _terms(record: Record, corpus: Corpus) -> set[tuple[str, str]]:
    labels = [(TermKind.CONSTANT if node.constant else TermKind.CONCEPT, node.label) for node in record.graph.nodes]
    labels += [(TermKind.ROLE, forward_role(edge.role)) for edge in record.graph.edges]
    labels += [(TermKind.WARNING, finding.code) for finding in check(record, scheme=scheme_of(corpus))]
    return {(kind.value, term_value(label)) for kind, label in labels}


def _term_ids(terms: set[tuple[str, str]]) -> set[int]:
    def stored() -> dict[tuple[str, str], int]:
        rows = Term.objects.filter(kind__in=TermKind.values, value__in={value for _, value in terms})
        return {(kind, value): pk for kind, value, pk in rows.values_list("kind", "value", "pk")}

    ids = stored()
    if missing := terms - ids.keys():
        Term.objects.bulk_create(
            [Term(kind=kind, value=value) for kind, value in sorted(missing)], ignore_conflicts=True
        )
        ids = stored()
    return {ids[term] for term in terms}


def _checks() -> str:
    return f"{_release()} with {len(usable_frames())} frames"


@cache
def _release() -> str:
    return version("amrweb")
