"""The only code that adds sentences and revisions."""

from collections.abc import Iterable, Sequence

from django.db import connection, transaction
from django.db.models import Max, OuterRef, Subquery
from django.http import Http404

from amrcore.edit import reword
from amrcore.errors import AmrError, InputError
from amrcore.formats import write_graph
from amrcore.language import tokenize
from amrcore.penman_parser import MENDED
from amrcore.record import Record
from amrcore.usefulness import usefulness
from amrweb.accounts.models import User
from amrweb.graphs import values
from amrweb.versions.models import ModelVersion
from annotation import hooks
from annotation.blinding import follow_assignment, hand_in
from annotation.models import CARRIED, CORRECTED, Annotation, Corpus, Origin, Revision, Sentence, State
from annotation.schemes.conversion import in_scheme
from annotation.situation import Situation, situation_of


class StaleWrite(AmrError):
    """The annotator has saved since the revision that this write started from."""


def known_sentences(corpus: Corpus, arrivals: Sequence[Sentence]) -> dict[str, Sentence]:
    """The stored sentences that these would repeat, by fingerprint."""
    stored = corpus.sentences.filter(fingerprint__in=[sentence.fingerprint for sentence in arrivals])
    return {sentence.fingerprint: sentence for sentence in stored.order_by()}


@transaction.atomic
def add_sentences(corpus: Corpus, arrivals: Sequence[Sentence]) -> list[Sentence]:
    """Append those that are new. Give each arrival itself if it was, and otherwise the sentence that it repeats."""
    Corpus.objects.select_for_update(no_key=True).get(pk=corpus.pk)
    known = known_sentences(corpus, arrivals)
    new = [sentence for sentence in arrivals if sentence.fingerprint not in known]
    last = corpus.sentences.aggregate(last=Max("position"))["last"] or 0
    for position, sentence in enumerate(new, last + 1):
        sentence.position = position
    Sentence.objects.bulk_create(new)
    return [known.get(sentence.fingerprint, sentence) for sentence in arrivals]


def lock(sentence: Sentence) -> bool:
    """Hold off other writers of this sentence until the transaction ends. False if it has been deleted."""
    return bool(lock_all([sentence]))


def lock_all(sentences: Sequence[Sentence]) -> int:
    """Lock a batch before writing any of it, and in one order, so that two writers cannot wait for each other.

    Each is given the text that it has now, which may have been mended since it was read.
    """
    rows = Sentence.objects.select_for_update(no_key=True).filter(pk__in=[sentence.pk for sentence in sentences])
    texts = dict(rows.order_by("pk").values_list("pk", "text"))
    for sentence in (each for each in sentences if each.pk in texts):
        sentence.text = texts[sentence.pk]
    return len(texts)


def fitted(record: Record, sentence: Sentence) -> Record:
    """A record on a sentence's present text, if it was made for an earlier one."""
    if record.require_sentence().text == sentence.text:
        return record
    return reword(record, sentence.text, lambda text: tokenize(text, sentence.corpus.language))


@transaction.atomic(savepoint=False)
def save_edit(
    sentence: Sentence, user: User, base: int | None, record: Record, state: State, *, reopen: bool = False
) -> Revision:
    """Add a revision to the user's annotation. A first one may start from any revision that they can see.

    A refusal undoes the whole transaction that this is called in.
    """
    if connection.features.has_select_for_update:  # SQLite has locked everything already
        lock(sentence)
    if (found := situation_of(sentence, user, base)) is None:
        raise Http404
    sentence.text = found.text
    if found.own and found.own.head_id not in (None, base):
        raise StaleWrite("You have saved this sentence since you opened it here, perhaps in another tab")
    if base is not None and found.base_text is None:
        raise InputError(f"Revision {base} is not a revision of this sentence")
    if found.base_text not in (None, "", sentence.text):
        raise StaleWrite("This sentence's text has been mended since you opened it")
    revision = Revision(origin=Origin.EDITOR, author=user, state=state, base_id=base)
    return _append(sentence, user, record, revision, found, reopen=reopen)


@transaction.atomic
def save_suggestion(sentence: Sentence, record: Record, version: ModelVersion) -> None:
    """Store a model's parse, beside any person's work and never over it."""
    if lock(sentence) and record.require_sentence().text == sentence.text:
        revision = Revision(origin=Origin.MODEL, version=version, state=State.SUGGESTED, base=sentence.head_of(None))
        append(sentence, None, in_scheme(record, sentence.corpus), revision)


