"""Invitations, comments, holds in the queue, and what agreement needs to know."""

from __future__ import annotations

from django.conf import settings
from django.db import models
from django.utils import timezone

from amrweb.accounts.models import User
from annotation.access import blind_sentences
from annotation.models import Corpus, Revision, Role, Sentence


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def vouched_for(self) -> InvitationQuerySet:
        """Those whose maker could still make them."""
        manages = models.Q(
            created_by__memberships__corpus=models.F("corpus"), created_by__memberships__role=Role.MANAGER
        )
        vouched = Invitation.objects.filter(manages | models.Q(created_by__is_superuser=True))
        return self.filter(created_by__is_active=True, pk__in=vouched)

    def usable(self) -> InvitationQuerySet:
        """Those that are vouched for and have not run out."""
        return self.vouched_for().filter(
            models.Q(max_uses=None) | models.Q(uses__lt=models.F("max_uses")), expires_at__gt=timezone.now()
        )


class Invitation(models.Model):
    """A link that lets its holder into a corpus. Only a digest of its key is stored.

    It does nothing for the ``barred``: those who were removed or demoted after it was made.
    """

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)
    note = models.CharField(max_length=200, blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    max_uses = models.PositiveIntegerField(null=True)
    uses = models.PositiveIntegerField(default=0)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    barred = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Invitation to {self.corpus} as {self.role}"


class CommentQuerySet(models.QuerySet["Comment"]):
    def visible_to(self, user: User) -> CommentQuerySet:
        """On a sentence that is blind to a user, only the threads that they began: a remark can give a graph away."""
        began = models.Q(thread=None, author=user) | models.Q(thread__author=user)
        hidden = models.Exists(blind_sentences(user).filter(pk=models.OuterRef("sentence")))
        return self.filter(began | ~hidden, sentence__corpus__in=Corpus.objects.open_to(user))


class Comment(models.Model):
    """A remark on a sentence. A reply names the first comment of its ``thread``, which alone can be ``resolved``.

    ``key`` is chosen by the sender, so that a comment that is sent twice is stored once.
    """

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="comments")
    thread = models.ForeignKey("self", models.CASCADE, null=True, related_name="replies")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="comments")
    text = models.TextField()
    resolved = models.BooleanField(default=False)
    key = models.CharField(max_length=64, blank=True, default="")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = CommentQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        return f"{self.sentence.get_absolute_url()}#comment-{self.pk}"


class Hold(models.Model):
    """The sentence that the queue last gave a person. For a while, it gives that one to nobody else."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="+")
    until = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.user}: {self.sentence}"


class Look(models.Model):
    """A person has been shown a colleague's work on a sentence, and so can no longer annotate it blind."""

    # Written while reading, which must not fail because the sentence is being deleted.
    sentence = models.ForeignKey(Sentence, models.CASCADE, db_constraint=False, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sentence", "user"], name="one_look_for_a_person")]

    def __str__(self) -> str:
        return f"{self.user}: {self.sentence}"


class Withdrawal(models.Model):
    """An assignment that was taken back unfinished. Agreement names it as the reason for a missing annotation."""

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sentence", "user"], name="one_withdrawal_for_a_person")]

    def __str__(self) -> str:
        return f"{self.user}: {self.sentence}"


class PairScore(models.Model):
    """How far two revisions agree, as the three numbers of `Counts`. Revisions never change, nor does this."""

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="+")
    first = models.ForeignKey(Revision, models.DO_NOTHING, related_name="+")
    second = models.ForeignKey(Revision, models.DO_NOTHING, related_name="+")
    triples = models.JSONField()
    spans = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["first", "second"], name="one_score_for_a_pair")]

    def __str__(self) -> str:
        return f"{self.first} and {self.second}"
