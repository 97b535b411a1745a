"""Mending a sentence's text, splitting it and joining it to the next. Everyone's work on it is carried over.

Earlier revisions keep the text that they were made for, and each annotation gets a new one on the new text.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_lowercase
from uuid import uuid4

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F, Max
from django.shortcuts import get_object_or_404
from django.utils import timezone

from amrcore import edit
from amrcore import sentence as core
from amrcore.document import Tier, empty_record, is_empty, is_tier_key, join_tiers, read_tiers, tier_metadata
from amrcore.errors import InputError
from amrcore.graph_kind import GraphKind
from amrcore.language import tokenize
from amrcore.record import Record
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.graphs import values
from annotation import saving
from annotation.blinding import update_blinds
from annotation.documents.groups import lock_corpus
from annotation.models import Annotation, Assignment, Corpus, Origin, Revision, Role, Sentence, State
from annotation.team.models import Look, Withdrawal
from annotation.texts import text_key

LONGEST = 5000
"""Comparing two texts takes time in the square of their length."""

# These describe a stretch of speech or text, and so hold for both halves of a split.
_SHARED_KEYS = ("doc", "paragraph", "speaker")


@transaction.atomic
def reword(sentence: Sentence, user: User, known: str, text: str) -> list[Sentence]:
    """Give a sentence another text. Graphs and states stay. ``known`` is the text that the user started from."""
    (sentence,) = _begin([sentence], user, known)
    if text == sentence.text:
        return [sentence]
    if len(sentence.text) > LONGEST:
        raise InputError(f"The sentence has more than {LONGEST:,} characters: split it first")
    annotations = _annotations(sentence)
    wording = edit.reword_sentence(sentence.tokenized(), text, lambda part: tokenize(part, sentence.corpus.language))
    _note(sentence, user, "text")
    _rewrite(sentence, wording.sentence, _moved_tiers(sentence, wording))
    for annotation in annotations:
        for old in dict.fromkeys(filter(None, (annotation.standing, annotation.head))):
            _carry(sentence, annotation.annotator, [old], old.record(), user, old.state)
    sentence.save()
    return [sentence]


@transaction.atomic
def split(sentence: Sentence, user: User, known: str, offset: int) -> list[Sentence]:
    """Cut a sentence in two. The first part keeps its id, history and comments."""
    (first,) = _begin([sentence], user, known)
    annotations = _annotations(first)
    early, late = edit.split_sentence(first.tokenized(), offset)
    _shift(first.corpus, first.position, 1)
    second = Sentence(
        corpus=first.corpus,
        document_id=first.document_id,
        job_id=first.job_id,
        position=first.position + 1,
        fingerprint=f"split:{uuid4().hex}",
        identifier=_next_identifier(first),
        text=first.text,
        blind=first.blind,
    )
    shared = [pair for pair in first.metadata if pair[0] in _SHARED_KEYS]
    second.metadata = [["id", second.identifier], *shared] if second.identifier else shared
    _note(first, user, "split", part=second.fingerprint)
    _note(second, user, "split")
    _rewrite(second, late.sentence, [tier for tier in _moved_tiers(first, late) if tier.cells is not None])
    _rewrite(first, early.sentence, _moved_tiers(first, early))
    _share_team(first, second)
    _unseal(first)
    for annotation in annotations:
        assert annotation.head is not None
        head, annotator = annotation.head, annotation.annotator
        one, other = edit.split_record(head.record(), offset)
        _carry(first, annotator, [head], one or empty_record(early.sentence), user)
        if other and not is_empty(other):
            _carry(second, annotator, [head], other, user)
    return [first, second]


@transaction.atomic
def join(sentence: Sentence, user: User, known: str, following: int, gap: str) -> list[Sentence]:
    """Join a sentence and the next, whose id must be ``following``. The first takes over the other's history."""
    lock_corpus(sentence.corpus_id)
    after = next_sentence(get_object_or_404(Sentence, pk=sentence.pk))
    if after is None or after.pk != following:
        raise Conflict("That is no longer the next sentence of this document: reload the page")
    first, second = _begin([sentence, after], user, known)
    texts = first.tokenized(), second.tokenized()
    heads = [{each.annotator: each.head for each in _annotations(part)} for part in (first, second)]
    counts = [len(text.tokens) for text in texts]
    tiers = [read_tiers(dict(part.metadata), count) for part, count in zip((first, second), counts, strict=True)]
    first.mends = [*first.mends, *second.mends]
    _note(first, user, "join", joined=second.fingerprint)
    first.metadata = [
        *first.metadata,
        *(pair for pair in second.metadata if pair[0] not in {"id", *dict(first.metadata)}),
    ]
    joined = edit.join_sentences(*texts, gap)[0].sentence
    _rewrite(first, joined, join_tiers(tiers[0], counts[0], tiers[1], counts[1]))
    works = {each: _joined(each, heads, texts, gap) or empty_record(joined) for each in heads[0] | heads[1]}
    _take_over(first, second)
    _shift(first.corpus, second.position, -1)
    _unseal(first)
    for annotator, record in works.items():
        _carry(first, annotator, [head for own in heads if (head := own.get(annotator))], record, user)
    return [first]


