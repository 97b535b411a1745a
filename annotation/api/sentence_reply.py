"""A sentence as the editor gets it, on opening it and after each save. As a rule that takes one or two queries."""

from collections.abc import Hashable
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.http import Http404
from rest_framework.request import Request

from amrweb.accounts.models import User
from amrweb.accounts.requests import user_of
from amrweb.graphs.values import Json
from annotation.access import count_of, role_in
from annotation.api.serializers import SentenceSerializer, described_for, filtered, filters_of
from annotation.models import CORRECTED, MOST_USEFUL_FIRST, Annotation, Corpus, Order, Revision, Sentence, State
from annotation.prepared import Prepared
from annotation.recalling import reviewed_twin
from annotation.team.looks import note_looks, note_shown
from annotation.team.models import Comment

_SERIALIZER = SentenceSerializer()  # making a serializer's fields takes longer than using them


def sentence_reply(request: Request, pk: int, saved: Revision | None = None) -> Json:
    """Describe a sentence, or give a 404 if it is closed to the user. ``saved`` is a revision that is at hand."""
    user = user_of(request)
    found = _described(user, pk, **filters_of(request)) if pk < 2**62 else None
    if not found:
        raise Http404
    (sentence,) = found
    _add_revisions(sentence, user, saved)
    sentence.annotators = int(bool(sentence.standing)) if sentence.blinded else sentence.all_annotators
    sentence.threads = sentence.own_threads if sentence.blinded else sentence.all_threads
    sentence.awaited, sentence.twin = [], None
    if sentence.blind and not sentence.blinded:
        sentence.awaited = sorted(sentence.assignments.filter(finished=False).values_list("user__username", flat=True))
    if sentence.may_have_twin and not sentence.blinded and sentence.shown_state not in CORRECTED:
        sentence.twin = reviewed_twin(user, sentence.text, sentence.corpus_id)
        if sentence.twin and sentence.twin["reviewer"] != user.username:
            note_looks(user, [sentence.pk])
    return dict(_SERIALIZER.to_representation(sentence))


def _add_revisions(sentence: Any, user: User, saved: Revision | None) -> None:
    """The one to edit, which is the user's latest if they have any, and the one that counts."""
    ids = (sentence.own_head or sentence.shown_revision, sentence.shown_revision)
    revisions = {saved.pk: saved} if saved else {}
    if set(ids) - {None, *revisions}:
        revisions |= {revision.pk: revision for revision in _revisions(None, *(each or 0 for each in ids))}
    for revision in revisions.values():
        revision.annotation.sentence = sentence
    sentence.revision, sentence.counting = map(revisions.get, ids)
    if sentence.counting:
        sentence.counting.own = sentence.counting.annotation.annotator_id == user.pk
    if sentence.revision and not sentence.own_head and sentence.revision.state != State.SUGGESTED:
        note_shown(user, [sentence.revision.pk])


@Prepared
def _revisions(_: None, first: int, second: int) -> QuerySet[Revision]:
    return Revision.objects.filter(pk__in=[first, second]).select_related("author", "version", "annotation__annotator")


@Prepared
def _described(user: User, pk: int, **filters: Hashable) -> QuerySet[Any]:
    before, after = _neighbours(filtered(user, filters, OuterRef("corpus")), filters["order"])
    annotations = Annotation.objects.filter(sentence=OuterRef("pk"))
    threads = Comment.objects.filter(sentence=OuterRef("pk"), thread=None, resolved=False)
    one = Sentence.objects.filter(pk=pk, corpus__in=Corpus.objects.open_to(user)).select_related("corpus").order_by()
    return described_for(user, one).annotate(
        role=role_in(user, "corpus"),
        previous=Subquery(before.values("pk")[:1]),
        next=Subquery(after.values("pk")[:1]),
        own_head=Subquery(annotations.filter(annotator=user).values("head")),
        all_annotators=count_of(annotations.exclude(annotator=None)),
        all_threads=count_of(threads),
        own_threads=count_of(threads.filter(author=user)),
        may_have_twin=Exists(Sentence.objects.filter(text_key=OuterRef("text_key"), state=State.REVIEWED)),
    )


def _neighbours(listed: QuerySet[Sentence], order: Hashable) -> tuple[QuerySet[Sentence], QuerySet[Sentence]]:
    """Those before the outer query's sentence and those after it, the nearest first."""
    position, usefulness = OuterRef("position"), OuterRef("usefulness")
    earlier, later = Q(position__lt=position), Q(position__gt=position)
    if order != Order.USEFULNESS:
        return listed.filter(earlier).order_by("-position"), listed.filter(later).order_by("position")
    more = listed.filter(Q(usefulness__gt=usefulness) | earlier, usefulness__gte=usefulness)
    less = listed.filter(Q(usefulness__lt=usefulness) | later, usefulness__lte=usefulness)
    return more.order_by(*MOST_USEFUL_FIRST).reverse(), less.order_by(*MOST_USEFUL_FIRST)
