"""The graphs are model-labelled."""

import pytest

from amrcore.check import check
from amrcore.formats import read

DENIAL = "(d / deny-01 :ARG0 (s / she {}) :ARG1 (o / or :op1 (f / fever) :op2 (r / rash) {}))"


def found(text, graph):
    (record,) = read(f"# ::snt {text}\n{graph}")
    return [(f.code, f.node or record.sentence.words[f.token]) for f in check(record)]


@pytest.mark.parametrize(
    ("text", "graph", "findings"),
    [
        (
            "a pressure of 120/80",
            "(p / pressure :quant 5)",
            [("changed-number", "p:quant"), ("dropped-number", "120/80")],
        ),
        ("Seven cats and 3 dogs", "(a / and :op1 (c / cat) :op2 (d / dog :quant 3))", [("dropped-number", "Seven")]),
        ("at 4:30", '(d / date-entity :time "4:00")', [("changed-number", "d:time"), ("dropped-number", "4:30")]),
        ("some cats", "(c / cat :quant 3)", [("changed-number", "c:quant")]),
        ("Preheat the oven.", "(l / light-04 :ARG1 (o / oven))", [("changed-word", "Preheat")]),
        ("an indirect cost", "(c / cost-01 :ARG1-of (d / direct-02))", [("dropped-negation", "d")]),
        ("a non-toxic paint", "(p / paint :mod (t / toxic))", [("dropped-negation", "t")]),
        ("a non-toxic paint", "(p / paint :mod (t / toxic :polarity - :polarity -))", [("doubled-negation", "t")]),
        (
            "an unkind man",
            "(m / man :polarity - :ARG0-of (k / kind-01))",
            [("dropped-negation", "k"), ("added-negation", "m")],
        ),
        ("He was unhappy.", "(u / unhappy :polarity - :domain (h / he))", [("added-negation", "u")]),
        ("He did not sleep.", "(s / sleep-01 :ARG0 (h / he))", [("dropped-negation", "not")]),
        ("He slept.", "(s / sleep-01 :polarity - :ARG0 (h / he))", [("added-negation", "s")]),
        (
            "She said that he did not sleep.",
            "(s / say-01 :polarity - :ARG0 (x / she) :ARG1 (z / sleep-01 :ARG0 (h / he)))",
            [("misplaced-negation", "s")],
        ),
        (
            "She denies fever, rash or cough.",
            DENIAL.format(":ARG0-of (c / cough-01)", ""),
            [("misplaced-negation", "c")],
        ),
    ],
)
def test_a_breach_is_found_at_its_place(text, graph, findings):
    assert found(text, graph) == findings


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        ("a pressure of 120/80", '(p / pressure :quant "120/80")'),
        ("a ratio of 3:2", "(r / ratio-of :op1 3 :op2 2)"),
        ("two thirds of it", "(i / it :quant 0.67)"),
        ("twice a day", "(r / rate-entity-91 :ARG1 2 :ARG3 (t / temporal-quantity :quant 1 :unit (d / day)))"),
        ("at six", '(d / date-entity :time "18:00")'),
        ("5 June 2012", "(d / date-entity :day 5 :month 6 :year 2012)"),
        ("Apollo 11", '(s / spaceship :name (n / name :op1 "Apollo" :op2 "11"))'),
        ("no one", "(n / no-one)"),
        ("Preheat the oven.", "(h / heat-01 :ARG1 (o / oven))"),
        ("unbreakable", "(p / possible-01 :polarity - :ARG1 (b / break-01))"),
        ("Unlock it.", "(u / unlock-01 :ARG1 (i / it))"),
        ("direct or indirect", "(o / or :op1 (d / direct-02) :op2 (e / direct-02 :polarity -))"),
        ("not unhappy", "(h / happy-01 :ARG1-of (p / have-polarity-91 :polarity - :ARG2 -))"),
        ("not only tea but milk", "(a / and :op1 (t / tea) :op2 (m / milk))"),
        ("He slept, didn't he?", "(s / sleep-01 :ARG0 (h / he))"),
        ("She denies fever, rash or cough.", DENIAL.format("", ":op3 (c / cough-01)")),
    ],
)
def test_a_faithful_graph_is_quiet(text, graph):
    assert found(text, graph) == []
