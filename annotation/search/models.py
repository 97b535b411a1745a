"""The index of each annotation's standing revision, and renames with the revisions that they made."""

from __future__ import annotations

from django.conf import settings
from django.db import models

from annotation.models import Annotation, Corpus, Revision

TERM_LENGTH = 200


class TermKind(models.TextChoices):
    CONCEPT = "concept"
    CONSTANT = "constant"
    ROLE = "role"
    WARNING = "warning"


class Term(models.Model):
    """A label or a warning's code, in lower case. All corpora share the terms, so one is shown only by its postings."""

    kind = models.CharField(max_length=20, choices=TermKind)
    value = models.CharField(max_length=TERM_LENGTH)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "value"], name="no_term_twice")]

    def __str__(self) -> str:
        return self.value


class Posting(models.Model):
    """An annotation has a term."""

    term = models.ForeignKey(Term, models.DO_NOTHING, related_name="postings", db_index=False)
    annotation = models.ForeignKey(Annotation, models.CASCADE, related_name="postings")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "annotation"], name="no_posting_twice")]

    def __str__(self) -> str:
        return f"{self.term} in {self.annotation}"


class IndexEntry(models.Model):
    """The revision that an annotation's postings were made from, and the checks that found its warnings."""

    annotation = models.OneToOneField(Annotation, models.CASCADE, primary_key=True, related_name="index_entry")
    revision = models.ForeignKey(Revision, models.DO_NOTHING, related_name="+")
    checks = models.CharField(max_length=100)

    def __str__(self) -> str:
        return f"Index of {self.revision}"


class RenamedKind(models.TextChoices):
    CONCEPT = "concept"
    ROLE = "role"


class Rename(models.Model):
    """One concept or role replaced in many annotations. With a ``pattern``, only where that matches."""

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="renames")
    corpora = models.ManyToManyField(Corpus, related_name="renames")
    kind = models.CharField(max_length=20, choices=RenamedKind)
    old = models.TextField()
    new = models.TextField()
    pattern = models.TextField(blank=True)
    job = models.ForeignKey("jobs.Job", models.SET_NULL, null=True, related_name="+")
    undo_job = models.ForeignKey("jobs.Job", models.SET_NULL, null=True, related_name="+")
    undone_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.old} to {self.new}"

    @property
    def undo_tried(self) -> bool:
        return self.undo_job_id is not None or self.undone_at is not None

    @property
    def busy(self) -> bool:
        """Whether it is being made or undone."""
        return any(job and not job.finished for job in (self.job, self.undo_job))


class Change(models.Model):
    """A rename's work on one annotation. ``problem`` says why it has no ``after``, or why that was not ``restored``."""

    rename = models.ForeignKey(Rename, models.CASCADE, related_name="changes")
    before = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    after = models.ForeignKey(Revision, models.DO_NOTHING, null=True, related_name="+")
    restored = models.ForeignKey(Revision, models.DO_NOTHING, null=True, related_name="+")
    problem = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.rename} in {self.before}"
