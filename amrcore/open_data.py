"""Open corpora and word lists: where they are, and fetching them from their origin. The package holds none."""

from __future__ import annotations

import hashlib
import os
import re
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from amrcore.errors import AmrError
from amrcore.home import amrweb_home

__all__ = [
    "DATASETS",
    "Dataset",
    "download",
    "download_folder",
    "fetch_training_file",
    "open_data_file",
    "open_data_folder",
    "training_files",
]

_ORIGIN = "https://raw.githubusercontent.com/flipz357/AMR-World/e088f76b928661a6028632dc7b0a4a0c419ba08a/data"
_CHECKOUT = Path(__file__).resolve().parents[1]
_TIMEOUT_SECONDS = 30
_MOST_BYTES = 100_000_000


@dataclass(frozen=True)
class Dataset:
    """A file at a pinned address. ``files`` maps each path in the open data folder to the part that it holds.

    A part is a slice of the file's graphs, or None for the whole file as it is.
    """

    summary: str
    url: str
    sha256: str
    files: Mapping[str, slice | None]


DATASETS: Mapping[str, Dataset] = {
    "little-prince": Dataset(
        "The Little Prince, 1,562 graphs of the AMR Bank 3.0, in the standard split",
        f"{_ORIGIN}/reference_amrs/amr-bank-struct-v3.0.txt",
        "e01d58ff8b5bf086056d14bcac47bca83de8f2cd3b8f47532864e6a64138fdc9",
        {
            "amr/dev/little-prince.amr": slice(0, 145),
            "amr/test/little-prince.amr": slice(145, 288),
            "amr/train/little-prince.amr": slice(288, None),
        },
    ),
    "bio": Dataset(
        "The Bio AMR corpus's development split, 500 graphs",
        f"{_ORIGIN}/reference_amrs/amr-release-dev-bio.txt",
        "979139d60ce736ab03f4a18f1ffbff30bc8779dd98f5eb429eead22d309c8d72",
        {"amr/dev/bio.amr": slice(None)},
    ),
    "propbank": Dataset(
        "The PropBank frames that AMR uses, with their roles",
        f"{_ORIGIN}/dictionaries/propbank-amr-frames-arg-descr.txt",
        "7f447486e868d03a5b030ad0f1b8c6a4346a0c84013693602471f2d708f005dc",
        {"lexicon/propbank-amr-frames-arg-descr.txt": None},
    ),
}


def download_folder() -> Path:
    """Where downloads go: ``data`` in the user's amrweb folder."""
    return amrweb_home() / "data"


def open_data_folder() -> Path | None:
    """``AMRWEB_OPEN_DATA`` or else ``../shared/data`` beside a checkout; failing that, the downloads; or None."""
    return next((folder for folder in _folders() if folder.is_dir()), None)


def open_data_file(name: str) -> Path | None:
    """A file such as ``amr/dev/bio.amr`` in the open data folder or among the downloads, or None."""
    return next((folder / name for folder in _folders() if (folder / name).is_file()), None)


def _folders() -> list[Path]:
    if named := os.environ.get("AMRWEB_OPEN_DATA"):
        return [Path(named).expanduser().absolute(), download_folder()]
    is_checkout = (_CHECKOUT / "pyproject.toml").is_file()
    return [_CHECKOUT.parent / "shared" / "data", download_folder()] if is_checkout else [download_folder()]


def download(name: str, report: Callable[[int], None] = lambda received: None) -> list[Path]:
    """Fetch one of `DATASETS`, check it, and give the files written. ``report`` hears the bytes received so far."""
    if name not in DATASETS:
        raise AmrError(f"There is no data set {name!r}: choose from {', '.join(DATASETS)}")
    dataset = DATASETS[name]
    content = _fetch(dataset.url, report)
    if hashlib.sha256(content).hexdigest() != dataset.sha256:
        raise AmrError(f"The download from {dataset.url} has the wrong checksum, so nothing was saved: try again")
    graphs = [block.strip() for block in re.split(rb"\n\s*\n", content) if re.search(rb"(?m)^\(", block)]
    paths = []
    for relative, part in dataset.files.items():
        paths.append(download_folder() / relative)
        _save(paths[-1], content if part is None else b"".join(graph + b"\n\n" for graph in graphs[part]))
    return paths


def training_files() -> dict[str, str]:
    """The SHA-256 of each file of the open data folder that a shipped model was trained or tuned on, by its path."""
    lines = (Path(__file__).parent / "data" / "training_files.sha256").read_text(encoding="utf-8").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def fetch_training_file(name: str, mirror: str | None, report: Callable[[int], None] = lambda received: None) -> Path:
    """Put one of `training_files` among the downloads, unless it is there, and give its path.

    Args:
        name: Its path in the open data folder.
        mirror: The address or the path of a copy of that folder. Without one, only `DATASETS` can be had.
        report: Hears the bytes received so far.
    """
    path, digest = download_folder() / name, training_files()[name]
    if path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == digest:
        return path
    if mirror is None:
        dataset = next((key for key, each in DATASETS.items() if name in each.files), None)
        if dataset is None:
            raise AmrError(f"{name} has no address of its own: name a copy of the open data folder with --mirror")
        download(dataset, report)
        return path
    source = f"{mirror.rstrip('/')}/{name}"
    try:
        content = _fetch(source, report) if re.match("https?://", source) else Path(source).read_bytes()
    except OSError as error:
        raise AmrError(f"Cannot read {source}: {error.strerror}") from error
    if hashlib.sha256(content).hexdigest() != digest:
        raise AmrError(f"{source} is not the file that the shipped models were trained on, so it was not saved")
    _save(path, content)
    return path


def _fetch(url: str, report: Callable[[int], None]) -> bytes:
    from http.client import HTTPException  # slow to import, and most callers only want a path
    from urllib.request import urlopen

    content = bytearray()
    try:
        with urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            while len(content) < _MOST_BYTES and (chunk := response.read(1 << 16)):
                content += chunk
                report(len(content))
    except (OSError, HTTPException) as error:
        raise AmrError(f"Cannot download {url}: {getattr(error, 'reason', error)}") from error
    return bytes(content)


def _save(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise AmrError(f"Cannot write {path}: {error.strerror}") from error
