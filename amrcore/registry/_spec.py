"""An engine's description."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from amrcore.engine import Engine
from amrcore.errors import AmrError, ModelError
from amrcore.graph_kind import GraphKind
from amrcore.registry._endpoint import Endpoint

TASKS = ("parse", "generate", "align")

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,49}")
_LANGUAGE = re.compile(r"\*|[A-Za-z]{2,3}(-[A-Za-z0-9]+)*")


@dataclass(frozen=True)
class EngineSpec:
    """All that is known of an engine before it is imported.

    >>> spec = EngineSpec("align", "rules", "JAMR's rules alone", "amrcore.align:RuleAligner")
    >>> spec.knows("en-GB"), spec.knows("nv"), spec.load().name
    (True, False, 'rules')

    Attributes:
        task: One of `TASKS`.
        name: What users choose it by, and its class's ``name``: up to 50 letters, digits, ``-``, ``_`` and ``.``.
        summary: A few words for menus.
        location: Its class, as ``package.module:Class``.
        graphs: The kind of graph that it makes or takes: ``amr``, or ``words`` for arcs between words.
        languages: The BCP 47 tags of the languages that it knows. ``*`` stands for any.
        trainable: Whether its class has a ``train``.
        training_needs: The packages, as they are imported, that training needs and running does not.
        model: The folder of its shipped model, which `digest` reads.
        revision: What to change when the shipped model does, if that is not in ``model``.
        corpora: The AMR files that come with it, by the names that model cards give them as sources.
        endpoint: For an engine that another server runs, how to reach it.

    Raises:
        AmrError: If a field has no possible value.
    """

    task: str
    name: str
    summary: str
    location: str
    _: KW_ONLY
    graphs: str = "amr"
    languages: tuple[str, ...] = ("en",)
    trainable: bool = False
    training_needs: tuple[str, ...] = ()
    model: Path | None = None
    revision: str = ""
    corpora: Mapping[str, Path] = field(default_factory=dict, hash=False)
    endpoint: Endpoint | None = None

    def __post_init__(self) -> None:
        if self.task not in TASKS:
            raise AmrError(f"There is no task {self.task!r}: choose from {', '.join(TASKS)}")
        if not _NAME.fullmatch(self.name):
            raise AmrError(f"{self.name!r} cannot name an engine: use up to 50 letters, digits, '-', '_' and '.'")
        if self.graphs not in list(GraphKind):
            raise AmrError(f"graphs must be one of {', '.join(GraphKind)}, not {self.graphs!r}")
        for name in ("languages", "training_needs"):
            given = getattr(self, name)
            if not isinstance(given, list | tuple) or not all(isinstance(item, str) for item in given):
                raise AmrError(f"{name} must be a list of strings, not {given!r}")
            object.__setattr__(self, name, tuple(given))
        if not self.languages or not all(map(_LANGUAGE.fullmatch, self.languages)):
            raise AmrError(f"languages must list tags such as 'en' or 'zh-Hans', or '*', not {list(self.languages)}")

    @property
    def amr(self) -> bool:
        """Whether its graphs are AMRs."""
        return self.graphs == GraphKind.AMR

    @property
    def remote(self) -> bool:
        """Whether its inputs are sent to another server."""
        return self.endpoint is not None

    def knows(self, language: str) -> bool:
        """Whether it is meant for a language, given as a BCP 47 tag. Regions and scripts make no difference."""
        known = {tag.partition("-")[0].lower() for tag in self.languages}
        return not known.isdisjoint(("*", language.partition("-")[0].lower()))

    def missing_packages(self) -> list[str]:
        """Those of ``training_needs`` that are not installed. None is imported."""
        return [package for package in self.training_needs if not find_spec(package.partition(".")[0])]

    def digest(self) -> str:
        """A hash that changes when the shipped model does. It is empty if nothing says which model that is."""
        parts = [self.revision, _folder_digest(Path(self.model)) if self.model else ""]
        if self.endpoint:
            parts += [self.endpoint.model, self.endpoint.instructions]
        return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:16] if any(parts) else ""

    def engine_class(self) -> type[Engine[Any, Any]]:
        """Import the engine.

        Raises:
            ModelError: If it cannot be imported, or is not the engine that this spec describes.
        """
        try:
            found = resolve_name(self.location)
        except (Exception, SystemExit) as error:  # a plug-in's module may do anything
            raise ModelError(f"The {self.name} engine cannot be imported from {self.location}: {error!r}") from error
        if not (isinstance(found, type) and issubclass(found, Engine)):
            raise ModelError(f"The {self.name} engine's {self.location} is no subclass of amrcore.engine.Engine")
        if self.endpoint:
            return type(found.__name__, (found,), {"name": self.name, "spec": self})
        if getattr(found, "task", None) != self.task or not hasattr(found, "name"):
            raise ModelError(f"The {self.name} engine's {self.location} must be an engine to {self.task}, with a name")
        return found

    def load(self, folder: str | PathLike[str] | None = None) -> Engine[Any, Any]:
        """Import the engine, and load a model folder or else the shipped model.

        Raises:
            ModelError: If either fails.
        """
        engine = self.engine_class()
        try:
            return engine.load(folder)
        except AmrError:
            raise
        except Exception as error:
            raise ModelError(f"The {self.name} engine cannot be loaded: {error!r}") from error


@cache
def _folder_digest(folder: Path) -> str:
    """Read once: a running process goes on with the model that it has loaded."""
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()):
        if not any(part.startswith((".", "__pycache__")) for part in name.split("/")):
            try:
                with (folder / name).open("rb") as file:
                    digest.update(name.encode() + hashlib.file_digest(file, "sha256").digest())
            except OSError:  # loading the model will say what is wrong, and lists of engines must still work
                continue
    return digest.hexdigest()
