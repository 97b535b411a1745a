"""Whose links a user may see. While a document or its links are annotated blind, only their own and the suggestions."""

from collections.abc import Iterable
from functools import cached_property

from amrweb.accounts.models import User
from annotation.access import blind_sentences
from annotation.links.models import Linking, LinkRevision
from annotation.models import Document, Role, State


class LinkTeam:
    """Everyone's part in a document's links, as one user may see it."""

    def __init__(self, user: User, document: Document) -> None:
        self.user, self.document = user, document
        linkings = document.linkings.select_related("annotator", "head", "standing", "submitted")
        self._all = list(linkings.defer("head__links", "standing__links", "submitted__links").order_by("pk"))
        self.own = next((each for each in self._all if each.annotator_id == user.pk), None)
        self.assignees = [each for each in self._all if each.assigned]

    @property
    def awaited(self) -> list[Linking]:
        """The assignees who keep the links blind by not having finished."""
        return [each for each in self.assignees if not each.finished] if self.assignees[1:] else []

    @cached_property
    def is_blind(self) -> bool:
        """Links give their nodes away, so a blind sentence hides them too."""
        if self.awaited and (self.own in self.assignees or self.document.corpus.role_of(self.user) == Role.ANNOTATOR):
            return True
        return blind_sentences(self.user).filter(document=self.document).exists()

    @cached_property
    def visible(self) -> list[Linking]:
        saved = [each for each in self._all if each.head_id]
        return [each for each in saved if each.annotator_id in (None, self.user.pk) or not self.is_blind]

    @cached_property
    def counting(self) -> LinkRevision | None:
        """The furthest revision, which is the one that is exported."""
        standing = (each.standing for each in self.visible if each.standing)
        return max(standing, key=lambda each: (State.values.index(each.state), each.pk), default=None)

    @property
    def shown(self) -> LinkRevision | None:
        """What the user goes on from: their own latest, or else what counts."""
        return self.own.head if self.own and self.own.head else self.counting

    def note_shown(self, revisions: Iterable[LinkRevision]) -> None:
        """Remember that the user is given these, if one is a colleague's. They can then no longer link blind."""
        colleagues = {each.pk for each in self._all if each.annotator_id not in (None, self.user.pk)}
        if not (self.own and self.own.looked) and any(each.linking_id in colleagues for each in revisions):
            Linking.objects.update_or_create(document=self.document, annotator=self.user, defaults={"looked": True})
