"""A runner's loaded models. Each job asks which version serves it, so an activation needs no restart."""

import ctypes
import gc
import logging
import sys
from functools import cache
from pathlib import Path
from typing import Any

import psutil
from django.conf import settings
from django.dispatch import Signal

from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.record import Record
from amrweb.accounts.corpus_access import CorpusRow, corpora_open_to
from amrweb.accounts.models import User
from amrweb.engines import load_engine
from amrweb.graphs.view import graph_view
from amrweb.jobs.models import Job
from amrweb.versions.helpers import helped
from amrweb.versions.models import ModelVersion
from amrweb.versions.serving import require_undeleted, serving

_logger = logging.getLogger(__name__)
# Two, so that a team with a private model and everyone else do not evict each other's.
_KEPT_FOR_AN_ENGINE = 2
_MEGABYTE = 2**20
_BESIDE_MODELS = 150 * _MEGABYTE  # of the budget, for the worker's scheduler and a job's own data
_USUAL_SIZE = 150 * _MEGABYTE

# By task, engine and folder, the one last asked for at the end.
_loaded: dict[tuple[str, str, str], Engine[Any, Any]] = {}
# What an engine's model took when it was last loaded.
_sizes: dict[tuple[str, str], int] = {}

# Sent with the key of a ``model`` before it is loaded, and with None afterwards.
loading_changed = Signal()


def load_version(version: ModelVersion) -> Engine[Any, Any]:
    """A version's model. The caller has checked who may use it."""
    require_undeleted(version)
    if version.remote:  # there is nothing to keep, and each job finds out for itself whether the server is down
        return load_engine(version.task, version.engine)
    key = (version.task, version.engine, version.folder)
    _loaded[key] = _loaded.pop(key) if key in _loaded else _load(key, version.path)
    return _loaded[key]


def loaded_models() -> frozenset[tuple[str, str, str]]:
    return frozenset(_loaded)


def _load(key: tuple[str, str, str], path: Path | None) -> Engine[Any, Any]:
    """Load a model, first unloading those that were used longest ago until it should fit the budget."""
    task, engine, _ = key
    loading_changed.send(None, model=key)
    try:
        siblings = [each for each in _loaded if each[:2] == (task, engine)]
        for stale in siblings[: 1 - _KEPT_FOR_AN_ENGINE]:
            _unload(stale)
        room = settings.AMRWEB_WORKER_MEMORY * _MEGABYTE - _BESIDE_MODELS
        while _loaded and _resident() + _sizes.get((task, engine), _USUAL_SIZE) > room:
            _unload(next(iter(_loaded)))
        before = _resident()
        model = load_engine(task, engine, path)
        _give_back_memory()
        _sizes[task, engine] = _resident() - before
        while _loaded and _resident() > room:
            _unload(next(iter(_loaded)))
        return model
    finally:
        loading_changed.send(None, model=None)


def _unload(key: tuple[str, str, str]) -> None:
    del _loaded[key]
    gc.collect()
    _give_back_memory()


def _resident() -> int:
    return psutil.Process().memory_info().rss


def _give_back_memory() -> None:
    """glibc keeps freed memory for itself unless it is asked."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def load_active(
    task: str, name: str | None = None, *, corpus: CorpusRow | None = None, user: User | None = None
) -> tuple[ModelVersion, Engine[Any, Any]]:
    """The version of an engine, or of the task's default, that serves a corpus or a user, and its model."""
    version = serving(task, name, corpus=corpus, user=user)
    return version, load_helped(version, corpus=corpus, user=user)


def load_helped(version: ModelVersion, *, corpus: CorpusRow | None, user: User | None = None) -> Engine[Any, Any]:
    """A version's model, with the examples and the helpers that serve a corpus or a user, if it takes any."""
    return helped(
        load_version(version), corpus, user, cache(lambda task: load_active(task, corpus=corpus, user=user)[1])
    )


def load_for(job: Job, task: str, name: str | None) -> tuple[ModelVersion, Engine[Any, Any]]:
    """As `load_active`, for a job's owner and the ``corpus`` among its arguments, if there is one."""
    return load_active(task, name, corpus=corpus_for(job), user=job.owner)


def corpus_for(job: Job) -> CorpusRow | None:
    """The ``corpus`` among a job's arguments, if there is one. Its owner must still have access to it."""
    corpus = None
    if job.owner and (asked := job.arguments.get("corpus")):
        corpus = corpora_open_to(job.owner).filter(pk=asked).first()
        if corpus is None:
            raise AmrError(f"There is no corpus {asked}, or you have no access to it")
    return corpus


def warm_up() -> None:
    """Load and run the default parser, so that the first user does not wait for that."""
    try:
        (result,) = load_version(ModelVersion.active_for("parse")).run([tokenize("Birds sing.")])
        if isinstance(result, Record):
            graph_view(result)
    except Exception as error:  # the worker can still do other jobs, and those that need the parser will say why not
        _logger.warning("The parser could not be loaded: %s", error)
