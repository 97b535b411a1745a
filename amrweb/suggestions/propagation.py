"""Carrying a correction to other sentences that seem to have the same mistake, and taking that back.

Each is changed as a rename changes it: by a new revision of the same annotation, in the same state.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import islice
from operator import and_, or_

from django.db import transaction
from django.db.models import F, Q, QuerySet

from amrcore.edit.changes import Change, Kind, Place, apply_change, describe_changes, find_places
from amrcore.errors import InputError
from amrcore.graph_kind import GraphKind
from amrcore.pattern import Label, plain_label
from amrcore.record import Record
from amrweb.accounts.models import User
from amrweb.suggestions.models import Carried, Propagation
from amrweb.suggestions.wording import change_to_json, language_of
from annotation import saving
from annotation.access import blind_sentences, visible_revisions
from annotation.lineage import content, follow
from annotation.models import CORRECTED, Annotation, Corpus, Revision, Role, State
from annotation.search.finding import has_label, searchable
from annotation.search.models import TermKind

_MOST_READ = 400
_BATCH = 50
_EDITED = "It has been changed since, and that was kept"
_FORBIDDEN = "It has been changed since, or is not yours to change"


@dataclass(frozen=True)
class Offer:
    """A revision that a change fits, with the words where it does."""

    revision: Revision
    record: Record
    tokens: frozenset[int]
    likeness: float


@dataclass(frozen=True)
class Left:
    """A revision that had to stay as it is."""

    revision: Revision
    problem: str


def changes_of(user: User, revision: Revision) -> dict[str, Change]:
    """What a revision changed since its last base that is no draft, and since the work began. Keys are lasting."""
    sentence, record = revision.annotation.sentence, revision.record()
    if revision.annotation.annotator_id is None or record.kind != GraphKind.AMR:
        return {}
    found: dict[object, tuple[str, Change]] = {}
    for start in _starts(user, revision):
        before = start.record()
        if before.require_sentence().text == record.require_sentence().text and before.kind == record.kind:
            for index, change in enumerate(describe_changes(before, record, language_of(sentence.corpus))):
                found.setdefault((change.lemmas, change.before, change.after), (f"{start.pk}.{index}", change))
    return dict(found.values())


def _starts(user: User, revision: Revision) -> list[Revision]:
    history = visible_revisions(user).filter(annotation__sentence=revision.annotation.sentence_id, pk__lt=revision.pk)
    known = {
        pk: (base, state, own) for pk, base, state, own in history.values_list("pk", "base", "state", "annotation")
    }
    chain, pk = [], revision.base_id
    while pk in known:
        chain.append(pk)
        pk = known[pk][0] if known[pk][2] == revision.annotation_id else None
    settled = [each for each in chain if known[each][1] != State.DRAFT]
    return list(history.filter(pk__in=[*settled[:1], *chain[-1:]]).order_by("-pk"))


def changeable(user: User, corpus: Corpus, annotations: QuerySet[Annotation], *, blind: bool) -> QuerySet[Annotation]:
    """Those that a user may carry a correction to: their own, suggestions, and for a reviewer what counts.

    A ``blind`` correction goes only to its author's own work, and so does any other on a blind sentence.
    """
    is_reviewer = Corpus.objects.open_to(user, Role.REVIEWER).filter(pk=corpus.pk).exists()
    allowed = Q(annotator=user, standing__state__in=[State.DRAFT, *(CORRECTED if is_reviewer else [State.DONE])])
    if not blind:
        states = [State.SUGGESTED, *(CORRECTED if is_reviewer else [])]
        allowed |= Q(sentence__blind=False, standing=F("sentence__current"), standing__state__in=states)
    return annotations.filter(allowed, head=F("standing"))


def offers(user: User, source: Revision, change: Change, most: int) -> tuple[list[Offer], bool]:
    """The first graphs that a change fits, the most alike first, and whether those are all."""
    sentence = source.annotation.sentence
    near = searchable(user, [sentence.corpus_id], narrowed=True).filter(_needs(change)).exclude(sentence=sentence)
    annotations = changeable(user, sentence.corpus, near, blind=sentence.blind).order_by("sentence__position")
    ids = list(annotations.values_list("standing", flat=True)[: _MOST_READ + 1]) if change.tokens else []
    found = list(islice(_fitting(change, ids[:_MOST_READ]), most + 1))
    return sorted(found[:most], key=lambda offer: -offer.likeness), len(ids) <= _MOST_READ and len(found) <= most


def _fitting(change: Change, ids: Sequence[int]) -> Iterator[Offer]:
    revisions = Revision.objects.select_related("annotation__sentence", "annotation__annotator")
    for first in range(0, len(ids), _BATCH):
        for revision in revisions.filter(pk__in=ids[first : first + _BATCH]).order_by("annotation__sentence__position"):
            record = revision.record()
            if places := [place for place in find_places(change, record) if _can_apply(change, record, place)]:
                tokens = frozenset(token for place in places for token in place.tokens.values())
                yield Offer(revision, record, tokens, places[0].likeness)


def _can_apply(change: Change, record: Record, place: Place) -> bool:
    try:
        apply_change(change, record, place)
    except InputError:
        return False
    return True


def _needs(change: Change) -> Q:
    """What the search index must hold for a graph that the change fits."""

    def has(label: str, kind: TermKind = TermKind.CONCEPT) -> Q:
        return has_label(Label(((plain_label(label),),)), kind)

    concepts = [has(part.before) for part in change.parts.values() if part.before and not part.constant]
    if change.kind == Kind.ROLE:
        return has(change.old_edges[0].role, TermKind.ROLE) & reduce(or_, concepts)
    if change.kind == Kind.ENTITY_TYPE:
        graph, (entity, *_) = change.source.graph, change.parts
        names = (edge.target for edge in graph.outgoing(entity) if edge.role == ":name")
        parts = (graph[edge.target] for name in names for edge in graph.outgoing(name))
        return reduce(and_, (has(part.label, TermKind.CONSTANT) for part in parts if part.constant), has("name"))
    return reduce(and_, concepts, Q())


def carried(record: Record, changes: Sequence[Change]) -> Record:
    """A record with each change made wherever it fits, or an `InputError` if one fits nowhere."""
    for change in changes:
        made = 0
        # Places are found again after each, since the ids of constants move.
        for _ in find_places(change, record):
            if place := next((each for each in find_places(change, record) if _can_apply(change, record, each)), None):
                record, made = apply_change(change, record, place), made + 1
        if not made:
            raise InputError(f"The change to “{change.phrase}” does not fit it")
    return record


@transaction.atomic
def propagate(
    user: User, source: Revision, wanted: Mapping[Revision, Sequence[Change]]
) -> tuple[Propagation | None, list[Left]]:
    """Make each revision's changes as one new revision. There is no propagation if none could be made."""
    sentence, left, made = source.annotation.sentence, [], []
    saving.lock_all([revision.annotation.sentence for revision in wanted])
    annotations = Annotation.objects.filter(sentence__corpus=sentence.corpus_id, standing__in=wanted)
    allowed = set(changeable(user, sentence.corpus, annotations, blind=sentence.blind).values_list("head", flat=True))
    described: dict[int, object] = {}
    for revision, changes in wanted.items():
        try:
            if revision.pk not in allowed:
                raise InputError(_FORBIDDEN)
            made.append(follow(revision, carried(revision.record(), changes), user))
            described.update((id(change), change_to_json(change)) for change in changes)
        except InputError as error:
            left.append(Left(revision, error.message))
    if not made:
        return None, left
    propagation = Propagation.objects.create(
        corpus=sentence.corpus, source=sentence, author=user, changes=list(described.values())
    )
    Carried.objects.bulk_create(Carried(propagation=propagation, revision=revision) for revision in made)
    return propagation, left


