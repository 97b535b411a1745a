"""From a parser's scored nodes and edges to a record."""

from parsing._common.graphs._cycles import without_cycles
from parsing._common.graphs._given import GivenNodes, best_alternatives
from parsing._common.graphs._roles import DETERMINISTIC_ROLES, NUMBERED_ROLES, unnumbered
from parsing._common.graphs._writing import Item, Relation, empty_parse, write_record, write_with_ids

__all__ = [
    "DETERMINISTIC_ROLES",
    "NUMBERED_ROLES",
    "GivenNodes",
    "Item",
    "Relation",
    "best_alternatives",
    "empty_parse",
    "unnumbered",
    "without_cycles",
    "write_record",
    "write_with_ids",
]
