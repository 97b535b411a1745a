"""One set of links for each annotator of a document, with revisions that are only ever added."""

from django.conf import settings
from django.db import models

from annotation.models import Document, Origin, State


class Linking(models.Model):
    """One person's part in a document's links. The one without an annotator holds the suggestions.

    ``head``, ``standing`` and ``submitted`` are as in `annotation.models.Annotation`, and empty until a first save.
    They have ``looked`` once they were shown a colleague's links. ``sealed`` says that ``submitted`` came before that.
    """

    document = models.ForeignKey(Document, models.CASCADE, related_name="linkings")
    annotator = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    head = models.ForeignKey("LinkRevision", models.DO_NOTHING, null=True, related_name="+")
    standing = models.ForeignKey("LinkRevision", models.DO_NOTHING, null=True, related_name="+")
    submitted = models.ForeignKey("LinkRevision", models.DO_NOTHING, null=True, related_name="+")
    assigned = models.BooleanField(default=False)
    finished = models.BooleanField(default=False)
    looked = models.BooleanField(default=False)
    sealed = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["document", "annotator"], name="one_linking_for_an_annotator"),
            models.UniqueConstraint(
                fields=["document"], condition=models.Q(annotator=None), name="one_linking_for_suggestions"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.annotator or 'Suggestion'}: {self.document}"


class LinkRevision(models.Model):
    """All of one person's links in a document. Never changed once saved. ``job`` is the import that brought it.

    Each of ``links`` is ``[group, source, relation, target]``. An end is a constant's name, or an anchor:
    ``[revision, variable, concept]``, a node of one revision of a sentence's graph.
    """

    linking = models.ForeignKey(Linking, models.CASCADE, related_name="revisions")
    base = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    origin = models.CharField(max_length=20, choices=Origin)
    state = models.CharField(max_length=20, choices=State)
    links = models.JSONField()
    job = models.ForeignKey("jobs.Job", models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Link revision {self.pk}"
