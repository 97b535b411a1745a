"""Keeping the index: in the transaction that saves a revision, and by a job when the checks have changed."""

from collections.abc import Mapping
from functools import cache
from importlib.metadata import version

from django.db import transaction
from django.db.models import CharField, Exists, OuterRef, Q, Value
from django.db.models.functions import Concat

from amrcore.frames import usable_frames
from amrcore.pattern import forward_role, plain_label
from amrcore.record import Record
from amrweb.graphs.findings import findings_of
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job, JobState
from amrweb.jobs.running import Claim
from annotation import saving
from annotation.models import Annotation, Corpus, Revision
from annotation.schemes.loading import scheme_of
from annotation.search.models import TERM_LENGTH, IndexEntry
from annotation.search.postings import Entry, store_postings

_BATCH = 100
_CHECKED_BY = ("scheme", "language", "scheme_digest")


def follow_annotation(instance: Annotation, raw: bool, **signal: object) -> None:
    """Index an annotation whose standing revision has changed. A fixture (``raw``) brings its own index."""
    if raw or instance.standing_id is None:
        return
    if not IndexEntry.objects.filter(annotation=instance, revision=instance.standing_id).exists():
        assert instance.standing is not None
        instance.standing.annotation = instance
        store_postings([_entry(instance.standing, instance.standing.record())], first=False)


def is_outdated() -> Q:
    """The condition on annotations that they were never indexed, or by another release, scheme or list of frames."""
    of_corpus = (part for field in _CHECKED_BY for part in (Value(" "), OuterRef(f"sentence__corpus__{field}")))
    checks = Concat(Value(_checks()), *of_corpus, output_field=CharField())
    fresh = IndexEntry.objects.filter(annotation=OuterRef("pk"), revision=OuterRef("standing"), checks=checks)
    return Q(~Exists(fresh), standing__isnull=False)


def index_again(corpus: Corpus) -> None:
    """Have a corpus's warnings found anew, after a change of its scheme or language, or a large import."""
    arguments = {"corpora": [corpus.pk]}
    waits = Job.objects.filter(kind="index", state=JobState.QUEUED, arguments=arguments).exists()
    if not waits and Annotation.objects.filter(sentence__corpus=corpus).exists():
        submit("index", None, arguments)


def refresh_index(claim: Claim) -> Json:
    """Index the outdated annotations of the job's corpora."""
    waiting = Annotation.objects.filter(is_outdated())
    ids = list(waiting.filter(sentence__corpus__in=claim.job.arguments["corpora"]).values_list("pk", flat=True))
    for first in range(0, len(ids), _BATCH):
        # Checked before the transaction, which others wait for. A save meanwhile has indexed its own revision.
        standing = Annotation.objects.filter(pk__in=ids[first : first + _BATCH]).values_list("standing", flat=True)
        revisions = Revision.objects.filter(pk__in=standing).select_related("annotation__sentence__corpus")
        entries = [_entry(revision, revision.record()) for revision in revisions]
        with transaction.atomic():
            claim.report(f"{first:,} of {len(ids):,} graphs", first / len(ids))
            saving.lock_all([revision.annotation.sentence for revision in revisions])
            still_standing = set(standing)
            store_postings([entry for entry in entries if entry.revision in still_standing], first=False)
    return {}


def term_value(label: str) -> str:
    """A label as the index holds it. Of a very long one, such as a URL, only the start."""
    return plain_label(label)[:TERM_LENGTH]


def index_revisions(records: Mapping[Revision, Record], first: bool, checked: bool, **signal: object) -> None:
    """Index standing revisions. Those that are not ``checked`` get no warnings, and count as outdated."""
    store_postings([_entry(revision, record, checked=checked) for revision, record in records.items()], first=first)


def _entry(revision: Revision, record: Record, *, checked: bool = True) -> Entry:
    graph, checks = record.graph, ""
    labels = {("constant" if node.constant else "concept", node.label) for node in graph.nodes}
    labels |= {("role", forward_role(edge.role)) for edge in graph.edges}
    if checked:
        corpus = revision.annotation.sentence.corpus
        labels |= {("warning", finding.code) for finding in findings_of(revision.penman, record, scheme_of(corpus))}
        checks = " ".join([_checks(), *(getattr(corpus, field) for field in _CHECKED_BY)])
    return Entry(revision.annotation_id, revision.pk, checks, {(kind, term_value(label)) for kind, label in labels})


def _checks() -> str:
    return f"{_release()} with {len(usable_frames())} frames"


@cache
def _release() -> str:
    return version("amrweb")
