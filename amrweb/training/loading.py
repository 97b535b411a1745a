"""A worker's loaded engines. Each job asks which version is active, so an activation needs no restart."""

import logging
from pathlib import Path
from typing import Any

from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record
from amrweb.engines import load_engine
from amrweb.graphs.view import graph_view
from amrweb.training.models import ModelVersion

_logger = logging.getLogger(__name__)
# One model for each task and engine: the one last asked for, with its folder.
_loaded: dict[tuple[str, str], tuple[Path | None, Engine[Any, Any]]] = {}


def load_active(task: str, name: str | None = None) -> tuple[ModelVersion, Engine[Any, Any]]:
    """The active version of an engine, or of the task's default, and its model."""
    version = ModelVersion.active_for(task, name)
    key = (version.task, version.engine)
    if key not in _loaded or _loaded[key][0] != version.path:
        _loaded[key] = (version.path, load_engine(version.task, version.engine, version.path))
    return version, _loaded[key][1]


def warm_up() -> None:
    """Load and run the default parser and generator, so that the first user does not wait for that."""
    for task, example in (("parse", tokenize("Birds sing.")), ("generate", read_graph("(b / bird)"))):
        try:
            (result,) = load_active(task)[1].run([example])
            if isinstance(result, Record):
                graph_view(result)
        except Exception as error:  # the worker can still do other jobs, and those that need this one will say why not
            _logger.warning("The engine to %s could not be loaded: %s", task, error)
