"""Word graphs: labelled arcs between the tokens of a sentence, and the records that carry them. See docs/sdp.md."""

from amrcore.word_graph._draw import draw_arcs
from amrcore.word_graph._labels import label_of_role, role_of_label
from amrcore.word_graph._records import TOP_ROLE, from_record, is_word_graph, place_nodes, to_record
from amrcore.word_graph._values import Arc, Word, WordGraph

__all__ = [
    "TOP_ROLE",
    "Arc",
    "Word",
    "WordGraph",
    "draw_arcs",
    "from_record",
    "is_word_graph",
    "label_of_role",
    "place_nodes",
    "role_of_label",
    "to_record",
]
