"""One aligned sentence to edit, and short ways to look at the result."""

from amrcore.alignment import RELATION, Alignment
from amrcore.english import tokenize
from amrcore.formats import read_graph, write_graph
from amrcore.graph import Edge
from amrcore.record import Record

TIME = Edge("s", ":time", "l")
RECORD = Record(
    read_graph(
        '(w / want-01 :ARG0 (p / person :name (n / name :op1 "Mara")) :ARG1 (s / sleep-01 :ARG0 p :time (l / late)))'
    ),
    tokenize("Mara wants to sleep late ."),
    (
        Alignment((0,), ("p", "n", "n:op1")),
        Alignment((1,), ("w",)),
        Alignment((2, 3), ("s",)),
        Alignment((4,), ("l",)),
        Alignment((4,), edges=(TIME,), kind=RELATION),
    ),
)


def text(edited):
    return " ".join(write_graph(edited.record.graph).split())


def spans(edited):
    return {(span.tokens, span.nodes, span.by_person) for span in edited.record.concept_spans}


def edge_words(edited):
    return {(each.kind, each.tokens, each.edges) for each in edited.record.alignments if each.edges}


def aligned(penman, sentence, **tokens):
    """A record whose nodes, named as arguments, each have one token."""
    spans = tuple(Alignment((token,), (node,)) for node, token in tokens.items())
    return Record(read_graph(penman), tokenize(sentence), spans)
