"""Keeping `Sentence.blind` true to the assignments."""

from django.db.models import Exists, OuterRef, QuerySet

from annotation.models import Annotation, Assignment, Sentence


def update_blinds(sentences: QuerySet[Sentence]) -> None:
    """Blind those that have several assignments and an unfinished one, and lift the blind from the others.

    Lifting it seals the assignees' finished work, so that what they change after a look cannot raise their agreement.
    """
    others = Assignment.objects.filter(sentence=OuterRef("sentence")).exclude(pk=OuterRef("pk"))
    overlapping = Exists(Assignment.objects.filter(Exists(others), sentence=OuterRef("pk"), finished=False))
    sentences.filter(overlapping, blind=False).update(blind=True)

    lifted = sentences.filter(~overlapping, blind=True)
    finished = Assignment.objects.filter(sentence=OuterRef("sentence"), user=OuterRef("annotator"), finished=True)
    Annotation.objects.filter(Exists(finished.filter(Exists(others))), sentence__in=lifted).update(sealed=True)
    lifted.update(blind=False)
