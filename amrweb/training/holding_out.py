"""The held-out slice: a tenth of all texts or documents, the same tenth in every run and on every server."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from django.db.models import OuterRef, QuerySet, Subquery

from amrcore.record import Record
from annotation.models import CORRECTED, Document, Revision, Sentence, State, Unit
from annotation.texts import text_key

LEAST_TO_TELL = 10
_ONE_IN = 10


@dataclass(frozen=True)
class Example:
    """A revision, with the key of its text, and whether that is in the slice."""

    revision: int
    state: str
    key: str
    record: Record
    sliced: bool


def in_slice(key: str) -> bool:
    return int(key, 16) % _ONE_IN == 0


def slice_of(sentences: QuerySet[Sentence]) -> set[str]:
    """The keys of those of these texts that are in the slice. By document, its first sentence decides for all."""
    first = Sentence.objects.filter(document=OuterRef("pk")).order_by("position").values("text_key")[:1]
    documents = Document.objects.filter(corpus__hold_out_by=Unit.DOCUMENT).annotate(key=Subquery(first))
    deciding: dict[int | None, str] = dict(documents.values_list("pk", "key"))
    rows = sentences.values_list("text_key", "document")
    return {key for key, document in rows if key and in_slice(deciding.get(document) or key)}


def read_examples(revisions: QuerySet[Revision]) -> list[Example]:
    sliced = slice_of(Sentence.objects.filter(pk__in=revisions.values("annotation__sentence")))
    examples = []
    for revision in revisions.select_related("annotation__sentence").order_by("pk").iterator(chunk_size=500):
        record = revision.record()
        key = text_key(record.require_sentence().text)
        examples.append(Example(revision.pk, revision.state, key, record, key in sliced))
    return examples


def can_hold_out(corrected_keys: Iterable[str], sliced: Set[str]) -> bool:
    """Whether the slice is large enough to be worth its price.

    Texts that a base has learnt count too. Otherwise frequent small runs would each learn the few new ones, and
    nothing would ever be held out.
    """
    return len(sliced & set(corrected_keys)) >= LEAST_TO_TELL


def is_held_out(key: str, sliced: Set[str], seen: Set[str]) -> bool:
    """A text that the base has learnt is no test of its descendant, which may as well go on learning it."""
    return key in sliced and key not in seen


def one_for_each_text(examples: Sequence[Example]) -> list[Example]:
    """The corrected examples, in an order that is the same in every run. Repeats would overstate the evidence."""
    ranked = sorted(examples, key=lambda example: (example.state == State.REVIEWED, example.revision))
    chosen = {example.key: example for example in ranked if example.state in CORRECTED}
    return [chosen[key] for key in sorted(chosen)]
