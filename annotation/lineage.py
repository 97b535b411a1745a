"""Telling what people wrote from what renames made of it, and adding a revision as a rename does."""

from collections.abc import Iterator

from amrcore.record import Record
from amrweb.accounts.models import User
from annotation import saving
from annotation.models import Origin, Revision


def content(revision: Revision) -> object:
    """What two revisions share if they say the same."""
    return revision.state, revision.penman, revision.tokens, revision.alignments


def through_renames(revision: Revision) -> Iterator[Revision]:
    """Yield a revision and its bases, back to the first that no rename made."""
    yield revision
    while revision.origin == Origin.RENAME and revision.base is not None:
        revision = revision.base
        yield revision


def before_renames(revision: Revision) -> Revision:
    """The revision that a person, a model or an import made, and that only renames have changed since."""
    *_, first = through_renames(revision)
    return first


def follow(head: Revision, record: Record, user: User | None) -> Revision:
    """Add a revision to the same annotation, in the same state, so that a suggestion stays only a suggestion."""
    annotation = head.annotation
    revision = Revision(origin=Origin.RENAME, author=user, state=head.state, base=head, version_id=head.version_id)
    return saving.append(annotation.sentence, annotation.annotator, record, revision)
