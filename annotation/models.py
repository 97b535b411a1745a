"""Corpus, document, sentence, one annotation for each annotator, revisions that are only ever added, and imports."""

from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from amrcore import sentence as core
from amrcore.penman_parser import MENDED
from amrcore.record import Record
from amrweb.graphs import values
from amrweb.graphs.findings import graph_of

if TYPE_CHECKING:
    from amrweb.accounts.models import User


class Role(models.TextChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = "viewer"
    ANNOTATOR = "annotator"
    REVIEWER = "reviewer"
    MANAGER = "manager"


def roles_from(least: Role) -> list[str]:
    """A role and those above it."""
    return Role.values[Role.values.index(least) :]


class State(models.TextChoices):
    """From least to furthest advanced. Only a sentence is ever unparsed."""

    UNPARSED = "unparsed"
    SUGGESTED = "suggested"
    SKIPPED = "skipped"
    DRAFT = "draft"
    DONE = "done"
    REVIEWED = "reviewed"


CORRECTED = [State.DONE, State.REVIEWED]
FINISHED = [*CORRECTED, State.SKIPPED]


class Origin(models.TextChoices):
    MODEL = "model"
    IMPORT = "import"
    EDITOR = "editor"
    RENAME = "rename"
    MEND = "mend"


CARRIED = (Origin.RENAME, Origin.MEND)
"""The origins of revisions that carry someone's work over a change, and are no new work of theirs."""


class Order(models.TextChoices):
    POSITION = "position"
    USEFULNESS = "usefulness"
    VARIETY = "variety"


class Unit(models.TextChoices):
    SENTENCE = "sentence"
    DOCUMENT = "document"


class BuiltInScheme(models.TextChoices):
    AMR = "amr", "AMR"
    UMR = "umr", "UMR"


MOST_USEFUL_FIRST = ("-usefulness", "position")


class CorpusQuerySet(models.QuerySet["Corpus"]):
    def open_to(self, user: User, least: Role = Role.VIEWER) -> CorpusQuerySet:
        """The corpora where the user has at least this role. Every access check goes through here."""
        if user.is_administrator:
            return self.all()
        return self.filter(pk__in=Membership.objects.filter(user=user, role__in=roles_from(least)).values("corpus"))

    def english_amr(self) -> CorpusQuerySet:
        """Those that the shipped engines are meant for, and so are retrained on unless others are chosen."""
        return self.filter(models.Q(language="en") | models.Q(language__startswith="en-"), scheme=BuiltInScheme.AMR)


class Corpus(models.Model):
    """``key`` is chosen by whoever creates it, so that a request that is sent twice makes one corpus.

    ``language`` is a BCP 47 tag. ``scheme`` names a built-in one, and ``scheme_digest`` the corpus's additions to it.
    """

    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    queue_order = models.CharField(max_length=20, choices=Order, default=Order.POSITION)
    language = models.CharField(max_length=35, default="en")
    scheme = models.CharField(max_length=20, choices=BuiltInScheme, default=BuiltInScheme.AMR)
    scheme_digest = models.CharField(max_length=32, blank=True, default="", editable=False)
    hold_out_by = models.CharField(max_length=20, choices=Unit, default=Unit.SENTENCE)
    key = models.CharField(max_length=64, blank=True, default="", editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = CorpusQuerySet.as_manager()

    class Meta:
        ordering = ["name", "id"]
        verbose_name_plural = "corpora"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("corpus", args=[self.pk])

    def role_of(self, user: User) -> str | None:
        if user.is_administrator:
            return Role.MANAGER.value
        return self.memberships.filter(user=user).values_list("role", flat=True).first()


class Membership(models.Model):
    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["corpus", "user"], name="one_role_in_a_corpus")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role}"


NAME_LENGTH = 300


class Document(models.Model):
    """A text, whose sentences are in the corpus's order. ``metadata`` is a list of pairs, as a sentence's is.

    ``original`` is the file that it came from, if that had links: an export keeps what has not changed as it was there.
    """

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="documents")
    name = models.CharField(max_length=NAME_LENGTH)
    metadata = models.JSONField(default=list)
    original = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["corpus", "name"], name="one_document_of_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.pk])


# Links between the rows of one sentence are DO_NOTHING: those rows are only ever deleted together.


