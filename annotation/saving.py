"""The only code that adds sentences and revisions."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Max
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
from annotation.access import visible_revisions
from annotation.blinding import hand_in
from annotation.models import CARRIED, CORRECTED, Annotation, Corpus, Origin, Revision, Sentence, State
from annotation.schemes.conversion import in_scheme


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


@transaction.atomic
def save_edit(
    sentence: Sentence, user: User, base: int | None, record: Record, state: State, *, reopen: bool = False
) -> Revision:
    """Add a revision to the user's annotation. A first one may start from any revision that they can see."""
    if not lock(sentence):
        raise Http404
    head = sentence.head_of(user)
    if head and head.pk != base:
        raise StaleWrite("You have saved this sentence since you opened it here, perhaps in another tab")
    if base is not None:
        bases = visible_revisions(user).filter(pk=base, annotation__sentence=sentence)
        if (earlier_text := bases.values_list("text", flat=True).first()) is None:
            raise InputError(f"Revision {base} is not a revision of this sentence")
        if earlier_text not in ("", sentence.text):
            raise StaleWrite("This sentence's text has been mended since you opened it")
    revision = Revision(origin=Origin.EDITOR, author=user, state=state, base_id=base)
    return append(sentence, user, record, revision, reopen=reopen)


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
    annotation, _ = Annotation.objects.get_or_create(sentence=sentence, annotator=annotator)
    record = fitted(record, sentence)
    revision.annotation = annotation
    revision.penman = write_graph(record.graph)
    revision.tokens = values.tokens_to_json(record.require_sentence())
    revision.alignments = values.alignments_to_json(record.alignments)
    revision.confidence = values.confidence_to_json(record.confidence)
    revision.mended = "" if annotator else record.metadata.get(MENDED, "")
    revision.save()

    corrected = annotation.standing is not None and annotation.standing.state in CORRECTED
    annotation.head = revision
    if reopen or revision.state != State.DRAFT or not corrected:
        annotation.standing = revision
        if revision.origin not in CARRIED:
            annotation.rank = revision.pk
    annotation.save(update_fields=["head", "standing", "rank"])
    if annotator and annotation.standing == revision:
        hand_in(annotator, annotation, revision)

    sentence.current_id, sentence.state = furthest(sentence)
    sentence.error = ""
    if annotator is None:
        sentence.usefulness = usefulness(record)
    sentence.save(update_fields=["current", "state", "error", *([] if annotator else ["usefulness"])])
    return revision


def furthest(sentence: Sentence) -> tuple[int | None, str]:
    """The id and the state of the revision that counts."""
    standing = sentence.annotations.values_list("standing", "standing__state", "rank")
    found = max(standing, key=lambda each: (State.values.index(each[1]), each[2]), default=(None, State.UNPARSED, 0))
    return found[0], found[1]
