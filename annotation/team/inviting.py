"""Making invitations, and joining through one."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from amrcore.errors import InputError
from amrweb.accounts.models import User, digest_of
from annotation.models import Corpus, Role, roles_from
from annotation.team.models import Invitation


class SpentInvitation(InputError):
    """The link is wrong, expired, used up or revoked. Which of these is not told."""

    def __init__(self) -> None:
        super().__init__("This invitation has expired, been used or been revoked: ask for a new link")


class BarredFromInvitation(InputError):
    """The link is older than a manager's decision about this user, and must not undo it."""

    def __init__(self) -> None:
        super().__init__("You were removed, or your role was lowered, after this link was made: ask for a new link")


def invite(
    corpus: Corpus, manager: User, *, role: str, days: int, max_uses: int | None, note: str
) -> tuple[Invitation, str]:
    """Make an invitation, and give it with its key."""
    key = secrets.token_urlsafe(24)
    expires_at = timezone.now() + timedelta(days=days)
    invitation = corpus.invitations.create(
        role=role, note=note, digest=digest_of(key), max_uses=max_uses, created_by=manager, expires_at=expires_at
    )
    return invitation, key


def find_invitation(key: str) -> Invitation:
    invitation = Invitation.objects.usable().filter(digest=digest_of(key)).select_related("corpus").first()
    if invitation is None:
        raise SpentInvitation
    return invitation


def adds_nothing(invitation: Invitation, user: User) -> bool:
    return invitation.corpus.memberships.filter(user=user, role__in=roles_from(Role(invitation.role))).exists()


def joined_already(key: str, username: str) -> Corpus | None:
    """The corpus of a link, spent or not, if this user has all that the link would give."""
    invitation = Invitation.objects.filter(digest=digest_of(key)).first()
    user = User.objects.filter(username=username).first()
    return invitation.corpus if invitation and user and adds_nothing(invitation, user) else None


def require_unbarred(invitation: Invitation, user: User) -> None:
    if invitation.barred.filter(pk=user.pk).exists() and not adds_nothing(invitation, user):
        raise BarredFromInvitation


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    """Give a user the invitation's role. One who has that role or a higher one keeps it, and uses nothing up."""
    Corpus.objects.select_for_update(no_key=True).filter(pk=invitation.corpus_id).first()
    if adds_nothing(invitation, user):
        return
    require_unbarred(invitation, user)
    # One conditional UPDATE, so that two people cannot both take the last use.
    if not Invitation.objects.usable().filter(pk=invitation.pk).update(uses=F("uses") + 1):
        raise SpentInvitation
    invitation.corpus.memberships.update_or_create(user=user, defaults={"role": invitation.role})
