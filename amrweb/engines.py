"""Every engine, by task and name: ours, then the plug-ins', then the operator's. Each is imported on first use."""

from __future__ import annotations

import logging
import os
from dataclasses import dataclass, field
from functools import cache, lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from amrcore.engine import TRAIN_EXTRA, Engine
from amrcore.model_folder import ModelCard
from amrcore.registry import EngineSpec, Registry, file_specs, plugin_specs

__all__ = ["ENGINES", "EngineEntry", "engine_class", "engine_names", "engine_spec", "load_engine", "registry", "specs"]

_logger = logging.getLogger(__name__)

_PACKAGES = Path(__file__).parents[1]


@dataclass(frozen=True)
class EngineEntry(EngineSpec):
    """A spec as amrweb 0.2 wrote one, when every engine could train."""

    amr: bool = True
    trainable: bool = field(default=True, kw_only=True)

    def __post_init__(self) -> None:
        if not self.amr:
            object.__setattr__(self, "graphs", "words")
        super().__post_init__()


def _ours(task: str, name: str, summary: str, location: str, **more: Any) -> EngineSpec:
    more.setdefault("model", _PACKAGES.joinpath(*location.partition(":")[0].split("."), "model"))
    return EngineSpec(task, name, summary, location, trainable=True, **more)


# The first engine of a task is its default.
ENGINES: tuple[EngineSpec, ...] = (
    _ours(
        "parse",
        "neural",
        "JAMR's two stages with neural factors",
        "parsing.neural:NeuralParser",
        training_needs=TRAIN_EXTRA,
        corpora={"data/model-labelled.amr": _PACKAGES / "parsing/neural/data/model-labelled.amr"},
    ),
    _ours("parse", "jamr", "Flanigan's concept and relation identification", "parsing.jamr:JamrParser"),
    _ours("parse", "eager", "Damonte's left-to-right transition system", "parsing.eager:EagerParser"),
    _ours("parse", "sbmt", "Pust's syntax-based machine translation", "parsing.sbmt:SbmtParser"),
    _ours("parse", "sdp", "Arcs between words, not AMR", "parsing.sdp:SdpParser", graphs="words"),
    _ours(
        "generate", "neural", "A small fine-tuned T5", "generation.neural:NeuralGenerator", training_needs=TRAIN_EXTRA
    ),
    _ours("generate", "transition", "Schick's transition system", "generation.transition:TransitionGenerator"),
    _ours("generate", "transducer", "Flanigan's tree transducer", "generation.transducer:TransducerGenerator"),
    _ours("align", "combined", "JAMR's rules and EM together", "amrcore.align:CombinedAligner"),
    _ours("align", "rules", "JAMR's rules alone", "amrcore.align:RuleAligner", model=None),
    _ours("align", "em", "Unsupervised EM alone", "amrcore.align:EmAligner"),
)


def registry() -> Registry:
    """The file that ``AMRWEB_ENGINES`` names is read again when it changes. Each fault is logged once."""
    file = os.environ.get("AMRWEB_ENGINES", "")
    try:
        status = Path(file).expanduser().stat() if file else None
    except OSError:  # reading it will say why
        status = None
    return _registry(ENGINES, file, status and (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=2)
def _registry(ours: tuple[EngineSpec, ...], file: str, edition: tuple[int, int] | None) -> Registry:
    found = Registry([*ours, *plugin_specs(), *(file_specs(file) if file else ())])
    for problem in found.problems:
        what = f"The {problem.record} engine is left out" if problem.record else "Engines are left out"
        _logger.warning("%s. In %s: %s", what, problem.source, problem.message)
    return found


def specs(task: str | None = None) -> list[EngineSpec]:
    """The engines of a task, the default first, or those of every task."""
    return registry().specs(task)


def engine_names(task: str) -> list[str]:
    """The engines of a task, the default first."""
    return [spec.name for spec in specs(task)]


def engine_spec(task: str, name: str | None = None) -> EngineSpec:
    """The named engine, or the task's default."""
    return registry().find(task, name)


def engine_class(task: str, name: str | None = None) -> type[Engine[Any, Any]]:
    """The class of the named engine, or of the task's default."""
    return engine_spec(task, name).engine_class()


def load_engine(task: str, name: str | None = None, model: str | PathLike[str] | None = None) -> Engine[Any, Any]:
    """Load a model folder, or the shipped model. With no name, a folder's own engine is used."""
    from amrcore.penman_parser import PenmanParser

    if name is None and model is not None:
        card = ModelCard.read(Path(model))
        name = card.engine if card.task == task else None
    spec = engine_spec(task, name)
    engine = spec.load(model)
    if isinstance(engine, PenmanParser) and spec.knows("en"):
        return engine.with_helpers(aligner=lambda: _shipped("align"), assessor=lambda: _shipped("parse"))
    return engine


def _shipped(task: str) -> Engine[Any, Any]:
    return _loaded(engine_spec(task))


@cache
def _loaded(spec: EngineSpec) -> Engine[Any, Any]:
    return spec.load()
