"""The review that counts on a sentence, and the guard against replacing it unawares."""

from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from annotation.access import visible_revisions
from annotation.models import Revision, Sentence, State


class UnseenReview(Conflict):
    """Another reviewer's version counts, and the writer did not know of it."""


def require_known_review(sentence: Sentence, user: User, known: int | None) -> None:
    """Refuse unless ``known`` is the review that a new one would replace. The sentence must be locked."""
    current = Sentence.objects.filter(pk=sentence.pk).values("current")
    review = visible_revisions(user).filter(pk__in=current, state=State.REVIEWED).first()
    if review and review.pk != known and review.annotation.annotator != user:
        raise UnseenReview(f"{review.annotation.annotator} has reviewed this sentence, and that version counts")


def says_the_same(one: Revision, other: Revision) -> bool:
    """Whether two revisions have the same graph, tokens and alignments."""
    if (one.penman, one.tokens) != (other.penman, other.tokens):
        return False
    return all(each in other.alignments for each in one.alignments) and len(one.alignments) == len(other.alignments)
