"""Keeping `Sentence.blind` true to the assignments, and each annotation's submitted revision true to the blind.

docs/teams.md states these rules, and tests/annotation/team/agreement_model.py has them again without a database.
"""

from django.db.models import Exists, OuterRef, QuerySet

from amrweb.accounts.models import User
from annotation.models import CARRIED, FINISHED, Annotation, Assignment, Corpus, Revision, Role, Sentence, State
from annotation.situation import Situation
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


def hand_in(annotator: User, annotation: Annotation, revision: Revision, found: Situation) -> None:
    """Let agreement follow the revision that now stands. The sentence must be locked.

    It sets ``annotation.submitted``, for the caller to store before it calls `follow_assignment`.
    """
    if revision.origin in CARRIED:
        follows = annotation.submitted_id is not None and annotation.submitted_id == revision.base_id
    else:
        follows = revision.state != State.REVIEWED
        if found.colleagues and not (found.hidden or found.has_looked):
            note_looks(annotator, [annotation.sentence_id])
    if follows and (found.hidden or not _is_settled(annotator, annotation, revision, found)):
        annotation.submitted = revision if revision.state == State.DONE else None


def follow_assignment(annotator: User, revision: Revision, found: Situation) -> None:
    """Finish or reopen the person's assignment. Once the blind has lifted, nothing can be hidden again."""
    if found.finished is None or _has_lifted(found):
        return
    sentence, finished = revision.annotation.sentence_id, revision.state in FINISHED
    if finished != found.finished:
        Assignment.objects.filter(sentence=sentence, user=annotator).update(finished=finished)
    if found.blind != (found.assignees > 1 and (found.others_unfinished or not finished)):
        update_blinds(Sentence.objects.filter(pk=sentence))


def _has_lifted(found: Situation) -> bool:
    return found.finished is not None and found.assignees > 1 and not found.blind


def _is_settled(annotator: User, annotation: Annotation, revision: Revision, found: Situation) -> bool:
    """Whether a save in the open comes too late to count as the person's own annotation."""
    if found.has_reviewed or revision.state == State.REVIEWED:
        return True
    reviewed = any(found.states[each.pk] == State.REVIEWED for each in found.colleagues)
    if annotation.submitted_id is not None:
        return _has_lifted(found) or reviewed
    # A reviewer who comes unasked to a sentence that is up for adjudication is adjudicating, whatever they press.
    return (
        found.finished is None
        and (reviewed or sum(each.submitted_id is not None for each in found.colleagues) > 1)
        and Corpus.objects.open_to(annotator, Role.REVIEWER).filter(sentences=annotation.sentence_id).exists()
    )
