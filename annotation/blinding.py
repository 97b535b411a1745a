"""Keeping `Sentence.blind` true to the assignments, and each annotation's submitted revision true to the blind.

docs/teams.md states these rules, and tests/annotation/team/agreement_model.py has them again without a database.
"""

from django.db.models import Exists, OuterRef, QuerySet

from amrweb.accounts.models import User
from annotation.access import blind_sentences
from annotation.models import CARRIED, FINISHED, Annotation, Assignment, Corpus, Revision, Role, Sentence, State
from annotation.team.looks import note_looks
from annotation.team.models import Look


def update_blinds(sentences: QuerySet[Sentence]) -> None:
    """Blind those that have several assignments and an unfinished one, and lift the blind from the others.

    Lifting it seals, as blind, what the assignees have handed in without ever seeing a colleague's work.
    """
    others = Assignment.objects.filter(sentence=OuterRef("sentence")).exclude(pk=OuterRef("pk"))
    overlapping = Exists(Assignment.objects.filter(Exists(others), sentence=OuterRef("pk"), finished=False))
    sentences.filter(overlapping, blind=False).update(blind=True)

    lifted = sentences.filter(~overlapping, blind=True)
    own = {"sentence": OuterRef("sentence"), "user": OuterRef("annotator")}
    shared = Exists(Assignment.objects.filter(Exists(others), finished=True, **own))
    unseen = ~Exists(Look.objects.filter(**own))
    Annotation.objects.filter(shared, unseen, sentence__in=lifted).exclude(submitted=None).update(sealed=True)
    lifted.update(blind=False)


def hand_in(annotator: User, annotation: Annotation, revision: Revision) -> None:
    """Let agreement and the person's assignment follow the revision that now stands. The sentence must be locked."""
    if annotation.sealed:
        return
    sentence = Sentence.objects.filter(pk=annotation.sentence_id)
    assignments = Assignment.objects.filter(sentence=annotation.sentence_id)
    assignees = list(assignments.values_list("user", flat=True))
    assigned = annotator.pk in assignees
    lifted = assigned and len(assignees) > 1 and not sentence.filter(blind=True).exists()
    colleagues = (
        Annotation.objects.filter(sentence=annotation.sentence_id).exclude(annotator=None).exclude(pk=annotation.pk)
    )
    hidden = bool(assignees) and blind_sentences(annotator).filter(pk=annotation.sentence_id).exists()

    if revision.origin in CARRIED:
        follows = annotation.submitted_id is not None and annotation.submitted_id == revision.base_id
    else:
        follows = revision.state != State.REVIEWED
        if not hidden and colleagues.exists():
            note_looks(annotator, [annotation.sentence_id])
    if follows and (hidden or not _is_settled(annotator, annotation, colleagues, assigned=assigned, lifted=lifted)):
        annotation.submitted = revision if revision.state == State.DONE else None
        annotation.save(update_fields=["submitted"])
    # Once the blind has lifted, going back to work cannot hide again what everyone may have seen.
    if assigned and not lifted:
        assignments.filter(user=annotator).update(finished=revision.state in FINISHED)
        update_blinds(sentence)


def _is_settled(
    annotator: User, annotation: Annotation, colleagues: QuerySet[Annotation], *, assigned: bool, lifted: bool
) -> bool:
    """Whether a save in the open comes too late to count as the person's own annotation."""
    if annotation.revisions.filter(state=State.REVIEWED).exists():
        return True
    reviewed = colleagues.filter(standing__state=State.REVIEWED).exists()
    if annotation.submitted_id is not None:
        return lifted or reviewed
    # A reviewer who comes unasked to a sentence that is up for adjudication is adjudicating, whatever they press.
    return (
        not assigned
        and (reviewed or colleagues.exclude(submitted=None).count() > 1)
        and Corpus.objects.open_to(annotator, Role.REVIEWER).filter(sentences=annotation.sentence_id).exists()
    )
