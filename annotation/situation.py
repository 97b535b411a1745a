"""All that a new revision depends on, read in one query once its sentence is locked."""

from dataclasses import dataclass
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import Exists, F, OuterRef, QuerySet, Subquery

from amrweb.accounts.models import User
from annotation.access import blind_to, count_of, visible_revisions
from annotation.models import Annotation, Assignment, Revision, Sentence, State
from annotation.prepared import Prepared
from annotation.team.models import Look

_COLUMNS = [field.attname for field in Annotation._meta.concrete_fields]


@dataclass
class Situation:
    """A sentence as one writer finds it. The writer is a person, or else whatever makes suggestions.

    ``states`` has the state of each annotation's standing revision, by the annotation's id. ``base_text`` is the
    `Revision.text` of the revision that was asked about, or None if the writer may not see that.
    """

    text: str
    blind: bool
    own: Annotation | None
    others: list[Annotation]
    states: dict[int, str]
    base_text: str | None = None
    hidden: bool = False  # others' work is hidden from the writer
    has_looked: bool = False
    has_reviewed: bool = False
    assignees: int = 0
    finished: bool | None = None  # the writer's assignment, if there is one
    others_unfinished: bool = False

    @property
    def colleagues(self) -> list[Annotation]:
        return [annotation for annotation in self.others if annotation.annotator_id is not None]


def situation_of(sentence: Sentence, writer: User | None, base: int | None = None) -> Situation | None:
    """None if the sentence has been deleted."""
    rows = _rows(writer, sentence.pk, base or 0)
    if not rows:
        return None
    annotations, states = {}, {}
    for row in rows:
        values, state = [row.pop(f"annotations__{column}") for column in _COLUMNS], row.pop("standing_state")
        if (annotation := Annotation.from_db(DEFAULT_DB_ALIAS, _COLUMNS, values)).pk is not None:
            annotation.sentence = sentence
            annotations[annotation.annotator_id], states[annotation.pk] = annotation, state
    own = annotations.pop(writer.pk if writer else None, None)
    return Situation(**rows[0], own=own, others=list(annotations.values()), states=states)


@Prepared
def _rows(writer: User | None, sentence: int, base: int) -> QuerySet[Any, Any]:
    facts: dict[str, Any] = {}
    if writer:
        assignments = Assignment.objects.filter(sentence=OuterRef("pk"))
        reviews = Revision.objects.filter(annotation__annotator=writer, state=State.REVIEWED)
        facts = {
            "base_text": Subquery(
                visible_revisions(writer).filter(pk=base, annotation__sentence=sentence).values("text")
            ),
            "hidden": blind_to(writer),
            "has_looked": Exists(Look.objects.filter(user=writer, sentence=OuterRef("pk"))),
            "has_reviewed": Exists(reviews.filter(annotation__sentence=OuterRef("pk"))),
            "assignees": count_of(assignments),
            "finished": Subquery(assignments.filter(user=writer).values("finished")),
            "others_unfinished": Exists(assignments.filter(finished=False).exclude(user=writer)),
        }
    columns = [f"annotations__{column}" for column in _COLUMNS]
    one = Sentence.objects.filter(pk=sentence).order_by()
    return one.values("text", "blind", *columns, standing_state=F("annotations__standing__state"), **facts)
