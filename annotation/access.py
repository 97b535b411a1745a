"""Fetching what a user may reach. A stranger gets 404, and a member whose role is too low gets 403."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from amrweb.accounts.models import User
from annotation.models import Corpus, Revision, Role, Sentence


def require_role(user: User, corpus: Corpus, least: Role) -> None:
    if not Corpus.objects.open_to(user, least).filter(pk=corpus.pk).exists():
        raise PermissionDenied(f"This needs the role of {least} in {corpus.name}, and yours is {corpus.role_of(user)}")


def get_corpus(user: User, pk: int, least: Role = Role.VIEWER) -> Corpus:
    corpus = get_object_or_404(Corpus.objects.open_to(user), pk=pk)
    require_role(user, corpus, least)
    return corpus


def get_sentence(user: User, pk: int, least: Role = Role.VIEWER) -> Sentence:
    sentences = Sentence.objects.filter(corpus__in=Corpus.objects.open_to(user)).select_related("corpus")
    sentence = get_object_or_404(sentences, pk=pk)
    require_role(user, sentence.corpus, least)
    return sentence


def visible_revisions(user: User) -> QuerySet[Revision]:
    revisions = Revision.objects.filter(annotation__sentence__corpus__in=Corpus.objects.open_to(user))
    return revisions.select_related("author", "version", "annotation__annotator")
