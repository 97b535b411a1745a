"""Examples for a language model, from the command line and the library."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from amrcore.abilities.prompting import Prompted
from amrcore.engine import Engine
from amrcore.errors import ModelError
from amrcore.record import Record
from amrcore.similarity import similar_records
from amrweb.engines import engine_spec


def with_examples(engine: Engine[Any, Any], examples: Iterable[Record] | None) -> Engine[Any, Any]:
    """The engine with these records to choose its examples from, or as it is with None."""
    if examples is None:
        return engine
    endpoint = engine_spec(engine.task, engine.name).endpoint
    if not isinstance(engine, Prompted) or (endpoint and not endpoint.chat):
        raise ModelError(f"The {engine.name} engine takes no examples: they are for a language model's prompt")
    records = list(examples)
    for record in records:
        record.require_sentence()
    return engine.with_examples(similar_records(records))
