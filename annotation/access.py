"""Fetching what a user may reach. A stranger gets 404, and a member whose role is too low gets 403.

On a blind sentence, annotators and whoever it is assigned to see only the suggestions and their own work.
"""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import (
    BigIntegerField,
    Case,
    Exists,
    F,
    Func,
    IntegerField,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Value,
    When,
)
from django.db.models.functions import Coalesce
from django.shortcuts import get_object_or_404

from amrweb.accounts.models import User
from annotation.models import Annotation, Assignment, Corpus, Membership, Revision, Role, Sentence, State, roles_from
from annotation.prepared import Prepared


def require_role(user: User, corpus: Corpus, least: Role) -> None:
    if not Corpus.objects.open_to(user, least).filter(pk=corpus.pk).exists():
        raise PermissionDenied(f"This needs the role of {least} in {corpus.name}, and yours is {corpus.role_of(user)}")


def get_corpus(user: User, pk: int, least: Role = Role.VIEWER) -> Corpus:
    corpus = get_object_or_404(Corpus.objects.open_to(user), pk=pk)
    if least != Role.VIEWER:
        require_role(user, corpus, least)
    return corpus


def optional_corpus(user: User, pk: int | None) -> Corpus | None:
    return None if pk is None else get_corpus(user, pk)


def get_sentence(user: User, pk: int, least: Role = Role.VIEWER) -> Sentence:
    sentences = Sentence.objects.filter(corpus__in=Corpus.objects.open_to(user)).select_related("corpus")
    sentence = get_object_or_404(sentences, pk=pk)
    if least != Role.VIEWER:
        require_role(user, sentence.corpus, least)
    return sentence


def role_in(user: User, corpus: str) -> Value | Subquery:
    """An expression for the user's role in the corpus that a query's rows name at this path."""
    if user.is_administrator:
        return Value(Role.MANAGER.value)
    return Subquery(Membership.objects.filter(user=user, corpus=OuterRef(corpus)).order_by().values("role"))


def count_of(rows: QuerySet[Any]) -> Subquery:
    """An expression for the number of rows of a subquery."""
    return Subquery(rows.order_by().values(count=Func("pk", function="COUNT")), output_field=IntegerField())


def get_sentence_at(user: User, pk: int, base: int | None, least: Role) -> tuple[Sentence, Revision | None]:
    """As `get_sentence`, with its revision ``base`` if the user may see that. As a rule it takes one query."""
    for revision in _revision_with_role(user, pk, base) if base and pk < 2**62 else ():
        if revision.role in roles_from(least):
            return revision.annotation.sentence, revision
    return get_sentence(user, pk, least), None


@Prepared
def _revision_with_role(user: User, sentence: int, revision: int) -> QuerySet[Any]:
    found = visible_revisions(user).filter(pk=revision, annotation__sentence=sentence).select_related(None)
    return found.select_related("annotation__sentence__corpus").annotate(
        role=role_in(user, "annotation__sentence__corpus")
    )


def waiting_for(user: User) -> QuerySet[Assignment]:
    """The assignments that a user has still to do. A sentence that has been reviewed meanwhile waits for nobody."""
    return Assignment.objects.filter(user=user, finished=False).exclude(sentence__state=State.REVIEWED)


def blind_to(user: User) -> Q:
    """The condition on sentences that others' work on them is hidden from this user."""
    blinded = Q(Exists(Assignment.objects.filter(user=user, sentence=OuterRef("pk"))))
    if not user.is_administrator:
        blinded |= Q(corpus__in=Membership.objects.filter(user=user, role=Role.ANNOTATOR).values("corpus"))
    return Q(blind=True) & blinded


def blind_sentences(user: User) -> QuerySet[Sentence]:
    return Sentence.objects.filter(blind_to(user)).order_by()


def visible_revisions(user: User) -> QuerySet[Revision]:
    """Every revision that a user may see."""
    revisions = Revision.objects.filter(
        Q(annotation__annotator=None)
        | Q(annotation__annotator=user)
        | ~Exists(blind_sentences(user).filter(pk=OuterRef("annotation__sentence"))),
        annotation__sentence__corpus__in=Corpus.objects.open_to(user),
    )
    return revisions.select_related("author", "version", "annotation__annotator")


def seen_by(user: User, sentences: QuerySet[Sentence]) -> QuerySet[Any]:
    """Add ``shown_revision`` (an id) and ``shown_state``: the furthest annotation that the user may see."""
    own_or_suggested = Annotation.objects.filter(Q(annotator=user) | Q(annotator=None), sentence=OuterRef("pk"))
    first = own_or_suggested.order_by(F("annotator").asc(nulls_last=True))[:1]
    state = Coalesce(Subquery(first.values("standing__state")), Value(State.UNPARSED.value))
    blind = blind_to(user)
    return sentences.annotate(
        shown_revision=Case(
            When(blind, then=Subquery(first.values("standing"))),
            default="current",
            output_field=BigIntegerField(),
        ),
        shown_state=Case(When(blind, then=state), default="state"),
    )


def shown_revisions(user: User, sentences: QuerySet[Sentence]) -> QuerySet[Revision]:
    """For each of these sentences, the revision that the user exports and searches."""
    return Revision.objects.filter(pk__in=seen_by(user, sentences).values("shown_revision"))


def readers() -> QuerySet[Membership]:
    """The memberships of those who read a corpus by right of membership alone."""
    return Membership.objects.filter(user__is_active=True, user__is_superuser=False)


def members_of(corpora: Iterable[int]) -> set[int]:
    return set(readers().filter(corpus__in=corpora).values_list("user", flat=True))
