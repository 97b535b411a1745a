"""Deleting the files of versions that nothing needs any more."""

from dataclasses import dataclass

from django.db import transaction

from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.jobs.models import Job, JobState
from amrweb.training.standing import Standing
from amrweb.training.starting import unfinished_run
from amrweb.versions import store
from amrweb.versions.models import ModelVersion

# These choose their parser as they start, and record it nowhere.
_PARSING_KINDS = ("import", "suggest")


@dataclass(frozen=True)
class Usage:
    version: ModelVersion
    bytes: int
    needed: str


class _Needs:
    """What holds on to versions. An administrator's standing takes in every corpus."""

    def __init__(self, administrator: User) -> None:
        self._standing = Standing(administrator)
        self._users = list(User.objects.filter(is_active=True))
        self._is_parsing = Job.objects.filter(kind__in=_PARSING_KINDS, state=JobState.RUNNING).exists()
        self._in_jobs: set[int | None] = set()
        columns = ("arguments", "evaluation__version", "evaluation__parser")
        for arguments, *evaluated in Job.objects.unfinished().values_list(*columns):
            self._in_jobs.update(evaluated, (arguments.get(name) for name in ("version", "old", "new")))
        if run := unfinished_run():
            ancestors = (each for base in run.bases.all() for each in base.lineage())
            self._in_jobs.update(each.pk for each in (*ancestors, *run.incumbents.all(), *run.versions.all()))
            self._in_jobs.add(run.aligner_id)

    def of(self, version: ModelVersion) -> str:
        """Why a version must stay, or nothing."""
        standing = self._standing
        if version.shipped:
            return "It comes with amrweb"
        if standing.is_latest(version, None):
            return "It is active"
        for corpus in standing.corpora:
            if standing.serves_corpus(version, corpus):
                return f"It serves {corpus.name}"
            if standing.is_latest(version, corpus):
                return f"It is activated for {corpus.name}"
        if user := next((user for user in self._users if standing.serves_user(version, user)), None):
            return f"It serves {user.username}, to whom the active version is closed"
        if version.pk in self._in_jobs or (self._is_parsing and version.ever_active and version.task != "generate"):
            return "A job that is under way may need it"
        return ""


def usage(administrator: User) -> list[Usage]:
    """Every version that has files in the storage."""
    needs, versions = _Needs(administrator), ModelVersion.objects.undeleted().exclude(number=0)
    return [Usage(version, store.size_of(version.folder), needs.of(version)) for version in versions]


@transaction.atomic
def delete_version(version: ModelVersion, administrator: User) -> None:
    """Rolling back passes over it from now on. Deleting it a second time does nothing."""
    version.lock_engine()
    if not version.deleted and (reason := _Needs(administrator).of(version)):
        raise Conflict(f"The {version} cannot be deleted. {reason}")
    version.activations.all().delete()
    ModelVersion.objects.filter(pk=version.pk).update(deleted=True)
    transaction.on_commit(discard_deleted_files, robust=True)


def discard_deleted_files(**_: object) -> None:
    """Workers call this too: each has its own copies, and a deletion may have been interrupted."""
    if names := list(ModelVersion.objects.filter(deleted=True).exclude(folder="").values_list("folder", flat=True)):
        store.discard(names)