def append(
    sentence: Sentence, annotator: User | None, record: Record, revision: Revision, *, reopen: bool = False
) -> Revision:
    """Fill a new revision from a record, and make it the head of its annotation. The sentence must be locked.

    Drafts are saved automatically, so one withdraws corrected work only if it is meant to ``reopen`` it.
    """
    found = situation_of(sentence, annotator)
    assert found is not None
    return _append(sentence, annotator, record, revision, found, reopen=reopen)


def _append(
    sentence: Sentence, annotator: User | None, record: Record, revision: Revision, found: Situation, *, reopen: bool
) -> Revision:
    annotation = found.own or Annotation.objects.create(sentence=sentence, annotator=annotator)
    annotation.annotator = annotator
    record = fitted(record, sentence)
    _fill(revision, annotation, record)
    revision.save()

    annotation.head = revision
    stands = reopen or revision.state != State.DRAFT or found.states.get(annotation.pk) not in CORRECTED
    hands_in = stands and not annotation.sealed
    if stands:
        annotation.standing, found.states[annotation.pk] = revision, revision.state
        if revision.origin not in CARRIED:
            annotation.rank = revision.pk
    if annotator and hands_in:
        hand_in(annotator, annotation, revision, found)
    links = {name: getattr(annotation, name) for name in ("head_id", "standing_id", "submitted_id", "rank")}
    Annotation.objects.filter(pk=annotation.pk).update(**links)
    if annotator and hands_in:
        follow_assignment(annotator, revision, found)
    if stands:
        hooks.now_standing.send(Revision, records={revision: record}, first=found.own is None, checked=True)

    standing = [(each.standing_id, found.states[each.pk], each.rank) for each in (annotation, *found.others)]
    sentence.current_id, sentence.state = _furthest_of(standing)
    sentence.error = ""
    if annotator is None:
        sentence.usefulness = usefulness(record)
    sentence.save(update_fields=["current", "state", "error", *([] if annotator else ["usefulness"])])
    return revision


def append_first(
    arrivals: Sequence[tuple[Sentence, Record, Revision]], annotator: User | None, *, checked: bool
) -> None:
    """As `append`, at once for sentences that this transaction has added. Their revisions are all in one state.

    Unless they are to be ``checked``, search finds them by their warnings only once their corpus is indexed again.
    """
    if not arrivals:
        return
    annotations = Annotation.objects.bulk_create(
        Annotation(sentence=each, annotator=annotator) for each, _, _ in arrivals
    )
    for annotation, (_, record, revision) in zip(annotations, arrivals, strict=True):
        _fill(revision, annotation, record)
    Revision.objects.bulk_create(revision for _, _, revision in arrivals)

    state = arrivals[0][2].state
    first = Subquery(Revision.objects.filter(annotation=OuterRef("pk")).values("pk"))
    links = ["head", "standing", "rank", *(["submitted"] if annotator and state == State.DONE else [])]
    Annotation.objects.filter(pk__in=[each.pk for each in annotations]).update(**dict.fromkeys(links, first))
    head = Subquery(Annotation.objects.filter(sentence=OuterRef("pk")).values("head"))
    Sentence.objects.filter(pk__in=[each.sentence_id for each in annotations]).update(current=head, state=state)
    for sentence, record, _ in arrivals:
        if annotator is None and record.confidence:
            Sentence.objects.filter(pk=sentence.pk).update(usefulness=usefulness(record))
    records = {revision: record for _, record, revision in arrivals}
    hooks.now_standing.send(Revision, records=records, first=True, checked=checked)


def _fill(revision: Revision, annotation: Annotation, record: Record) -> None:
    revision.annotation = annotation
    revision.penman = write_graph(record.graph)
    revision.tokens = values.tokens_to_json(record.require_sentence())
    revision.alignments = values.alignments_to_json(record.alignments)
    revision.confidence = values.confidence_to_json(record.confidence)
    revision.mended = "" if annotation.annotator_id else record.metadata.get(MENDED, "")


def furthest(sentence: Sentence) -> tuple[int | None, str]:
    """The id and the state of the revision that counts."""
    return _furthest_of(sentence.annotations.values_list("standing", "standing__state", "rank"))


def _furthest_of(standing: Iterable[tuple[int | None, str, int]]) -> tuple[int | None, str]:
    found = max(standing, key=lambda each: (State.values.index(each[1]), each[2]), default=(None, State.UNPARSED, 0))
    return found[0], found[1]