class Sentence(models.Model):
    """A sentence of a corpus. ``current`` and ``state`` repeat its furthest annotation, so that lists need no join.

    ``metadata`` is a list of pairs, because PostgreSQL does not keep the order of an object's keys.
    ``fingerprint`` recognises the sentence in a later import, and ``job`` is the import that brought it.
    ``text_key`` recognises its text anywhere. ``usefulness`` is that of its latest suggestion.
    ``turn`` is its place in the order by variety, once that has been worked out.
    It is ``blind`` while it has several assignments and one is unfinished. ``current`` and ``state`` are then not for
    everyone's eyes: show them through `annotation.access`.
    Each of ``mends`` has a ``kind``, ``author``, ``created_at`` and the text ``before``. A split names the fingerprint
    of its second ``part``, and a join that of the sentence which was ``joined`` on.
    """

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="sentences")
    document = models.ForeignKey(Document, models.SET_NULL, null=True, related_name="sentences", db_index=False)
    position = models.PositiveIntegerField()
    starts_paragraph = models.BooleanField(default=False)
    identifier = models.TextField(blank=True)
    text = models.TextField()
    tokens = models.JSONField()
    metadata = models.JSONField(default=list)
    fingerprint = models.CharField(max_length=80)
    job = models.ForeignKey("jobs.Job", models.SET_NULL, null=True, related_name="+")
    current = models.ForeignKey("Revision", models.DO_NOTHING, null=True, related_name="+")
    state = models.CharField(max_length=20, choices=State, default=State.UNPARSED)
    error = models.TextField(blank=True)
    blind = models.BooleanField(default=False)
    text_key = models.CharField(max_length=16, default="", db_index=True)
    usefulness = models.FloatField(default=0)
    turn = models.PositiveIntegerField(null=True)
    mends = models.JSONField(default=list)

    class Meta:
        ordering = ["position"]
        indexes = [
            models.Index(fields=["corpus", "state", "position"]),
            models.Index(fields=["document", "position"], name="in_a_document"),
            models.Index(fields=["corpus"], condition=models.Q(blind=True), name="blind_sentences"),
            models.Index(fields=["corpus", *MOST_USEFUL_FIRST], name="most_useful_first"),
            models.Index(fields=["corpus", "state", *MOST_USEFUL_FIRST], name="most_useful_in_a_state"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["corpus", "position"], name="one_sentence_at_a_position"),
            models.UniqueConstraint(fields=["corpus", "fingerprint"], name="no_sentence_twice"),
        ]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        return reverse("editor", args=[self.pk])

    def tokenized(self) -> core.Sentence:
        """The text with the tokens that it was imported with."""
        return values.sentence_from_json(self.text, self.tokens)

    @property
    def joined_fingerprints(self) -> list[str]:
        """Those of the sentences that have become part of this one."""
        return [mend["joined"] for mend in self.mends if "joined" in mend]

    def less_useful(self) -> models.Q:
        """The condition on the sentences that follow this one when the most useful come first."""
        tied = models.Q(usefulness=self.usefulness, position__lte=self.position)
        return models.Q(usefulness__lte=self.usefulness) & ~tied

    def head_of(self, annotator: User | None) -> Revision | None:
        """An annotator's latest revision. With None, the latest suggestion."""
        annotation = self.annotations.filter(annotator=annotator).select_related("head").first()
        return annotation.head if annotation else None


class Annotation(models.Model):
    """One person's work on a sentence. The one without an annotator holds the suggestions.

    ``head`` is the latest revision. ``standing`` is the one that counts: drafts that follow corrected work leave it be.
    ``submitted`` is the one that agreement scores. If made blind, it is ``sealed`` for good when the blind lifts.
    Of annotations in the same state, the highest ``rank`` is the furthest: the one last saved, renames aside.
    """

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="annotations")
    annotator = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="annotations")
    head = models.ForeignKey("Revision", models.DO_NOTHING, null=True, related_name="+")
    standing = models.ForeignKey("Revision", models.DO_NOTHING, null=True, related_name="+")
    submitted = models.ForeignKey("Revision", models.DO_NOTHING, null=True, related_name="+")
    rank = models.BigIntegerField(default=0)
    sealed = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["sentence", "annotator"], name="one_annotation_for_an_annotator"),
            models.UniqueConstraint(
                fields=["sentence"], condition=models.Q(annotator=None), name="one_annotation_for_suggestions"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.annotator or 'Suggestion'}: {self.sentence}"


class Assignment(models.Model):
    """A sentence that one person is asked to annotate. Marking it done, or skipping it, finishes that."""

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="assignments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="assignments")
    finished = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["user", "finished"])]
        constraints = [models.UniqueConstraint(fields=["sentence", "user"], name="one_assignment_for_a_person")]

    def __str__(self) -> str:
        return f"{self.user}: {self.sentence}"


