"""Queueing an import, going on with one that waits, and undoing one."""

from __future__ import annotations

from collections.abc import Sequence

from django.core.files.base import File
from django.db import transaction
from django.shortcuts import get_object_or_404

from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job, JobState
from annotation.models import Corpus, Import, ImportState


@transaction.atomic
def start_import(user: User | None, corpus: Corpus, upload: File[bytes], names: Sequence[str], options: Json) -> Job:
    """``names`` are those of the files that the upload holds."""
    job = submit("import", user, {**options, "name": ", ".join(names)}, corpus=corpus, upload=upload)
    # Only someone who is there to be asked is shown the report unasked.
    dismissed = not (options.get("ask") or options.get("preview"))
    if not dismissed:  # the new report takes the place of those that had nothing to complain of
        corpus.imports.filter(author=user, waiting=False, job__state=JobState.DONE, problems=[]).update(dismissed=True)
    Import.objects.create(corpus=corpus, author=user, job=job, names=list(names), dismissed=dismissed)
    return job


@transaction.atomic
def confirm(user: User, report: Import, *, match_text: bool) -> Job:
    """Do what a preview said. Asked twice, it gives the same job."""
    report = _locked(report)
    if report.state == ImportState.EXPIRED:
        raise Conflict("This preview's file is no longer kept: upload it again")
    if report.state != ImportState.WAITING:
        return report.job
    if report.author_id != user.pk:
        raise Conflict("Only whoever uploaded a file can go on with its import")
    preview, options = report.job, report.job.arguments | {"preview": False}
    if match_text and not options.get("match_text"):
        # It may now replace what the preview did not list.
        options, report.as_of = options | {"match_text": True, "ask": True}, None
    job = submit("import", user, options, corpus=report.corpus)
    job.upload = preview.upload.name
    job.save(update_fields=["upload"])
    report.job, report.waiting, report.counts, report.problems, report.replaced = job, False, {}, [], []
    report.save()
    return job


@transaction.atomic
def discard(report: Import) -> None:
    """Forget a preview."""
    report = _locked(report)
    if not report.waiting:
        raise Conflict("This import has been made: undo it instead")
    report.delete()


@transaction.atomic
def start_undo(user: User, report: Import) -> Job:
    """Asked twice, it gives the same job."""
    report = _locked(report)
    if report.undo_job and report.state in (ImportState.UNDOING, ImportState.UNDONE):
        return report.undo_job
    if reason := report.why_not_undoable():
        raise Conflict(reason)
    report.undo_job, report.dismissed = submit("undo-import", user, {}, corpus=report.corpus), False
    report.save(update_fields=["undo_job", "dismissed"])
    return report.undo_job


def _locked(report: Import) -> Import:
    return get_object_or_404(Import.objects.select_for_update(), pk=report.pk)
