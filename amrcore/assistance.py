"""Another name for `amrcore.abilities.assistance`."""

from amrcore.abilities.assistance import Alternative, Assistant, Vocabulary

__all__ = ["Alternative", "Assistant", "Vocabulary"]
