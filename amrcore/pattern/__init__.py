"""Finding parts of graphs by PENMAN patterns with wildcards and variables. docs/search.md gives the notation."""

from amrcore.pattern._labels import Label, forward_role, plain_label
from amrcore.pattern._matching import Budget, Match, TooMuchWork, find_matches
from amrcore.pattern._syntax import Pattern, PatternEdge, PatternNode, read_label, read_pattern, read_role

__all__ = [
    "Budget",
    "Label",
    "Match",
    "Pattern",
    "PatternEdge",
    "PatternNode",
    "TooMuchWork",
    "find_matches",
    "forward_role",
    "plain_label",
    "read_label",
    "read_pattern",
    "read_role",
]
