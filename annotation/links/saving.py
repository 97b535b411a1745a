"""The only code that adds revisions of links, and that assigns them."""

from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404

from amrcore.errors import InputError
from amrweb.accounts.models import User
from annotation.links.access import LinkTeam
from annotation.links.anchors import StoredLink
from annotation.links.models import Linking, LinkRevision
from annotation.models import CORRECTED, Document, Origin, State
from annotation.saving import StaleWrite
from annotation.team.reviews import UnseenReview


def lock(document: Document) -> bool:
    """Hold off other writers of a document's links until the transaction ends. False if it has been deleted."""
    return bool(Document.objects.select_for_update(no_key=True).filter(pk=document.pk).values_list("pk"))


@transaction.atomic
def save_links(
    document: Document,
    user: User,
    links: Sequence[StoredLink],
    state: State,
    *,
    base: int | None,
    replaces: int | None = None,
    reopen: bool = False,
) -> LinkRevision:
    """Add a revision to the user's links. A review must name the colleague's review that it ``replaces``."""
    if not lock(document):
        raise Http404
    team = LinkTeam(user, document)
    if team.own and team.own.head_id not in (None, base):
        raise StaleWrite("You have saved these links since you opened them here, perhaps in another tab")
    if base is not None and not LinkRevision.objects.filter(pk=base, linking__in=team.visible).exists():
        raise InputError(f"Revision {base} is not a revision of this document's links")
    review = team.counting
    is_others_review = review and review.state == State.REVIEWED and review.linking != team.own
    if state == State.REVIEWED and review and is_others_review and review.pk != replaces:
        raise UnseenReview(f"{review.linking.annotator} has reviewed these links, and that version counts")
    revision = LinkRevision(origin=Origin.EDITOR, state=state, base_id=base, links=list(dict.fromkeys(links)))
    return append(document, user, revision, reopen=reopen)


def append(document: Document, annotator: User | None, revision: LinkRevision, *, reopen: bool = False) -> LinkRevision:
    """Make a revision the head of someone's links, or with None of the suggestions. The document must be locked.

    Drafts are saved automatically, so one withdraws finished work only if it is meant to ``reopen`` it.
    """
    linking, _ = document.linkings.get_or_create(annotator=annotator)
    revision.linking = linking
    revision.save()
    linking.head = revision
    is_corrected = linking.standing is not None and linking.standing.state in CORRECTED
    if reopen or revision.state != State.DRAFT or not is_corrected:
        linking.standing = revision
        if annotator:
            _hand_in(linking, revision)
    linking.save(update_fields=["head", "standing", "submitted", "sealed", "finished"])
    return revision


def _hand_in(linking: Linking, revision: LinkRevision) -> None:
    """Agreement scores what someone made before they saw a colleague's links, if they finished by then."""
    finished = list(linking.document.linkings.filter(assigned=True).values_list("finished", flat=True))
    overlaps = linking.assigned and len(finished) > 1
    has_reviewed = linking.revisions.filter(state=State.REVIEWED).exists()
    if not has_reviewed and not (linking.looked and linking.submitted_id):
        linking.submitted = revision if revision.state == State.DONE else None
        linking.sealed = not linking.looked
    # Once the blind has lifted, going back to work cannot hide again what everyone may have seen.
    if not (overlaps and all(finished)):
        linking.finished = revision.state in CORRECTED


def assign_links(shares: Iterable[tuple[int, int]]) -> None:
    """Ask people to link documents. Each share is a document's id and a user's."""
    for document, user in shares:
        Linking.objects.update_or_create(document_id=document, annotator_id=user, defaults={"assigned": True})


def withdraw_links(linkings: QuerySet[Linking]) -> int:
    """Take back the unfinished ones of these assignments, and count them. The drafts stay."""
    return linkings.filter(assigned=True, finished=False).update(assigned=False)
