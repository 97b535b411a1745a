"""A version as a ZIP archive: making one, and taking one in. `inspecting` says what its files may hold."""

import json
import lzma
import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterator
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, Any

from amrcore.alignment import Alignment
from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.errors import AmrError, ModelError
from amrcore.formats import read_graph, zip_files
from amrcore.model_folder import ModelCard, read_json
from amrcore.record import Record
from amrweb.engines import engine_class
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from amrweb.training.inspecting import MOST_BYTES, TOO_LARGE, inspect_folder
from amrweb.training.keeping import keeping, kept_earlier
from amrweb.training.learnt import Learnt, corrections_learnt
from amrweb.training.metrics import metric_for
from amrweb.training.progress import finite
from amrweb.versions import store
from amrweb.versions.models import LearntTexts, ModelVersion, Source

_HISTORY_FILE = "held-out-seen.json"
_LEARNT_FILE = "learnt-texts.json"
_MOST_FILES = 200
_PLAIN_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_ ().+-]{0,99}")
_KEY = re.compile("[0-9a-f]{16}")
_UNREADABLE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError)


def archive_of(version: ModelVersion) -> Iterator[bytes]:
    """The model's files, and the keys of the texts that it has learnt, so that no server tests it on those."""
    store.require(version.folder)  # fails now, and not in the midst of the download
    learnt = corrections_learnt(version)
    added = {_HISTORY_FILE: version.seen, _LEARNT_FILE: {"keys": sorted(learnt.keys), "complete": learnt.complete}}
    chunks = (chunk for chunk in store.chunks_of(version.folder) if chunk[0] not in added)
    return zip_files(chain(chunks, [(name, json.dumps(content)) for name, content in added.items()]))


def take_upload(claim: Claim) -> Json:
    """Unpack, inspect, load and run an uploaded model. Only then does it become a version."""
    with store.scratch_folder() as folder:
        try:
            claim.report("Unpacking", 0.1)
            with claim.job.upload.open("rb") as file:
                _unpack(file, folder)
            claim.report("Inspecting the files", 0.3)
            inspect_folder(folder)
            seen, learnt = _take_history(folder), _take_learnt(folder)
            claim.report("Loading the model", 0.6)
            card = ModelCard.read(folder)
            _try_out(engine_class(card.task, card.engine).load(folder))
        except AmrError as error:
            raise ModelError(str(error).replace(f"{folder}/", "").replace(str(folder), "the archive")) from error
        claim.report("Saving", 0.9)
        return {"version": (kept_earlier(claim, card) or _keep(claim, folder, card, seen, learnt)).pk}


def _keep(claim: Claim, folder: Path, card: ModelCard, seen: list[str], learnt: Learnt | None) -> ModelVersion:
    scores = card.dev_scores if isinstance(card.dev_scores, dict) else {}
    with keeping(claim, folder, card) as version:
        version.dev_scores = finite({label: value for label, value in scores.items() if isinstance(value, float)})
        version.shared, version.seen = claim.job.arguments["shared"], seen
        version.save()
        version.sources.add(claim.job.arguments["source"] or Source.objects.create(last_name="an upload").pk)
        if learnt:
            LearntTexts.objects.create(version=version, keys=sorted(learnt.keys), complete=learnt.complete)
    return version


def _unpack(file: IO[bytes], folder: Path) -> None:
    try:
        with zipfile.ZipFile(file) as archive:
            for path, entry in _members(archive).items():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                # zipfile gives no more than the size that an entry declares, and then checks the sum.
                with archive.open(entry) as source, (folder / path).open("xb") as target:
                    shutil.copyfileobj(source, target)
    except (*_UNREADABLE, FileExistsError, NotADirectoryError) as error:
        raise ModelError("This is not a whole ZIP archive: it is cut short, damaged or encrypted") from error


def _members(archive: zipfile.ZipFile) -> dict[PurePosixPath, zipfile.ZipInfo]:
    """The files by their paths in the model's folder, which may be the archive itself or one folder in it."""
    members = {}
    for entry in archive.infolist():
        parts = entry.filename.split("/")
        if entry.is_dir() or parts[0] == "__MACOSX" or parts[-1] == ".DS_Store":
            continue
        if len(parts) > 4 or not all(_PLAIN_NAME.fullmatch(part) for part in parts):
            raise ModelError(f"The archive has a file named {entry.filename!r}: only plain, relative names are taken")
        if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG):
            raise ModelError(f"{entry.filename} is a link or a device, and a model holds only files")
        # The other methods unpack a whole block at once, whatever its size.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ModelError(f"{entry.filename} is packed in an unusual way: make the archive with plain deflate")
        members[PurePosixPath(*parts)] = entry
    if len(members) > _MOST_FILES:
        raise ModelError(f"The archive has more than {_MOST_FILES} files")
    if sum(entry.file_size for entry in members.values()) > MOST_BYTES:
        raise ModelError(TOO_LARGE)
    roots = sorted((path.parent for path in members if path.name == "model.json"), key=lambda root: len(root.parts))
    if not roots or not all(path.is_relative_to(roots[0]) for path in members):
        raise ModelError("The archive must hold one model folder, with its model.json")
    return {path.relative_to(roots[0]): entry for path, entry in members.items()}


def _take_history(folder: Path) -> list[str]:
    path = folder / _HISTORY_FILE
    if not path.is_file():
        return []
    keys = read_json(path)
    if not _are_keys(keys):
        raise ModelError(f"{_HISTORY_FILE} must be the list of keys that the download came with")
    path.unlink()
    return list(keys)


def _take_learnt(folder: Path) -> Learnt | None:
    path = folder / _LEARNT_FILE
    if not path.is_file():
        return None
    stored = read_json(path)
    if not (isinstance(stored, dict) and _are_keys(stored.get("keys")) and isinstance(stored.get("complete"), bool)):
        raise ModelError(f"{_LEARNT_FILE} must be as the download had it")
    path.unlink()
    return Learnt(frozenset(stored["keys"]), stored["complete"])


def _are_keys(keys: object) -> bool:
    return isinstance(keys, list) and all(isinstance(key, str) and _KEY.fullmatch(key) for key in keys)


def _try_out(engine: Engine[Any, Any]) -> None:
    graph = read_graph("(s / sing-01 :ARG0 (b / bird))")
    record = Record(graph, tokenize("Birds sing."), (Alignment((0,), ("b",)),))
    (result,) = engine.run([metric_for(engine.task, engine.name).given(record)])
    if isinstance(result, AmrError):
        raise ModelError(f"The model loads, but fails on a trial sentence: {result}")
