"""Undoing an import. Whatever has been worked on since stays, is listed, and can be tried again."""

from collections.abc import Callable, Sequence
from datetime import datetime

from django.db import models, transaction
from django.utils import timezone

from amrcore.usefulness import usefulness
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from annotation import saving
from annotation.blinding import update_blinds
from annotation.documents.groups import drop_empty, lock_corpus
from annotation.imports.linked import take_back_links
from annotation.lineage import content
from annotation.links.anchors import linked_sentences
from annotation.models import Annotation, Document, Import, ImportChange, Origin, Revision, Sentence
from annotation.team.models import Comment

_BATCH = 50
_MOST_LISTED = 200
_WORKED_ON = "Someone has worked on it since"
_CHANGED = "A later import or a rename has changed it: undo that first"


def undo_import(claim: Claim) -> Json:
    """Bring back the graphs that an import replaced, and remove the sentences that it added."""
    report = Import.objects.get(undo_job=claim.job)
    _Undo(claim, report).run()
    return {"import": report.pk, **{name: report.undo[name] for name in ("removed", "restored", "left")}}


class _Undo:
    def __init__(self, claim: Claim, report: Import) -> None:
        self._claim, self._report = claim, report
        self._done = 0
        report.undo = {"removed": 0, "restored": 0, **report.undo, "left": 0, "problems": []}

    def run(self) -> None:
        report = self._report
        changes = list(report.changes.filter(undone=False).order_by("-pk").values_list("pk", flat=True))
        added = list(report.corpus.sentences.filter(job=report.job).values_list("pk", flat=True))
        take_back_links(report.job)
        self._in_batches(changes, self._restore, len(changes) + len(added))
        self._in_batches(added, self._remove, len(changes) + len(added))
        with transaction.atomic():
            self._claim.hold()
            lock_corpus(report.corpus_id)
            drop_empty(report.corpus_id)
            report.undone_at = None if report.undo["left"] else timezone.now()
            report.save(update_fields=["undo", "undone_at"])

    def _in_batches(self, ids: Sequence[int], act: Callable[[Sequence[int]], None], total: int) -> None:
        for first in range(0, len(ids), _BATCH):
            with transaction.atomic():
                self._claim.report(f"{self._done:,} of {total:,} sentences", self._done / total)
                act(batch := ids[first : first + _BATCH])
                self._report.save(update_fields=["undo"])
            self._done += len(batch)

    def _restore(self, ids: Sequence[int]) -> None:
        changes = ImportChange.objects.filter(pk__in=ids, undone=False).order_by("-pk")
        saving.lock_all([change.sentence for change in changes.select_related("sentence")])
        for change in changes:
            if reason := _why_left(change):
                self._leave(change.sentence_id, reason)
            else:
                _take_back(change, self._claim.job.owner)
                self._report.undo["restored"] += 1

    def _remove(self, ids: Sequence[int]) -> None:
        sentences, since = Sentence.objects.filter(pk__in=ids), self._report.created_at
        saving.lock_all(list(sentences.only("pk")))
        edits = Revision.objects.filter(annotation__sentence__in=ids, origin=Origin.EDITOR, created_at__gt=since)
        mended = [pk for pk, mends in sentences.values_list("pk", "mends") if _is_mended(mends, since)]
        linked = Document.objects.filter(pk__in=sentences.values("document"), linkings__head__created_at__gt=since)
        linked_ids = {pk for each in linked.only("pk").distinct() for pk in linked_sentences(each, [Origin.EDITOR])}
        comments = Comment.objects.filter(sentence__in=ids, created_at__gt=since)
        later = ImportChange.objects.filter(sentence__in=ids, undone=False)
        reasons = {
            **dict.fromkeys(later.values_list("sentence", flat=True), _CHANGED),
            **dict.fromkeys(mended, _WORKED_ON),
            **dict.fromkeys(linked_ids.intersection(ids), "Someone has linked its nodes"),
            **dict.fromkeys(comments.values_list("sentence", flat=True), "Someone has commented on it"),
            **dict.fromkeys(edits.values_list("annotation__sentence", flat=True), _WORKED_ON),
        }
        for sentence, reason in sorted(reasons.items()):
            self._leave(sentence, reason)
        _, deleted = sentences.exclude(pk__in=reasons).delete()
        self._report.undo["removed"] += deleted.get(Sentence._meta.label, 0)

    def _leave(self, sentence: int, reason: str) -> None:
        undo = self._report.undo
        undo["left"] += 1
        if undo["left"] <= _MOST_LISTED:
            undo["problems"].append({"sentence": sentence, "message": reason})


def _is_mended(mends: list[Json], since: datetime) -> bool:
    return any(datetime.fromisoformat(mend["created_at"]) > since for mend in mends)


def _why_left(change: ImportChange) -> str:
    annotation = change.after.annotation
    assert annotation.head is not None
    if annotation.revisions.filter(origin__in=(Origin.EDITOR, Origin.MEND), pk__gt=change.after_id).exists():
        return _WORKED_ON
    if content(annotation.head) != content(change.after):
        return _CHANGED
    if change.before is None:
        others = Revision.objects.filter(annotation__sentence=change.sentence_id).exclude(annotation=annotation)
        if others.filter(base__annotation=annotation).exists():
            return _WORKED_ON
        if annotation.sealed:
            return "It was handed in blind, and the blind has lifted"
    return ""


def _take_back(change: ImportChange, user: User | None) -> None:
    sentence, annotation, before = change.sentence, change.after.annotation, change.before
    change.undone = True
    change.save(update_fields=["undone"])
    if before is None:
        _delete(annotation)
    else:
        # The old revision goes on where it left off, so Parse again and the undoing of renames know it as before.
        author = None if before.origin == Origin.MODEL else user
        revision = Revision(origin=before.origin, author=author, state=before.state, base=before)
        revision.version_id = before.version_id
        saving.append(sentence, annotation.annotator, before.record(), revision)
        row = Annotation.objects.filter(pk=annotation.pk)
        row.update(rank=change.rank)
        row.filter(submitted=annotation.head_id, sealed=False).update(submitted=revision)
    sentence.current_id, sentence.state = saving.furthest(sentence)
    suggestion = sentence.head_of(None)
    sentence.usefulness = usefulness(suggestion.record()) if suggestion else 0
    sentence.metadata, sentence.error = change.metadata, "" if sentence.current_id else change.error
    sentence.save(update_fields=["current", "state", "usefulness", "metadata", "error"])


def _delete(annotation: Annotation) -> None:
    """No revision can say that there was none, so an annotation that the import began goes, with its scores."""
    revisions = list(annotation.revisions.values_list("pk", flat=True))
    for field in Revision._meta.get_fields(include_hidden=True):
        if isinstance(field, models.ManyToOneRel) and field.on_delete is models.DO_NOTHING:
            model = field.related_model
            if model not in (Sentence, Annotation, Revision):
                model._base_manager.filter(**{f"{field.field.name}__in": revisions}).delete()
    sentence = Sentence.objects.filter(pk=annotation.sentence_id)
    assigned = annotation.sentence.assignments.filter(user=annotation.annotator_id)
    annotation.delete()
    if assigned.update(finished=False):
        update_blinds(sentence)
