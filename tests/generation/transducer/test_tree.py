import pytest

from amrcore.formats import read_graph
from generation.transducer._tree import spanning_tree


def written(node):
    return " ".join([f"({node.label}", *(f"{child.role} {written(child)}" for child in node.children)]) + ")"


@pytest.mark.parametrize(
    ("penman", "tree", "left_out"),
    [
        (
            "(t / try-01 :ARG1 (r / run-02 :ARG0 (d / dog)) :ARG0 d)",
            "(try-01 :ARG0 (dog) :ARG1 (run-02))",
            [("run-02", ":ARG0", "dog")],
        ),
        ("(c / cat :ARG0-of (p / purr-01) :mod (o / old))", "(cat :mod (old) :ARG0-of (purr-01))", []),
        ("(a / and :op10 (z / z) :op2 (y / y))", "(and :op2 (y) :op10 (z))", []),
        ("(a / ask-01 :ARG1 (b / beg-01 :ARG1 a))", "(ask-01 :ARG1 (beg-01))", [("beg-01", ":ARG1", "ask-01")]),
        ('(c / city :wiki "Q" :name (n / name :op2 "Paz" :op1 "La"))', '(city :name (name "La Paz"))', []),
        ('(g / go-02 :polarity "-" :time (e / ever))', "(go-02 :polarity (:polarity never))", []),
        (
            "(p / possible-01 :polarity - :time (n / now) :ARG1 (f / fly-01 :ARG0 (i / i)))",
            "(fly-01 :ARG0 (i) :modal (possible-01 :polarity (:polarity -)) :time (now))",
            [],
        ),
    ],
)
def test_the_transducer_input(penman, tree, left_out):
    root, references = spanning_tree(read_graph(penman))
    assert written(root) == tree
    assert [(r.parent.label, r.role, r.referent.label) for r in references] == left_out
