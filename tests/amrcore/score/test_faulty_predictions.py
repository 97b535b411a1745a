import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import amrweb
from amrcore.analysis import analyse_parse
from amrcore.errors import InputError
from amrcore.formats import read, write_graph
from amrcore.score import Counts, fine_grained
from tests.amrcore.strategies import graphs

# Model-labelled.
GOLD = "(g / graze-01 :ARG0 (g2 / goat :quant 2) :manner (s / slow))"
NODES = [{"id": 0, "label": "graze-01"}, {"id": 1, "label": "goat"}, {"id": 2, "label": "slow"}]
EDGES = [{"source": 0, "target": 1, "label": "ARG0"}, {"source": 0, "target": 2, "label": "manner"}]


def mrp(**fields):
    return json.dumps({"framework": "amr", "tops": [0], "nodes": NODES, "edges": EDGES, **fields})


@pytest.mark.parametrize(
    ("text", "matched", "predicted"),
    [
        (mrp(edges=EDGES[:1]), 4, 5),
        (mrp(edges=[*EDGES, {"source": 0, "target": 9, "label": "time"}]), 6, 6),
        (mrp(nodes=[*NODES[:2], {"id": 2}]), 5, 6),
        (mrp(input="Goats", nodes=[*NODES[:2], {**NODES[2], "anchors": [{"from": 8, "to": 9}]}]), 6, 6),
        (GOLD[:-2], 7, 7),
        (GOLD.replace("2)", "2))"), 7, 7),
        (GOLD.replace("g2", "g"), 7, 7),
        (GOLD.replace("(s / slow)", "s"), 5, 6),
        (GOLD.replace("(s / slow)", ""), 5, 5),
        (GOLD.replace("slow", ""), 6, 7),
        (GOLD.replace(":manner", ""), 6, 7),
        (GOLD.replace(":quant 2", ":quant 2/3"), 6, 7),
        ("# ::tok Goats\n" + GOLD.replace("slow", "slow~e.4"), 7, 7),
        (GOLD.replace(":quant 2", ':quant "2'), 0, 0),
    ],
)
def test_a_faulty_prediction_is_an_error_and_is_scored_for_what_it_has(text, matched, predicted):
    (error,) = read(text)
    assert isinstance(error, InputError)
    assert amrweb.score([error], GOLD).total == Counts(matched, predicted, 7)


def test_loose_parts_cost_precision_in_every_score():
    nodes = [*NODES[:2], {"id": 2, "label": "run-02", "properties": ["polarity"], "values": ["-"]}]
    (error,) = read(mrp(nodes=nodes, edges=EDGES[:1]))
    scores = fine_grained([error.salvaged], list(read(GOLD)))
    totals = [scores[name].total for name in ("smatch", "unlabeled", "concepts", "negations", "srl")]
    assert totals == [Counts(4, 6, 7), Counts(4, 6, 7), Counts(2, 3, 3), Counts(0, 1, 0), Counts(3, 3, 3)]
    lost = [fact for fact in analyse_parse(error.salvaged, next(read(GOLD))).facts if fact.kind.startswith("lost")]
    assert len(lost) == (6 - 4) + (7 - 4)


@given(graphs(), st.integers(1, 9))
def test_missing_brackets_at_the_end_cost_nothing(graph, cut):
    text = write_graph(graph)
    (error,) = read(text[:-cut] + text[-cut:].rstrip(")"))
    assert write_graph(error.salvaged.graph) == text
