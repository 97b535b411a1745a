"""How many of a page's inputs an engine gets at once."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from amrweb.engines import engine_spec
from amrweb.versions.models import ModelVersion

_Input = TypeVar("_Input")
_Output = TypeVar("_Output")


def in_groups(
    version: ModelVersion, run: Callable[[Sequence[_Input]], Sequence[_Output]], inputs: Sequence[_Input]
) -> Iterator[_Output]:
    """Each input's result. A remote engine gets as many as it sends at once, and any other one at a time."""
    endpoint = engine_spec(version.task, version.engine).endpoint
    size = endpoint.parallel * (1 if endpoint.chat else endpoint.batch) if endpoint else 1
    for first in range(0, len(inputs), size):
        yield from run(inputs[first : first + size])
