"""Likely errors in finished annotations: like phrases annotated differently, and a confident parser that disagrees.

`_variation` compares the annotations with one another, `_disagreement` compares one with a parse, and `_ranking` joins
the two.
"""

from amrcore.consistency._disagreement import disagreements
from amrcore.consistency._ranking import find_inconsistencies
from amrcore.consistency._values import Disagreement, Inconsistency, Variation

__all__ = ["Disagreement", "Inconsistency", "Variation", "disagreements", "find_inconsistencies"]
