"""The specs of other packages and of the operator's file. A faulty one gives an error in its place."""

from __future__ import annotations

import inspect
import tomllib
from collections.abc import Iterator
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import Any

from amrcore.engine import Engine
from amrcore.errors import AmrError, InputError
from amrcore.registry._endpoint import Endpoint
from amrcore.registry._spec import EngineSpec

ENTRY_POINT_GROUP = "amrweb.engines"

_REMOTE = {"parse": "amrcore.remote:RemoteParser", "generate": "amrcore.remote:RemoteGenerator"}
_ENDPOINT_KEYS = tuple(entry.name for entry in fields(Endpoint))
_SPEC_KEYS = ("summary", "languages", "revision")


def plugin_specs() -> Iterator[EngineSpec | InputError]:
    """The engines that installed packages offer.

    An entry point in `ENTRY_POINT_GROUP` names a spec, a list of specs, or an engine's class.
    An error's ``record`` is the entry point's name.
    """
    from importlib.metadata import entry_points  # slow to import, and most commands need no engine

    for point in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda point: (point.name, point.value)):
        try:
            found = point.load()
            yield from [_as_spec(each) for each in (found if isinstance(found, list | tuple) else [found])]
        except (Exception, SystemExit) as error:  # a plug-in's module may do anything
            reason = str(error) if isinstance(error, AmrError) else repr(error)
            yield InputError(reason, source=f"the plug-in {point.value}", record=point.name)


def _as_spec(found: object) -> EngineSpec:
    if isinstance(found, EngineSpec):
        return found
    if not (isinstance(found, type) and issubclass(found, Engine)):
        raise AmrError(f"An entry point must name an EngineSpec or an engine's class, not a {type(found).__name__}")
    summary = (found.__doc__ or "").strip().partition("\n")[0].rstrip(".")
    model = Path(inspect.getfile(found)).parent / "model"
    location = f"{found.__module__}:{found.__qualname__}"
    return EngineSpec(
        found.task,
        found.name,
        summary,
        location,
        graphs=found.graph_kind.value,
        trainable=found.can_train(),
        model=model if model.is_dir() else None,
    )


def file_specs(path: str | PathLike[str]) -> Iterator[EngineSpec | InputError]:
    """The remote engines of a TOML file, which has a table such as ``[parse.mine]`` for each.

    Args:
        path: The file. A table's keys are the fields of `Endpoint`, and a spec's summary, languages and revision.

    Yields:
        For each table its spec, or an error whose ``record`` is the engine's name.
    """
    source = str(path)
    try:
        tables = tomllib.loads(Path(path).expanduser().read_bytes().decode("utf-8-sig"))
    except OSError as error:
        yield InputError(f"The file of engines cannot be read: {error.strerror}", source=source)
        return
    except (ValueError, RecursionError) as error:
        reason = "Save it as UTF-8" if isinstance(error, UnicodeError) else str(error)
        yield InputError(f"The file of engines is not TOML: {reason}", source=source)
        return
    for task, named in tables.items():
        if task not in _REMOTE or not isinstance(named, dict):
            yield InputError(f"{task!r} is no task: write [parse.NAME] or [generate.NAME]", source=source)
            continue
        for name, table in named.items():
            try:
                yield _remote_spec(task, name, table)
            except AmrError as error:
                yield InputError(str(error), source=source, record=name)


def _remote_spec(task: str, name: str, table: Any) -> EngineSpec:
    if not isinstance(table, dict):
        raise AmrError(f"Settings go in a table with the engine's name: [{task}.NAME]")
    for key, value in table.items():
        if isinstance(value, dict) and "url" in value:
            raise AmrError(f'A name with a dot goes in quotes: [{task}."{name}.{key}"]')
        if key not in (*_ENDPOINT_KEYS, *_SPEC_KEYS):
            raise AmrError(f"There is no setting {key!r}: choose from {', '.join((*_ENDPOINT_KEYS, *_SPEC_KEYS))}")
    if "url" not in table:
        raise AmrError(f"[{task}.{name}] needs a url")
    endpoint = Endpoint(**{key: value for key, value in table.items() if key in _ENDPOINT_KEYS})
    summary = table.get("summary") or (f"The language model {endpoint.model}" if endpoint.chat else "On another server")
    languages, revision = table.get("languages", ["en"]), str(table.get("revision", ""))
    return EngineSpec(
        task, name, str(summary), _REMOTE[task], languages=languages, revision=revision, endpoint=endpoint
    )
