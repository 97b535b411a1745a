"""Renaming across a search's results, and undoing that. Each change is a new revision that keeps its state."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Case, Count, Exists, OuterRef, Q, QuerySet, When
from django.utils import timezone

from amrcore.errors import InputError
from amrcore.pattern import read_pattern
from amrcore.record import Record
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from annotation import saving
from annotation.access import blind_sentences
from annotation.models import Annotation, Corpus, Origin, Revision, Role, State
from annotation.search.finding import candidates, fits, has_label, scan
from annotation.search.models import Change, Rename, TermKind
from annotation.search.query import Query
from annotation.search.replacement import Replacement

_BATCH = 20
_EDITED = "It has been edited since, and that edit was kept"


@dataclass(frozen=True)
class Plan:
    """The revisions to rename, in order, and how many more were found that the user may not change."""

    revisions: list[int]
    forbidden: int


def plan(user: User, query: Query, replacement: Replacement) -> Plan:
    found = candidates(user, query, has_label(replacement.label, TermKind(replacement.kind)))
    listed = list(_with_permission(found, user).values_list("sentence", "standing", "allowed"))
    rows = [(sentence, revision) for sentence, revision, _ in listed]
    if query.pattern:
        matches = fits(query.pattern)
        rows, unread = scan(rows, lambda graph: matches(graph) and bool(replacement.places(graph)))
        if unread is not None:
            raise InputError("This pattern has too many graphs to read for one rename: narrow the search")
    allowed = {revision for _, revision, is_allowed in listed if is_allowed}
    kept = [revision for _, revision in rows if revision in allowed]
    return Plan(kept, len(rows) - len(kept))


def renamed(revision: Revision, replacement: Replacement) -> Record:
    """What a revision would become, or an `InputError` that says why it must stay."""
    if revision.annotation.standing_id != revision.pk:
        raise InputError(_EDITED)
    if revision.annotation.head_id != revision.pk:
        raise InputError("Its annotator has a later draft of it, which was kept")
    return replacement.apply(revision.record())


@transaction.atomic
def start_rename(user: User, replacement: Replacement, pattern: str, revisions: Collection[int]) -> Job:
    """Note the revisions to change, and queue the work."""
    rename = Rename.objects.create(
        author=user, kind=replacement.kind, old=replacement.old, new=replacement.new, pattern=pattern
    )
    Change.objects.bulk_create((Change(rename=rename, before_id=revision) for revision in revisions), batch_size=500)
    rename.corpora.set(
        rename.changes.order_by().values_list("before__annotation__sentence__corpus", flat=True).distinct()
    )
    rename.job = submit("rename", user, {"rename": rename.pk})
    rename.save(update_fields=["job"])
    return rename.job


@transaction.atomic
def start_undo(user: User, rename: Rename) -> Job:
    rename = Rename.objects.select_for_update().get(pk=rename.pk)
    if rename.undone_at:
        raise Conflict("This rename has been undone already")
    if rename.busy:
        raise Conflict("This rename, or its undoing, is still under way: wait for it, or cancel it")
    rename.undo_job = submit("undo-rename", user, {"rename": rename.pk})
    rename.save(update_fields=["undo_job"])
    return rename.undo_job


def visible_renames(user: User) -> QuerySet[Rename]:
    """A rename is shown to its author, and to whoever manages all its corpora. They must still be in each."""

    def within(least: Role) -> Q:
        others = Corpus.objects.exclude(pk__in=Corpus.objects.open_to(user, least))
        return ~Q(Exists(others.filter(renames=OuterRef("pk"))))

    has_corpus = Exists(Corpus.objects.filter(renames=OuterRef("pk")))
    return Rename.objects.filter(has_corpus, within(Role.MANAGER) | (Q(author=user) & within(Role.VIEWER)))


def left_alone(rename: Rename) -> QuerySet[Change]:
    """The changes that could not be made or, once the rename has been undone, could not be taken back."""
    return rename.changes.filter(after__isnull=rename.undone_at is None).exclude(problem="")


def counts(rename: Rename) -> Json:
    found = rename.changes.aggregate(total=Count("pk"), renamed=Count("after"), undone=Count("restored"))
    return {**found, "left": left_alone(rename).count()}


def apply_rename(claim: Claim) -> Json:
    """Make the changes that no earlier attempt has dealt with."""
    rename = Rename.objects.get(pk=claim.job.arguments["rename"])
    replacement = Replacement(
        rename.kind, rename.old, rename.new, read_pattern(rename.pattern) if rename.pattern else None
    )
    _work_through(claim, rename.changes.filter(after=None, problem=""), partial(_apply, replacement))
    return {"rename": rename.pk, **counts(rename)}


def undo_rename(claim: Claim) -> Json:
    """Bring back what the rename replaced, wherever nobody has worked since."""
    rename = Rename.objects.get(pk=claim.job.arguments["rename"])
    _work_through(claim, rename.changes.filter(after__isnull=False, restored=None, problem=""), _restore)
    rename.undone_at = timezone.now()
    rename.save(update_fields=["undone_at"])
    return {"rename": rename.pk, **counts(rename)}


def _work_through(claim: Claim, changes: QuerySet[Change], act: Callable[[Change, User], None]) -> None:
    user = claim.job.owner
    assert user is not None
    ids = list(changes.values_list("pk", flat=True))
    for first in range(0, len(ids), _BATCH):
        with transaction.atomic():
            claim.report(f"{first:,} of {len(ids):,} graphs", first / len(ids))
            batch = list(
                changes.filter(pk__in=ids[first : first + _BATCH]).select_related("before__annotation__sentence")
            )
            batch = [change for change in batch if saving.lock(change.before.annotation.sentence)]
            annotations = Annotation.objects.filter(pk__in=[change.before.annotation_id for change in batch])
            allowed = dict(_with_permission(annotations, user).values_list("pk", "allowed"))
            for change in batch:
                change.before.annotation.refresh_from_db(fields=["head", "standing"])
                try:
                    if not allowed[change.before.annotation_id]:
                        raise InputError(f"{user.username} may not change it")
                    act(change, user)
                except InputError as error:
                    change.problem = error.message
                change.save()


def _apply(replacement: Replacement, change: Change, user: User) -> None:
    change.after = _follow(change.before, renamed(change.before, replacement), user)


def _restore(change: Change, user: User) -> None:
    head, after = change.before.annotation.head, change.after
    assert head is not None
    assert after is not None
    # By content, so that a rename can still be undone once a later one has been.
    if head.origin != Origin.RENAME or _content(head) != _content(after):
        raise InputError(_EDITED)
    change.restored = _follow(head, change.before.record(), user)


def _content(revision: Revision) -> object:
    return revision.state, revision.penman, revision.tokens, revision.alignments


def _follow(head: Revision, record: Record, user: User) -> Revision:
    """Add a revision to the same annotation, in the same state, so that a suggestion stays only a suggestion."""
    annotation = head.annotation
    revision = Revision(origin=Origin.RENAME, author=user, state=head.state, base=head, version_id=head.version_id)
    return saving.append(annotation.sentence, annotation.annotator, record, revision)


def _with_permission(annotations: QuerySet[Annotation], user: User) -> QuerySet[Any]:
    """Add ``allowed``. An annotator may change their own work, and a reviewer any that they can see."""
    own = Q(annotator=user, sentence__corpus__in=Corpus.objects.open_to(user, Role.ANNOTATOR))
    seen = Q(annotator=user) | Q(annotator=None) | ~Q(sentence__in=blind_sentences(user).values("pk"))
    reviewing = Q(sentence__corpus__in=Corpus.objects.open_to(user, Role.REVIEWER))
    allowed = (own & ~Q(standing__state=State.REVIEWED)) | (reviewing & seen)
    return annotations.annotate(allowed=Case(When(allowed, then=True), default=False))
