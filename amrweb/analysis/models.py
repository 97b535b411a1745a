"""An evaluation, and its outcome on each sentence."""

from __future__ import annotations

from django.conf import settings
from django.db import models

from amrweb.accounts.models import User
from amrweb.versions.models import ModelVersion
from annotation.access import blind_sentences
from annotation.links.models import LinkRevision
from annotation.models import Corpus, Document, Revision, Sentence


class Task(models.TextChoices):
    PARSE = "parse"
    GENERATE = "generate"
    ALIGN = "align"


class EvaluationQuerySet(models.QuerySet["Evaluation"]):
    def open_to(self, user: User) -> EvaluationQuerySet:
        """Those of the user's corpora that show nothing made by a model version that is closed to them."""
        versions = ModelVersion.objects.open_to(user)
        return self.filter(
            models.Q(version=None) | models.Q(version__in=versions),
            models.Q(parser=None) | models.Q(parser__in=versions),
            corpus__in=Corpus.objects.open_to(user),
        ).select_related("corpus", "job__owner", "version", "parser", "annotator", "gold_annotator")


class Evaluation(models.Model):
    """A ``version``, an ``annotator`` or the file ``file_name``, against gold revisions that are fixed at the start.

    ``parser`` reads generated sentences back. ``signatures`` are those of the outcomes' scores, by name.
    ``headline`` is the main score over all the outcomes, for lists. ``notes`` say what the figures leave out.
    """

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="evaluations")
    job = models.OneToOneField("jobs.Job", models.CASCADE, related_name="evaluation")
    task = models.CharField(max_length=30, choices=Task)
    version = models.ForeignKey(ModelVersion, models.CASCADE, null=True, related_name="+")
    annotator = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    file_name = models.CharField(max_length=255, blank=True)
    parser = models.ForeignKey(ModelVersion, models.CASCADE, null=True, related_name="+")
    gold_annotator = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    reviewed_only = models.BooleanField(default=False)
    signatures = models.JSONField(default=dict)
    headline = models.JSONField(null=True)
    notes = models.JSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = EvaluationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.name} on {self.corpus}"

    @property
    def label(self) -> str:
        return self.version.label if self.version else self.name

    @property
    def name(self) -> str:
        return str(self.version or self.annotator or self.file_name)


class OutcomeQuerySet(models.QuerySet["Outcome"]):
    def visible_to(self, user: User) -> OutcomeQuerySet:
        """A blind sentence's gold graph is a colleague's work, and even a count of errors tells something of it."""
        return self.exclude(models.Exists(blind_sentences(user).filter(pk=models.OuterRef("sentence"))))


class Outcome(models.Model):
    """One sentence of an evaluation. ``findings`` is null until the job gets to it, and then never changes.

    ``work`` is the annotator's revision, if it is an annotator who is evaluated. ``output`` holds the prediction.
    It is ``trained`` if the version is known to have learnt from the sentence's text.
    """

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="outcomes")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="+")
    gold = models.ForeignKey(Revision, models.DO_NOTHING, related_name="+")
    work = models.ForeignKey(Revision, models.DO_NOTHING, null=True, related_name="+")
    findings = models.JSONField(null=True)
    output = models.JSONField(null=True)
    trained = models.BooleanField(default=False)

    objects = OutcomeQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["evaluation", "sentence"], name="one_outcome_for_a_sentence")]

    def __str__(self) -> str:
        return f"{self.evaluation}: {self.sentence}"


class LinkOutcome(models.Model):
    """One document of an evaluation, with its gold links, and the annotator's if it is one who is evaluated.

    ``counts`` has the fields of `amrcore.score.LinkCounts` for each group. It is null until the job gets to it,
    and stays so if what is evaluated has no links.
    """

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="link_outcomes")
    document = models.ForeignKey(Document, models.CASCADE, related_name="+")
    gold = models.ForeignKey(LinkRevision, models.CASCADE, related_name="+")
    work = models.ForeignKey(LinkRevision, models.CASCADE, null=True, related_name="+")
    counts = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"{self.evaluation}: {self.document}"
