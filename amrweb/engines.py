"""Every engine, by task and name. Engines are imported on first use, and Django is not needed."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from amrcore.engine import Engine
from amrcore.errors import AmrError
from amrcore.model_folder import ModelCard


@dataclass(frozen=True)
class EngineEntry:
    """An engine as menus and help texts show it. One that is not ``amr`` works on word graphs."""

    task: str
    name: str
    summary: str
    location: str
    amr: bool = True


# The first engine of a task is its default.
ENGINES = (
    EngineEntry("parse", "neural", "JAMR's two stages with neural factors", "parsing.neural:NeuralParser"),
    EngineEntry("parse", "jamr", "Flanigan's concept and relation identification", "parsing.jamr:JamrParser"),
    EngineEntry("parse", "eager", "Damonte's left-to-right transition system", "parsing.eager:EagerParser"),
    EngineEntry("parse", "sbmt", "Pust's syntax-based machine translation", "parsing.sbmt:SbmtParser"),
    EngineEntry("parse", "sdp", "Arcs between words, not AMR", "parsing.sdp:SdpParser", amr=False),
    EngineEntry("generate", "neural", "A small fine-tuned T5", "generation.neural:NeuralGenerator"),
    EngineEntry("generate", "transition", "Schick's transition system", "generation.transition:TransitionGenerator"),
    EngineEntry("generate", "transducer", "Flanigan's tree transducer", "generation.transducer:TransducerGenerator"),
    EngineEntry("align", "combined", "JAMR's rules and EM together", "amrcore.align:CombinedAligner"),
    EngineEntry("align", "rules", "JAMR's rules alone", "amrcore.align:RuleAligner"),
    EngineEntry("align", "em", "Unsupervised EM alone", "amrcore.align:EmAligner"),
)


def engine_names(task: str) -> list[str]:
    """The engines of a task, the default first."""
    return [entry.name for entry in ENGINES if entry.task == task]


def engine_class(task: str, name: str | None = None) -> type[Engine[Any, Any]]:
    """The class of the named engine, or of the task's default."""
    for entry in ENGINES:
        if entry.task == task and name in (None, entry.name):
            found: type[Engine[Any, Any]] = resolve_name(entry.location)
            return found
    if names := engine_names(task):
        raise AmrError(f"There is no engine {name!r} to {task}: choose from {', '.join(names)}")
    tasks = dict.fromkeys(entry.task for entry in ENGINES)
    raise AmrError(f"There is no task {task!r}: choose from {', '.join(tasks)}")


def load_engine(task: str, name: str | None = None, model: str | PathLike[str] | None = None) -> Engine[Any, Any]:
    """Load a model folder, or the shipped model. With no name, a folder's own engine is used."""
    if name is None and model is not None:
        card = ModelCard.read(Path(model))
        name = card.engine if card.task == task else None
    return engine_class(task, name).load(model)
