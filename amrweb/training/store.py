"""Where models and checkpoints are kept. No other module knows that they are folders in the home."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import UUID

from django.conf import settings

_CHUNK_BYTES = 1024 * 1024


def name_for(task: str, engine: str, job_id: UUID) -> str:
    """The name of the model that a job makes. It is relative, so that the home can be moved."""
    return f"models/{task}-{engine}-{job_id.hex[:12]}"


def local_folder(name: str) -> Path:
    """A kept model, as a folder on this machine."""
    return Path(settings.AMRWEB_HOME, name)


def keep(draft: Path, name: str) -> None:
    """Take over a complete model folder."""
    destination = local_folder(name)
    shutil.rmtree(destination, ignore_errors=True)  # left by a crash between the move and the commit
    destination.parent.mkdir(exist_ok=True)
    shutil.move(draft, destination)


def chunks_of(name: str) -> Iterator[tuple[str, bytes]]:
    """A kept model's files, piece by piece, each piece with its file's path in the folder."""
    folder = local_folder(name)
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not path.is_symlink():
            inner = path.relative_to(folder).as_posix()
            yield inner, b""
            with path.open("rb") as file:
                while chunk := file.read(_CHUNK_BYTES):
                    yield inner, chunk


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
