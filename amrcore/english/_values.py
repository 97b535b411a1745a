"""What the dependency parser and the entity tagger give."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Dependency:
    """A word's head, counted from 0 or None for the root, and its Universal Dependencies relation."""

    head: int | None
    relation: str


@dataclass(frozen=True, slots=True)
class Entity:
    """A name at words ``start:end``. Its kind is ``person``, ``organization``, ``location`` or ``other``."""

    start: int
    end: int
    kind: str
