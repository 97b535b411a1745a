"""What follows when a role or an account changes. The API and Django's admin both come through here."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet

from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from annotation.links.models import Linking
from annotation.links.saving import withdraw_links
from annotation.models import Assignment, Corpus, Membership, Role, roles_from
from annotation.team.assigning import may_annotate, withdraw
from annotation.team.models import Hold, Invitation


def managers(corpus: Corpus) -> QuerySet[Membership]:
    """The managers who can still sign in."""
    return corpus.memberships.filter(role=Role.MANAGER, user__is_active=True)


def only_manager(name: str) -> str:
    return f"{name} is the only manager: make someone else a manager first"


@contextmanager
def changing_roles(corpus: Corpus, by: User) -> Iterator[None]:
    """A transaction in which to change a corpus's memberships. It is refused if it leaves no manager."""
    with transaction.atomic():
        Corpus.objects.select_for_update(no_key=True).filter(pk=corpus.pk).first()
        before, manager = _roles(corpus), managers(corpus).select_related("user").first()
        yield
        if manager and not managers(corpus).exists():
            raise Conflict(only_manager(manager.user.username))
        after = _roles(corpus)
        lowered = [user for user, role in before.items() if after.get(user) not in roles_from(Role(role))]
        _release(corpus)
        # Whoever left of their own accord may come back by the same link.
        if barred := [user for user in lowered if user != by.pk]:
            for invitation in corpus.invitations.all():
                invitation.barred.add(*barred)


def follow_account(instance: User, created: bool, update_fields: frozenset[str] | None, **_: Any) -> None:
    """Someone who is deactivated, or stops being an administrator, may lose their place in any corpus."""
    if created or (update_fields and not update_fields & {"is_active", "is_superuser"}):
        return
    waiting = Assignment.objects.filter(user=instance, finished=False).values("sentence__corpus")
    linking = Linking.objects.filter(annotator=instance, assigned=True, finished=False).values("document__corpus")
    inviting = Invitation.objects.filter(created_by=instance).values("corpus")
    for corpus in Corpus.objects.filter(Q(pk__in=waiting) | Q(pk__in=linking) | Q(pk__in=inviting)):
        _release(corpus)


def _roles(corpus: Corpus) -> dict[int, str]:
    return dict(corpus.memberships.values_list("user", "role"))


@transaction.atomic
def _release(corpus: Corpus) -> None:
    """Free the sentences of those who can no longer save, and end the links of those who can no longer invite."""
    able = may_annotate(corpus)
    withdraw(Assignment.objects.filter(sentence__corpus=corpus).exclude(user__in=able))
    withdraw_links(Linking.objects.filter(document__corpus=corpus).exclude(annotator__in=able))
    Hold.objects.filter(sentence__corpus=corpus).exclude(user__in=able).delete()
    corpus.invitations.exclude(pk__in=Invitation.objects.vouched_for()).delete()