def visible_propagations(user: User) -> QuerySet[Propagation]:
    """A user's own, and all in the corpora that they review, but for those of work that is hidden from them."""
    reviewed = Q(corpus__in=Corpus.objects.open_to(user, Role.REVIEWER))
    hidden = blind_sentences(user).values("pk")
    touching = Carried.objects.filter(revision__annotation__sentence__in=hidden).values("propagation")
    others = reviewed & ~Q(source__in=hidden) & ~Q(pk__in=touching)
    return Propagation.objects.filter(Q(author=user) | others, corpus__in=Corpus.objects.open_to(user))


@transaction.atomic
def undo(user: User, propagation: Propagation) -> list[Left]:
    """Bring back what it replaced, wherever nobody has worked since."""
    rows = propagation.carried.filter(undone=False).select_related("revision__annotation__sentence")
    saving.lock_all([each.revision.annotation.sentence for each in rows])
    left = []
    for each in rows.all():
        after, annotation = each.revision, each.revision.annotation
        own = Annotation.objects.filter(pk=annotation.pk)
        head = annotation.head
        assert head is not None
        assert after.base is not None
        if content(head) == content(after) and changeable(user, propagation.corpus, own, blind=False).exists():
            follow(head, after.base.record(), user)
        elif content(head) != content(after.base):
            left.append(Left(after, _EDITED))
            continue
        each.undone = True
        each.save(update_fields=["undone"])
    return left
