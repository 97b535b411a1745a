"""``:wiki`` for the command line and the library."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from amrcore.abilities.wiki import Wikifier
from amrcore.engine import Engine
from amrcore.errors import ModelError
from amrcore.record import Record


def wikifier(parser: Engine[Any, Any]) -> Callable[[Record], Record]:
    """The function that adds ``:wiki`` to a parser's records."""
    if not isinstance(parser, Wikifier):
        raise ModelError(f"A model of the {parser.name} engine holds no :wiki links: use the neural engine")
    return parser.wikify
