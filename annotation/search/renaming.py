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
from amrweb.jobs.models import UNFINISHED, Job
from amrweb.jobs.running import Claim
from annotation import saving
from annotation.access import blind_sentences
from annotation.lineage import content, follow, through_renames
from annotation.models import Annotation, Corpus, Revision, Role, State
from annotation.search.finding import candidates, fits, has_label, scan
from annotation.search.models import Change, Rename, TermKind
from annotation.search.query import Query
from annotation.search.replacement import Replacement, reverted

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
    """Note the revisions to change, and queue the work. Asked again meanwhile, it gives the same job."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    fields = {
        "author": user,
        "kind": replacement.kind,
        "old": replacement.old,
        "new": replacement.new,
        "pattern": pattern,
    }
    for earlier in Rename.objects.filter(job__state__in=UNFINISHED, **fields):
        if earlier.job and set(earlier.changes.values_list("before", flat=True)).issuperset(revisions):
            return earlier.job
    rename = Rename.objects.create(**fields)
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
    """The changes that could not be made or, once undoing has been tried, could not be taken back."""
    return rename.changes.filter(after__isnull=not rename.undo_tried).exclude(problem="")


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
    """Bring back what the rename replaced, wherever nobody has worked since.

    It counts as undone only if it brought something back, and a second try could bring back no more.
    """
    rename = Rename.objects.get(pk=claim.job.arguments["rename"])
    left = rename.changes.filter(after__isnull=False, restored=None)
    _work_through(claim, left, _restore)
    if not left.exists() or (
        rename.changes.exclude(restored=None).exists() and not left.exclude(problem=_EDITED).exists()
    ):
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
                    change.problem = ""
                except InputError as error:
                    change.problem = error.message
                change.save()


def _apply(replacement: Replacement, change: Change, user: User) -> None:
    change.after = follow(change.before, renamed(change.before, replacement), user)


def _restore(change: Change, user: User) -> None:
    before, head, after = change.before, change.before.annotation.head, change.after
    assert head is not None
    assert after is not None
    if after not in through_renames(head):
        raise InputError(_EDITED)
    if content(head) == content(before):  # an import has brought it back
        change.restored = head
    elif content(head) == content(after):
        change.restored = follow(head, before.record(), user)
    elif record := reverted(head.record(), before.record().graph, after.record().graph):
        change.restored = follow(head, record, user)
    else:
        raise InputError("A later rename has changed the same place: undo that first")


def _with_permission(annotations: QuerySet[Annotation], user: User) -> QuerySet[Any]:
    """Add ``allowed``. An annotator may change their own work, and a reviewer any that they can see."""
    own = Q(annotator=user, sentence__corpus__in=Corpus.objects.open_to(user, Role.ANNOTATOR))
    seen = Q(annotator=user) | Q(annotator=None) | ~Q(sentence__in=blind_sentences(user).values("pk"))
    reviewing = Q(sentence__corpus__in=Corpus.objects.open_to(user, Role.REVIEWER))
    allowed = (own & ~Q(standing__state=State.REVIEWED)) | (reviewing & seen)
    return annotations.annotate(allowed=Case(When(allowed, then=True), default=False))
