"""Another name for `amrcore.abilities.introspection`."""

from amrcore.abilities.introspection import Decisions, Introspective

__all__ = ["Decisions", "Introspective"]
