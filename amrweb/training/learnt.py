"""The corrected texts that a version has learnt, on this server or on the one that it came from."""

from dataclasses import dataclass

from amrweb.training.holding_out import in_slice
from amrweb.versions.models import LearntTexts, ModelVersion


@dataclass(frozen=True)
class Learnt:
    """The keys of texts. Unless they are ``complete``, it may have learnt other corrections too."""

    keys: frozenset[str]
    complete: bool


def corrections_learnt(version: ModelVersion) -> Learnt:
    """Its own, and its ancestors'."""
    parts = [_own(each) for each in version.lineage()]
    keys = frozenset(version.seen).union(*(part.keys for part in parts))
    return Learnt(keys, all(part.complete for part in parts))


def seen_by(version: ModelVersion) -> set[str]:
    """The texts on which a version cannot be tested. A slice of documents can have any that it has learnt."""
    return {*version.seen, *(key for key in corrections_learnt(version).keys if not in_slice(key))}


def _own(version: ModelVersion) -> Learnt:
    if stored := LearntTexts.objects.filter(version=version).first():
        return Learnt(frozenset(stored.keys), stored.complete)
    run = version.run
    if run is None:
        return Learnt(frozenset(), complete=version.shipped)
    # The first release stored no keys, so they come from those of the run's sentences that are left.
    keys = list(run.revisions.values_list("annotation__sentence__text_key", flat=True))
    taught = frozenset(key for key in keys if not (run.hold_out and in_slice(key)))
    return Learnt(taught, complete=len(keys) >= run.sentences)
