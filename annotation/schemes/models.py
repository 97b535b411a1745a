"""Revisions of a corpus's additions to its scheme and of its guidelines, and proposed rolesets."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from annotation.models import Corpus, Sentence


class SchemeRevision(models.Model):
    """All that a corpus adds to its built-in scheme, after one change. Never changed once saved.

    ``table`` is a scheme file's table as JSON text, because PostgreSQL does not keep the order of an object's keys.
    The corpus repeats the latest ``digest``, so that a scheme that is already loaded costs no query.
    """

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="scheme_revisions")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    table = models.TextField()
    digest = models.CharField(max_length=32)
    summary = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.summary


class GuidelinesRevision(models.Model):
    """A corpus's guidelines, in Markdown, after one change. Never changed once saved."""

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="guidelines")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    text = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Guidelines {self.pk}"


class ProposalState(models.TextChoices):
    OPEN = "open"
    ACCEPTED = "accepted"
    DECLINED = "declined"


class ProposalQuerySet(models.QuerySet["Proposal"]):
    def waiting(self) -> "ProposalQuerySet":
        return self.filter(state=ProposalState.OPEN)


class Proposal(models.Model):
    """A roleset that an annotator asks for. ``roles`` is a list of pairs, and ``answer`` is the manager's."""

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="proposals")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    sentence = models.ForeignKey(Sentence, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    roles = models.JSONField(default=list)
    state = models.CharField(max_length=20, choices=ProposalState, default=ProposalState.OPEN)
    decider = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    answer = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    objects = ProposalQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
