from dataclasses import replace

import pytest

from amrcore import edit
from amrcore.formats import read_graph
from amrcore.graph import Edge
from amrcore.record import Confidence
from tests.amrcore.edit.samples import aligned

SEES, SEEN = Edge("s", ":ARG0", "c"), Edge("s", ":ARG1", "d")
PARSE = replace(
    aligned("(s / see-01 :ARG0 (c / cat) :ARG1 (d / dog))", "cat sees dog", c=0, s=1, d=2),
    confidence=Confidence({"s": 0.9, "c": 0.8, "d": 0.7}, {SEES: 0.6, SEEN: 0.5}),
)


@pytest.mark.parametrize(
    ("command", "penman", "nodes", "edges", "by_person"),
    [
        ("rename c x", "(s / see-01 :ARG0 (x / cat) :ARG1 (d / dog))", "sxd", [0.6, 0.5], []),
        ("replace c lion", "(s / see-01 :ARG0 (c / lion) :ARG1 (d / dog))", "sd", [0.6, 0.5], []),
        ("replace s :ARG1 :ARG2", "(s / see-01 :ARG0 (c / cat) :ARG2 (d / dog))", "scd", [0.6], ["s :ARG2 d"]),
        ("reverse s :ARG1", "(s / see-01 :ARG0 (c / cat) :ARG1-of (d / dog))", "scd", [0.6], ["d :ARG1 s"]),
        ("d :poss c", "(s / see-01 :ARG0 (c / cat) :ARG1 (d / dog :poss c))", "scd", [0.6, 0.5], ["d :poss c"]),
        ("top d", "(d / dog :ARG1-of (s / see-01 :ARG0 (c / cat)))", "scd", [0.6, 0.5], []),
        ("delete c", "(s / see-01 :ARG1 (d / dog))", "sd", [0.5], []),
    ],
)
def test_an_operation_and_the_same_edit_of_the_text_leave_the_same_marks(command, penman, nodes, edges, by_person):
    marks = edit.marks_of(edit.run_command(PARSE, command).record)
    assert marks == edit.marks_of(edit.carry_over(PARSE, read_graph(penman)))
    assert ("".join(marks.nodes), list(marks.edges.values())) == (nodes, edges)
    assert marks.by_person == {Edge(*edge.split()) for edge in by_person}


def test_a_kept_edge_stays_a_persons_until_it_is_given_back():
    kept = edit.run_command(PARSE, "keep s :ARG1; rename d x").record
    typed = edit.carry_over(kept, read_graph("(s / see-01 :ARG1 (y / dog) :ARG0 (c / cat))"))
    assert edit.marks_of(typed).by_person == {Edge("s", ":ARG1", "y")}
    assert edit.marks_of(edit.keep_edge(typed, Edge("s", ":ARG1", "y"), kept=False).record).by_person == set()
