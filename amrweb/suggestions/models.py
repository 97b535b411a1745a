"""Lessons and what came of them, corrections carried to other sentences, and the consistency check."""

from django.conf import settings
from django.db import models

from annotation.models import Corpus, Revision, Sentence


class Lesson(models.Model):
    """What one parser makes of a finished revision. It is a cache. ``data`` is empty if there was nothing to learn."""

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="+")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    version = models.ForeignKey("training.ModelVersion", models.CASCADE, related_name="+")
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "version"], name="one_lesson_for_a_version")]

    def __str__(self) -> str:
        return f"Lesson of revision {self.revision_id}"


class Recall(models.Model):
    """That a sentence was parsed with lessons. ``stamp`` tells which, and ``parts`` what they changed."""

    sentence = models.OneToOneField(Sentence, models.CASCADE, primary_key=True, related_name="+")
    stamp = models.CharField(max_length=32)
    parts = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"Lessons in sentence {self.sentence_id}"


class Propagation(models.Model):
    """A correction carried to other sentences. ``changes`` describes what was carried."""

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="propagations")
    source = models.ForeignKey(Sentence, models.SET_NULL, null=True, related_name="+")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    changes = models.JSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Propagation {self.pk}"


class Carried(models.Model):
    """The revision that a propagation made in one annotation. Its base is what undoing brings back."""

    propagation = models.ForeignKey(Propagation, models.CASCADE, related_name="carried")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    undone = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.propagation} in {self.revision}"


class Opinion(models.Model):
    """Where one parser disagrees with a revision. It is a cache, and null if the parser could not read the sentence."""

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="+")
    version = models.ForeignKey("training.ModelVersion", models.CASCADE, related_name="+")
    disagreements = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"{self.version} on revision {self.revision_id}"


class ConsistencyCheck(models.Model):
    """A corpus's latest check. ``as_of`` is the last revision that there was when it began."""

    corpus = models.OneToOneField(Corpus, models.CASCADE, primary_key=True, related_name="+")
    version = models.ForeignKey("training.ModelVersion", models.SET_NULL, null=True, related_name="+")
    sentences = models.PositiveIntegerField()
    as_of = models.BigIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Consistency of {self.corpus}"


class Suspect(models.Model):
    """A likely error that a check found. ``key`` knows it again in a later check of the same sentence."""

    consistency_check = models.ForeignKey(ConsistencyCheck, models.CASCADE, related_name="suspects")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    key = models.CharField(max_length=32)
    score = models.FloatField()
    tokens = models.JSONField()
    variation = models.JSONField(null=True)
    disagreement = models.JSONField(null=True)

    class Meta:
        ordering = ["-score", "id"]

    def __str__(self) -> str:
        return f"Suspect in revision {self.revision_id}"


class Dismissal(models.Model):
    """A person's word that a suspect is right as it is."""

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="dismissals")
    key = models.CharField(max_length=32)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sentence", "key"], name="no_dismissal_twice")]

    def __str__(self) -> str:
        return f"Dismissal in {self.sentence}"
