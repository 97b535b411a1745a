"""JAMR, the graph-based parser of Flanigan et al. (2014) and Flanigan (2018, chapters 3 and 4)."""

from parsing.jamr._engine import JamrParser

__all__ = ["JamrParser"]
