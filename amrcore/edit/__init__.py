"""Edit a record's graph and keep its alignments. Records are immutable, so every edit gives a new one."""

from amrcore.edit._carry import carry_over
from amrcore.edit._draft import Edited
from amrcore.edit._operations import add_edge, add_node, delete_edge, delete_node, set_label, set_role, set_top

__all__ = [
    "Edited",
    "add_edge",
    "add_node",
    "carry_over",
    "delete_edge",
    "delete_node",
    "set_label",
    "set_role",
    "set_top",
]
