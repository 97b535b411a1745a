"""The held-out slice: a tenth of all texts, the same tenth in every run and on every server."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from amrcore.record import Record
from annotation.models import CORRECTED, Revision, State
from annotation.texts import text_key

LEAST_TO_TELL = 10
_ONE_IN = 10


@dataclass(frozen=True)
class Example:
    """A revision, with the key of its text."""

    revision: int
    state: str
    key: str
    record: Record


def in_slice(key: str) -> bool:
    return int(key, 16) % _ONE_IN == 0


def read_examples(revisions: QuerySet[Revision]) -> list[Example]:
    return [
        Example(revision.pk, revision.state, text_key(revision.annotation.sentence.text), revision.record())
        for revision in revisions.select_related("annotation__sentence").order_by("pk").iterator(chunk_size=500)
    ]


def can_hold_out(corrected_keys: Iterable[str]) -> bool:
    """Whether the slice is large enough to be worth its price.

    Texts that a base has learnt count too. Otherwise frequent small runs would each learn the few new ones, and
    nothing would ever be held out.
    """
    return len(set(filter(in_slice, corrected_keys))) >= LEAST_TO_TELL


def is_held_out(key: str, seen: Collection[str]) -> bool:
    """A text that the base has learnt is no test of its descendant, which may as well go on learning it."""
    return in_slice(key) and key not in seen


def one_for_each_text(examples: Sequence[Example]) -> list[Example]:
    """The corrected examples, in an order that is the same in every run. Repeats would overstate the evidence."""
    ranked = sorted(examples, key=lambda example: (example.state == State.REVIEWED, example.revision))
    chosen = {example.key: example for example in ranked if example.state in CORRECTED}
    return [chosen[key] for key in sorted(chosen)]