def next_sentence(sentence: Sentence) -> Sentence | None:
    """The next of its document, or if it has none, the next that has none."""
    alike = Sentence.objects.filter(corpus=sentence.corpus_id, document=sentence.document_id)
    return alike.filter(position__gt=sentence.position).first()


def _begin(asked: Sequence[Sentence], user: User, known: str) -> list[Sentence]:
    """Lock the sentences, check that the user may mend them, and tie their revisions to the text that they have."""
    lock_corpus(asked[0].corpus_id)
    saving.lock_all(asked)
    sentences = [get_object_or_404(Sentence.objects.select_related("corpus"), pk=each.pk) for each in asked]
    if sentences[0].text != known:
        raise Conflict(f"This sentence has been changed meanwhile, and now reads “{sentences[0].text}”")
    people = {
        *Annotation.objects.filter(sentence__in=sentences).values_list("annotator", flat=True),
        *Assignment.objects.filter(sentence__in=sentences).values_list("user", flat=True),
    }
    if people - {None, user.pk} and sentences[0].corpus.role_of(user) == Role.ANNOTATOR:
        raise PermissionDenied("Others are working on this too, so it takes a reviewer to change it: leave a comment")
    for sentence in sentences:
        if sentence.current and sentence.current.record().kind is not GraphKind.AMR:
            raise InputError("A word graph has a node for each word, so its text cannot be changed here")
        Revision.objects.filter(annotation__sentence=sentence, text="").update(text=sentence.text)
    return sentences


def _annotations(sentence: Sentence) -> list[Annotation]:
    return list(sentence.annotations.select_related("annotator", "head", "standing").order_by("rank"))


def _note(sentence: Sentence, user: User, kind: str, **more: str) -> None:
    mend = {"kind": kind, "before": sentence.text, "author": user.username, "created_at": timezone.now().isoformat()}
    sentence.mends = [*sentence.mends, mend | more]


def _rewrite(sentence: Sentence, tokenized: core.Sentence, tiers: Sequence[Tier]) -> None:
    sentence.text, sentence.tokens = tokenized.text, values.tokens_to_json(tokenized)
    sentence.text_key, sentence.error = text_key(tokenized.text), ""
    metadata = dict(sentence.metadata) | (fresh := tier_metadata(tiers))
    sentence.metadata = [[key, value] for key, value in metadata.items() if key in fresh or not is_tier_key(key)]
    sentence.save()


def _moved_tiers(sentence: Sentence, wording: edit.Wording) -> list[Tier]:
    """Each cell goes under the first of the tokens that its own became."""
    tiers = []
    for tier in read_tiers(dict(sentence.metadata), len(wording.places)):
        cells: defaultdict[int, str] = defaultdict(str)
        for cell, places in zip(tier.cells or (), wording.places, strict=False):
            cells[places[0] if places else -1] += f" {cell}"
        moved = (cells[index] for index in range(len(wording.sentence.tokens)))
        tiers.append(tier if tier.cells is None else Tier.of_cells(tier.name, moved))
    return tiers


