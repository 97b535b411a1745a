"""From a model folder to a version. Its files are all stored before its row is, so every version loads."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import transaction

from amrcore.model_folder import ModelCard
from amrweb import storage
from amrweb.jobs.running import Claim
from amrweb.versions import store
from amrweb.versions.models import ModelVersion


def kept_earlier(claim: Claim, card: ModelCard) -> ModelVersion | None:
    """The version that an earlier attempt at this job made."""
    return ModelVersion.objects.filter(folder__in=_names(claim, card)).first()


@contextmanager
def keeping(claim: Claim, folder: Path, card: ModelCard) -> Iterator[ModelVersion]:
    """Store a model, and give its numbered version for the block to complete and save, all in one transaction."""
    *earlier, name = _names(claim, card)
    _delete_unless_kept(*earlier)
    try:
        store.put(folder, name)
        with transaction.atomic():
            claim.hold()
            number = ModelVersion.next_number(card.task, card.engine)
            yield ModelVersion(task=card.task, engine=card.engine, number=number, folder=name)
    except Exception:
        _delete_unless_kept(name)  # a commit may have gone through though its answer was lost
        raise


def _names(claim: Claim, card: ModelCard) -> list[str]:
    job = claim.job
    return [store.name_for(card.task, card.engine, job.pk, attempt) for attempt in range(1, job.attempt + 1)]


def _delete_unless_kept(*names: str) -> None:
    for name in names:
        if not ModelVersion.objects.filter(folder=name).exists():
            storage.delete_folder(name)
