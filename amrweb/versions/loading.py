"""A worker's loaded engines. Each job asks which version serves it, so an activation needs no restart."""

import logging
from functools import cache
from typing import Any

from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.formats import read_graph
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
# By task and engine, then by folder, the one last asked for at the end.
_loaded: dict[tuple[str, str], dict[str, Engine[Any, Any]]] = {}


def load_version(version: ModelVersion) -> Engine[Any, Any]:
    """A version's model. The caller has checked who may use it."""
    require_undeleted(version)
    if version.remote:  # there is nothing to keep, and each job finds out for itself whether the server is down
        return load_engine(version.task, version.engine)
    kept, name = _loaded.setdefault((version.task, version.engine), {}), version.folder
    kept[name] = kept.pop(name) if name in kept else load_engine(version.task, version.engine, version.path)
    for stale in list(kept)[:-_KEPT_FOR_AN_ENGINE]:
        del kept[stale]
    return kept[name]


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
    corpus = None
    if job.owner and (asked := job.arguments.get("corpus")):
        corpus = corpora_open_to(job.owner).filter(pk=asked).first()
        if corpus is None:
            raise AmrError(f"There is no corpus {asked}, or you have no access to it")
    return load_active(task, name, corpus=corpus, user=job.owner)


def warm_up() -> None:
    """Load and run the default parser and generator, so that the first user does not wait for that."""
    for task, example in (("parse", tokenize("Birds sing.")), ("generate", read_graph("(b / bird)"))):
        try:
            (result,) = load_version(ModelVersion.active_for(task)).run([example])
            if isinstance(result, Record):
                graph_view(result)
        except Exception as error:  # the worker can still do other jobs, and those that need this one will say why not
            _logger.warning("The engine to %s could not be loaded: %s", task, error)
