"""Where models and checkpoints are kept: models in the shared storage, and checkpoints in the worker's own home."""

import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import UUID

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from filelock import FileLock

from amrcore.errors import ModelError
from amrweb import storage

_CHUNK_BYTES = 1024 * 1024


def name_for(task: str, engine: str, job_id: UUID, attempt: int) -> str:
    """The name of the model that a job makes. Each attempt has its own, since a lost worker may still be writing."""
    return f"models/{task}-{engine}-{job_id.hex[:12]}-{attempt}"


def require(name: str) -> None:
    """Fail if a model is not in the storage."""
    if not default_storage.exists(f"{name}/model.json"):
        raise ModelError(f"The storage has no {name}: restore it from a backup. Also, {storage.ADVICE}")


def local_folder(name: str) -> Path:
    """A kept model, as a folder on this machine. One that must be fetched is fetched once, as it never changes."""
    copy = Path(settings.AMRWEB_HOME, "cache", name)
    if copy.is_dir():
        return copy
    require(name)
    return storage.path_on_disk(name) or _fetch(name, copy)


def _fetch(name: str, copy: Path) -> Path:
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f"{copy.name}.unfinished")
    with FileLock(copy.with_name(f"{copy.name}.lock")):
        if copy.is_dir():
            return copy
        try:
            for stored in storage.files_under(name):
                path = draft / stored.removeprefix(f"{name}/")
                path.parent.mkdir(parents=True, exist_ok=True)
                with default_storage.open(stored) as source, path.open("wb") as target:
                    shutil.copyfileobj(source, target, _CHUNK_BYTES)
            return draft.rename(copy)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def put(folder: Path, name: str) -> None:
    """Copy a complete model folder into the storage."""
    for path in sorted(folder.rglob("*")):
        if path.is_file():
            with path.open("rb") as file:
                default_storage.save(f"{name}/{path.relative_to(folder).as_posix()}", File(file))


def chunks_of(name: str) -> Iterator[tuple[str, bytes]]:
    """A kept model's files, piece by piece, each piece with its file's path in the folder."""
    for stored in storage.files_under(name):
        inner = stored.removeprefix(f"{name}/")
        yield inner, b""
        with default_storage.open(stored) as file:
            while chunk := file.read(_CHUNK_BYTES):
                yield inner, chunk


def size_of(name: str) -> int:
    """The bytes that a kept model takes in the storage."""
    return sum(map(default_storage.size, storage.files_under(name)))


def discard(names: Collection[str]) -> None:
    """Delete those of these models that are still in the storage, and this machine's copies of them."""
    for name in set(names).intersection(storage.folders_in("models")):
        storage.delete_folder(name)
    for name in names:
        shutil.rmtree(Path(settings.AMRWEB_HOME, "cache", name), ignore_errors=True)


def checkpoints_of(job_id: UUID) -> Path:
    """A run's own folder. One run goes at a time, so the others were left by runs that failed or were cancelled."""
    own = Path(settings.AMRWEB_HOME, "checkpoints", job_id.hex)
    for other in own.parent.glob("*"):
        if other != own:
            shutil.rmtree(other, ignore_errors=True)
    return own


def drop_checkpoints(job_id: UUID) -> None:
    shutil.rmtree(checkpoints_of(job_id), ignore_errors=True)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """An empty folder for a model that may yet be refused."""
    with tempfile.TemporaryDirectory(prefix="amrweb-model-") as parent:
        folder = Path(parent, "model")
        folder.mkdir()
        yield folder