def _carry(
    sentence: Sentence, annotator: User | None, sources: Sequence[Revision], record: Record, user: User, state: str = ""
) -> None:
    """Add the revision that a mend made of others. With no ``state``, a program has cut the graph: it is a draft."""
    source = sources[0]
    is_parse = all(
        each.origin == Origin.MODEL or (each.origin == Origin.MEND and not each.author_id) for each in sources
    )
    is_skipped = all(each.state == State.SKIPPED for each in sources)
    revision = Revision(
        origin=Origin.MEND,
        author=None if is_parse else user,  # with no author it is still the model's, and another parse may replace it
        version_id=source.version_id,
        state=state or (State.SUGGESTED if annotator is None else State.SKIPPED if is_skipped else State.DRAFT),
        base=source if Revision.objects.filter(pk=source.pk, annotation__sentence=sentence).exists() else None,
    )
    saving.append(sentence, annotator, record, revision, reopen=not state)
    if not state:
        sentence.annotations.filter(annotator=annotator).update(rank=revision.pk)
        sentence.current_id, sentence.state = saving.furthest(sentence)
        sentence.save(update_fields=["current", "state"])


def _joined(
    annotator: User | None,
    heads: Sequence[dict[User | None, Revision | None]],
    texts: Sequence[core.Sentence],
    gap: str,
) -> Record | None:
    """Where someone has worked on only one of the two, the other's suggestion fills in, never a colleague's work."""
    parts: list[Record | core.Sentence] = []
    for own, text in zip(heads, texts, strict=True):
        head = own.get(annotator) or own.get(None)
        record = head.record() if head else None
        parts.append(text if record is None or is_empty(record) else replace(record, metadata={}))
    return edit.join_records(parts[0], parts[1], gap) if any(isinstance(each, Record) for each in parts) else None


def _unseal(sentence: Sentence) -> None:
    """What was handed in was about another sentence."""
    sentence.annotations.update(submitted=None, sealed=False)


def _share_team(source: Sentence, target: Sentence) -> None:
    for assignment in source.assignments.all():
        own, _ = target.assignments.get_or_create(user=assignment.user, defaults={"finished": assignment.finished})
        if own.finished and not assignment.finished:
            target.assignments.filter(pk=own.pk).update(finished=False)
    for model in (Look, Withdrawal):
        for person in model.objects.filter(sentence=source).values_list("user", flat=True):
            model.objects.get_or_create(sentence=target, user_id=person)
    update_blinds(Sentence.objects.filter(pk=target.pk))


def _take_over(first: Sentence, second: Sentence) -> None:
    """Move the second sentence's revisions, comments and assignments to the first, and delete it."""
    for annotation in second.annotations.all():
        pointers = {"head_id": annotation.head_id, "standing_id": annotation.standing_id}
        own, _ = first.annotations.get_or_create(annotator=annotation.annotator, defaults=pointers)
        annotation.revisions.update(annotation=own)
    second.comments.update(sentence=first)
    _share_team(second, first)
    Sentence.objects.filter(pk=second.pk).delete()


def _shift(corpus: Corpus, after: int, by: int) -> None:
    """Renumber the later sentences, in two steps because a position is unique at every moment."""
    later = corpus.sentences.filter(position__gt=after)
    list(later.select_for_update().order_by("pk").values_list("pk"))
    aside = (later.aggregate(last=Max("position"))["last"] or 0) + 1
    later.update(position=F("position") + aside)
    later.update(position=F("position") - aside + by)


def _next_identifier(sentence: Sentence) -> str:
    """``name.12b`` for the second half of ``name.12``."""
    if not sentence.identifier:
        return ""
    was_split = sentence.fingerprint.startswith("split:") and sentence.identifier[-1] in ascii_lowercase
    stem = sentence.identifier[:-1] if was_split else sentence.identifier
    taken = set(sentence.corpus.sentences.filter(identifier__startswith=stem).values_list("identifier", flat=True))
    names = (stem + "z" * more + letter for more in range(len(taken) + 1) for letter in ascii_lowercase[1:])
    return next(name for name in names if name not in taken)
