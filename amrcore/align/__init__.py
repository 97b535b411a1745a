"""Aligners: they join every node of a graph to the words of its sentence that evoke it."""

from amrcore.align._engines import CombinedAligner, EmAligner, RuleAligner, shipped_derivations

__all__ = ["CombinedAligner", "EmAligner", "RuleAligner", "shipped_derivations"]
