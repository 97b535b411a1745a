"""Edit a record and keep its alignments and marks. Records are immutable, so every edit gives a new one."""

from amrcore.edit._boundaries import join_records, split_record
from amrcore.edit._carry import carry_over
from amrcore.edit._commands import COMMAND_HELP, run_command
from amrcore.edit._draft import Edited
from amrcore.edit._edges import add_edge, delete_edge, keep_edge, move_edge, reverse_edge, set_role
from amrcore.edit._identity import find_nodes
from amrcore.edit._marks import Marks, marks_of
from amrcore.edit._merging import merge_nodes
from amrcore.edit._nodes import (
    add_name,
    add_node,
    add_top,
    delete_node,
    rename_variable,
    set_label,
    set_name,
    set_top,
)
from amrcore.edit._redoing import redo_edges
from amrcore.edit._reification import REIFICATIONS, dereify, reify
from amrcore.edit._wording import Wording, join_sentences, reword, reword_sentence, split_sentence
from amrcore.edit._words import align_edge, align_nodes, merge_tokens, split_token
from amrcore.scheme import Reification

__all__ = [
    "COMMAND_HELP",
    "REIFICATIONS",
    "Edited",
    "Marks",
    "Reification",
    "Wording",
    "add_edge",
    "add_name",
    "add_node",
    "add_top",
    "align_edge",
    "align_nodes",
    "carry_over",
    "delete_edge",
    "delete_node",
    "dereify",
    "find_nodes",
    "join_records",
    "join_sentences",
    "keep_edge",
    "marks_of",
    "merge_nodes",
    "merge_tokens",
    "move_edge",
    "redo_edges",
    "reify",
    "rename_variable",
    "reverse_edge",
    "reword",
    "reword_sentence",
    "run_command",
    "set_label",
    "set_name",
    "set_role",
    "set_top",
    "split_record",
    "split_sentence",
    "split_token",
]