class Revision(models.Model):
    """A graph with its tokens and alignments. Never changed once saved, so that a training run can name it.

    ``text`` is empty while it is the sentence's. A mend writes the old text here before it changes that.
    """

    annotation = models.ForeignKey(Annotation, models.CASCADE, related_name="revisions")
    base = models.ForeignKey("self", models.DO_NOTHING, null=True, related_name="+")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="revisions")
    origin = models.CharField(max_length=20, choices=Origin)
    version = models.ForeignKey("training.ModelVersion", models.PROTECT, null=True, related_name="suggestions")
    state = models.CharField(max_length=20, choices=State)
    penman = models.TextField()
    text = models.TextField(blank=True, default="")
    tokens = models.JSONField()
    alignments = models.JSONField(default=list)
    confidence = models.JSONField(null=True)
    mended = models.TextField(blank=True, default="")  # the repairs that a suggestion's PENMAN needed
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=~models.Q(origin="model") | models.Q(state="suggested"), name="a_model_only_suggests"
            )
        ]

    def __str__(self) -> str:
        return f"Revision {self.pk}"

    def record(self) -> Record:
        sentence = self.annotation.sentence
        return Record(
            graph_of(self.penman),
            values.sentence_from_json(self.text or sentence.text, self.tokens),
            values.alignments_from_json(self.alignments),
            dict(sentence.metadata) | ({MENDED: self.mended} if self.mended else {}),
            values.confidence_from_json(self.confidence),
        )


class ImportState(models.TextChoices):
    RUNNING = "running"
    WAITING = "waiting"
    EXPIRED = "expired"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"
    UNDOING = "undoing"
    UNDONE = "undone"


PREVIEW_KEPT_FOR = timedelta(days=1)


class Import(models.Model):
    """The report of an import, or while it is ``waiting``, of what it would do. Its sentences name its ``job``.

    ``as_of`` is the last revision that there was when it was checked. It replaces no later one.
    One that is not ``tracked`` is from the first release, which did not note what it replaced.
    """

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="imports")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    job = models.OneToOneField("jobs.Job", models.CASCADE, related_name="+")
    names = models.JSONField(default=list)
    tracked = models.BooleanField(default=True)
    waiting = models.BooleanField(default=False)
    as_of = models.BigIntegerField(null=True)
    counts = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    replaced = models.JSONField(default=list)
    people = models.JSONField(default=list)
    dismissed = models.BooleanField(default=True)
    undo_job = models.ForeignKey("jobs.Job", models.SET_NULL, null=True, related_name="+")
    undo = models.JSONField(default=dict)
    undone_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Import {self.pk}"

    @property
    def state(self) -> ImportState:
        if self.undone_at:
            return ImportState.UNDONE
        if self.undo_job and not self.undo_job.finished:
            return ImportState.UNDOING
        if self.job.finished_at is None:
            return ImportState.RUNNING
        if self.waiting and self.job.state == ImportState.DONE:
            is_kept = timezone.now() - self.job.finished_at < PREVIEW_KEPT_FOR
            return ImportState.WAITING if is_kept else ImportState.EXPIRED
        return ImportState(self.job.state)

    def why_not_undoable(self) -> str:
        """Empty if it can be undone."""
        if self.state in (ImportState.RUNNING, ImportState.UNDOING):
            return "This import, or its undoing, is still under way: wait for it, or cancel it"
        if self.undone_at:
            return "This import has been undone already"
        if not self.tracked:
            return "This import was made by an earlier amrweb, which did not note what it replaced"
        linked = Document.objects.filter(linkings__head__job=self.job_id)
        stored = (Sentence.objects.filter(job=self.job_id), self.changes.filter(undone=False), linked)
        if not any(each.exists() for each in stored):
            return "The corpus holds nothing that this import stored"
        return ""


class ImportChange(models.Model):
    """What an import did to a sentence that was there. ``before`` is None if it began the annotation.

    ``rank`` is what the annotation had, and ``metadata`` and ``error`` are what the sentence had.
    """

    report = models.ForeignKey(Import, models.CASCADE, related_name="changes")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="+")
    before = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="+")
    after = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    rank = models.BigIntegerField()
    metadata = models.JSONField()
    error = models.TextField(blank=True)
    undone = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.report} in {self.sentence}"
