"""Which sentence a person should open next."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

from django.db import connection, transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from amrweb.accounts.models import User
from annotation.access import waiting_for
from annotation.documents.groups import lock_corpus
from annotation.models import MOST_USEFUL_FIRST, Annotation, Assignment, Corpus, Order, Sentence, State
from annotation.team.models import Hold
from annotation.team.turns import UNTOUCHED, order_if_needed

REASONS = ["assigned", "draft", "free", "review"]
_NEW_WORK = ("assigned", "free")
_FOR_ONE_PERSON = ("free", "review")
_CANDIDATES = 40  # people who ask at once all find the same ones, and must not each have to search again
_HELD_FOR = timedelta(minutes=30)


@dataclass(frozen=True)
class Turn:
    """``remaining`` counts all that wait for this reason, this sentence included.

    With a reason but no sentence, the one that the user is leaving is the last that waits.
    """

    sentence: Sentence | None = None
    reason: str | None = None
    remaining: int = 0


def take_turn(corpus: Corpus, user: User, *, after: Sentence | None = None, review: bool = False) -> Turn:
    """Give the next sentence, never ``after`` itself, and hold it for this user. The search takes no lock."""
    sentences = corpus.sentences.exclude(pk=after.pk) if after else corpus.sentences.all()
    order_if_needed(corpus)
    best = {Order.USEFULNESS: _most_useful, Order.VARIETY: _most_varied}.get(Order(corpus.queue_order), _first)
    conditions = _waiting(user, review=review)
    for reason, condition in conditions.items():
        waiting, choose = sentences.filter(condition), best if reason in _NEW_WORK else _first
        while candidates := choose(waiting, after):
            if sentence := _hold_one(corpus, candidates, user, alone=reason in _FOR_ONE_PERSON):
                return Turn(sentence, reason, waiting.count())
    for reason, condition in conditions.items():
        if after and corpus.sentences.filter(condition, pk=after.pk).exists():
            return Turn(None, reason, 1)
    Hold.objects.filter(user=user, sentence__corpus=corpus).delete()
    return Turn()


@transaction.atomic
def _hold_one(corpus: Corpus, candidates: list[int], user: User, *, alone: bool) -> Sentence | None:
    """Hold the first that has not just been deleted or, if it is for one person ``alone``, given to another."""
    if connection.features.has_select_for_update:  # SQLite has locked everything already
        lock_corpus(corpus.pk)
    now = timezone.now()
    held = Hold.objects.filter(until__gt=now).exclude(user=user).values_list("sentence", flat=True)
    taken = set(held.filter(sentence__in=candidates)) if alone else set()
    for pk in (pk for pk in candidates if pk not in taken):
        if sentence := Sentence.objects.filter(pk=pk).first():
            hold = Hold(user=user, sentence=sentence, until=now + _HELD_FOR)
            fields = ["sentence", "until"]
            Hold.objects.bulk_create([hold], update_conflicts=True, unique_fields=["user"], update_fields=fields)
            return sentence
    return None


def _waiting(user: User, *, review: bool) -> Mapping[str, Q]:
    """The kinds of sentence that wait for a user, the most pressing first."""
    unfinished = Assignment.objects.filter(finished=False)
    held = Hold.objects.filter(until__gt=timezone.now()).exclude(user=user)
    nobodys = ~Q(Exists(unfinished.filter(sentence=OuterRef("pk")))) & ~Q(pk__in=held.values("sentence"))
    if review:
        return {"review": nobodys & Q(state=State.DONE)}
    drafts = Annotation.objects.filter(annotator=user, standing__state=State.DRAFT)
    return {
        "assigned": Q(pk__in=waiting_for(user).values("sentence")),
        "draft": Q(pk__in=drafts.values("sentence")) & ~Q(state=State.REVIEWED),
        "free": nobodys & UNTOUCHED,
    }


def _first(waiting: QuerySet[Sentence], after: Sentence | None) -> list[int]:
    """Onward through the corpus, and then round to its start."""
    in_order = waiting.order_by("position")
    return (_ids(in_order.filter(position__gt=after.position)) if after else []) or _ids(in_order)


def _most_useful(waiting: QuerySet[Sentence], after: Sentence | None) -> list[int]:
    """From the top, which a refresh may have changed. But whoever passes a sentence over goes on down from it."""
    in_order = waiting.order_by(*MOST_USEFUL_FIRST)
    passed_over = after is not None and after.state in (State.UNPARSED, State.SUGGESTED)
    return (_ids(in_order.filter(after.less_useful())) if after and passed_over else []) or _ids(in_order)


def _most_varied(waiting: QuerySet[Sentence], after: Sentence | None) -> list[int]:
    """As `_most_useful`. Sentences that have no turn yet come last, in the corpus's order."""
    in_order = waiting.order_by(F("turn").asc(nulls_last=True), "position")
    if after is None or after.state not in (State.UNPARSED, State.SUGGESTED):
        return _ids(in_order)
    later = Q(turn=after.turn, position__gt=after.position)
    if after.turn is not None:
        later |= Q(turn__gt=after.turn) | Q(turn=None)
    return _ids(in_order.filter(later)) or _ids(in_order)


def _ids(in_order: QuerySet[Sentence]) -> list[int]:
    return list(in_order.values_list("pk", flat=True)[:_CANDIDATES])
