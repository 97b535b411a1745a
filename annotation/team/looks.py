"""Remembering who has been shown a colleague's work. Whatever gives a graph out, or part of one, says so here."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet

from amrweb.accounts.models import User
from annotation.models import Revision
from annotation.team.models import Look


def note_shown(user: User, revisions: Iterable[int] | QuerySet[Revision]) -> None:
    """Note that the user is given these revisions, or those with these ids. Suggestions and their own do not count."""
    ids = revisions.values_list("pk", flat=True) if isinstance(revisions, QuerySet) else revisions
    shown = Revision.objects.filter(pk__in=ids)
    known = Look.objects.filter(user=user, sentence=OuterRef("annotation__sentence"))
    news = shown.filter(~Exists(known), annotation__annotator__isnull=False).exclude(annotation__annotator=user)
    note_looks(user, set(news.values_list("annotation__sentence", flat=True)))


def note_looks(user: User, sentences: Iterable[int]) -> None:
    Look.objects.bulk_create([Look(user=user, sentence_id=pk) for pk in sentences], 500, ignore_conflicts=True)
