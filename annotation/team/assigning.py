"""Sharing sentences out among annotators, and taking them back."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import Q, QuerySet

from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from annotation.blinding import update_blinds
from annotation.links.models import Linking
from annotation.links.saving import assign_links
from annotation.models import CORRECTED, Annotation, Assignment, Corpus, Role, Sentence, State, roles_from
from annotation.team.models import Withdrawal


@dataclass
class Plan:
    """``new`` has a sentence's id and a user's. ``credited`` likewise, for done work that counts toward the overlap.

    ``short`` counts the sentences for which too few of the chosen annotators are left.
    ``links`` has a document's id and a user's, and ``documents`` counts those that are given out whole.
    """

    new: list[tuple[int, int]] = field(default_factory=list)
    credited: list[tuple[int, int]] = field(default_factory=list)
    sentences: int = 0
    short: int = 0
    links: list[tuple[int, int]] = field(default_factory=list)
    documents: int = 0


def may_annotate(corpus: Corpus) -> QuerySet[User]:
    members = corpus.memberships.filter(role__in=roles_from(Role.ANNOTATOR)).values("user")
    return User.objects.filter(Q(pk__in=members) | Q(is_superuser=True), is_active=True)


def plan_assignments(
    sentences: QuerySet[Sentence], annotators: Sequence[int], overlap: int, count: int | None = None
) -> Plan:
    """Bring each sentence that is not reviewed up to ``overlap`` people, and stop after ``count`` sentences.

    Whoever has a draft keeps the sentence. Otherwise it goes to the one with the fewest, and among those to the one
    who has met its other annotators least, so that every pair gets some sentences in common.
    """
    sentences = sentences.exclude(state=State.REVIEWED)
    states: defaultdict[int, dict[int, str]] = defaultdict(dict)
    worked = Annotation.objects.filter(sentence__in=sentences).exclude(annotator=None)
    for sentence, user, state in worked.values_list("sentence", "annotator", "standing__state"):
        states[sentence][user] = state
    assigned = defaultdict(set)
    for sentence, user in Assignment.objects.filter(sentence__in=sentences).values_list("sentence", "user"):
        assigned[sentence].add(user)

    plan = Plan()
    loads: Counter[int] = Counter()
    met: Counter[frozenset[int]] = Counter()
    for sentence in sentences.order_by("position").values_list("pk", flat=True):
        if plan.sentences == count:
            break
        done = {user for user, state in states[sentence].items() if state in CORRECTED}
        skipped = {user for user, state in states[sentence].items() if state == State.SKIPPED}
        team = (assigned[sentence] | done) - skipped
        free = [user for user in annotators if user not in team | skipped]
        planned = len(plan.new)
        while free and len(team) < overlap:
            _, _, _, chosen = min(
                (user not in states[sentence], loads[user], sum(met[frozenset((user, mate))] for mate in team), user)
                for user in free
            )
            met.update(frozenset((chosen, mate)) for mate in team)
            loads[chosen] += 1
            free.remove(chosen)
            team.add(chosen)
            plan.new.append((sentence, chosen))
        plan.short += len(team) < overlap
        if len(plan.new) > planned:
            plan.sentences += 1
            plan.credited.extend((sentence, user) for user in done - assigned[sentence])
    return plan


def plan_by_document(
    sentences: QuerySet[Sentence], annotators: Sequence[int], overlap: int, count: int | None = None, *, links: bool
) -> Plan:
    """Give each document whole to ``overlap`` people, with its ``links`` if asked, and stop after ``count`` documents.

    Those who have most of it already come first, and then those who have been given the fewest sentences.
    """
    shares: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for rows in (
        Assignment.objects.filter(sentence__in=sentences).values_list("sentence__document", "user"),
        Annotation.objects.filter(sentence__in=sentences, annotator__isnull=False).values_list(
            "sentence__document", "annotator"
        ),
    ):
        for document, user in rows:
            shares[document][user] += 1
    linkings = Linking.objects.filter(document__in=sentences.values("document"))
    linkers = set(linkings.filter(assigned=True).values_list("document", "annotator"))
    reviewed = set(linkings.filter(standing__state=State.REVIEWED).values_list("document", flat=True))

    plan = Plan()
    loads: Counter[int] = Counter()
    for document in dict.fromkeys(
        sentences.exclude(document=None).order_by("position").values_list("document", flat=True)
    ):
        if plan.documents == count:
            break
        team = [user for *_, user in sorted((-shares[document][user], loads[user], user) for user in annotators)][
            :overlap
        ]
        own = plan_assignments(sentences.filter(document=document), team, overlap)
        if links and document not in reviewed:
            room = max(overlap - sum(linked == document for linked, _ in linkers), 0)
            own.links = [(document, user) for user in team if (document, user) not in linkers][:room]
        loads.update(user for _, user in (*own.new, *own.links))
        plan.new += own.new
        plan.credited += own.credited
        plan.links += own.links
        plan.sentences += own.sentences
        plan.short += own.short
        plan.documents += bool(own.new or own.links)
    return plan


@transaction.atomic
def assign(
    corpus: Corpus,
    sentences: QuerySet[Sentence],
    annotators: Sequence[int],
    overlap: int,
    count: int | None = None,
    *,
    known: int | None = None,
    planner: Callable[[QuerySet[Sentence], Sequence[int], int, int | None], Plan] = plan_assignments,
) -> Plan:
    """Plan, and carry it out. With ``known``, only if the corpus still has that many assignments."""
    list(sentences.select_for_update(no_key=True).order_by("pk").values_list("pk"))
    if known is not None and Assignment.objects.filter(sentence__corpus=corpus).count() != known:
        raise Conflict("The assignments have changed meanwhile, perhaps by your last try, so no more were made")
    plan = planner(sentences, annotators, overlap, count)
    assign_links(plan.links)
    Assignment.objects.bulk_create(
        Assignment(sentence_id=sentence, user_id=user, finished=finished)
        for pairs, finished in ((plan.new, False), (plan.credited, True))
        for sentence, user in pairs
    )
    update_blinds(corpus.sentences.all())
    return plan


@transaction.atomic
def withdraw(assignments: QuerySet[Assignment]) -> int:
    """Take back the unfinished ones of these assignments, and count them. The drafts stay."""
    unfinished = assignments.filter(finished=False)
    sentences = Sentence.objects.filter(pk__in=unfinished.values("sentence"))
    corpora = set(sentences.select_for_update(no_key=True).order_by("pk").values_list("corpus", flat=True))
    withdrawals = [Withdrawal(sentence_id=pk, user_id=user) for pk, user in unfinished.values_list("sentence", "user")]
    Withdrawal.objects.bulk_create(withdrawals, 500, ignore_conflicts=True)
    unfinished.delete()
    update_blinds(Sentence.objects.filter(corpus__in=corpora))
    return len(withdrawals)
