"""Joins a generator to the parser and the aligner that check its meaning, since engines never import one another."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from amrcore.abilities.assessment import Assessor
from amrcore.engine import Engine
from amrweb.engines import engine_spec
from generation.meaning import MeaningCheck


def meaning_check(generator: str | None, load: Callable[[str], Engine[Any, Any]]) -> MeaningCheck | None:
    """The check for a generator, by name, if it writes English and the parser can assess a graph.

    ``load`` gives the default engine of a task.
    """
    spec = engine_spec("generate", generator)
    if not (spec.amr and spec.knows("en")):
        return None
    parser = load("parse")
    return MeaningCheck(parser, load("align").run) if isinstance(parser, Assessor) else None
