"""A record as concept fragments on spans with links between them, and the way back."""

from parsing._common.fragments._assembly import assemble, assemble_with_ids
from parsing._common.fragments._decomposition import Decomposition, Link, Placed, Position, decompose, span_of_nodes
from parsing._common.fragments._fragment import Fragment, connected_parts, role_order

__all__ = [
    "Decomposition",
    "Fragment",
    "Link",
    "Placed",
    "Position",
    "assemble",
    "assemble_with_ids",
    "connected_parts",
    "decompose",
    "role_order",
    "span_of_nodes",
]
