import json
import random

import pytest

from amrcore.calibration import Calibration, Outcome, calibration_error, outcomes
from amrcore.formats import read_graph
from amrcore.record import Confidence, Record

GOLD = read_graph("(s / see-01 :ARG0 (c / cat) :ARG1 (b / bird))")


def parse_of(text, probability):
    graph = read_graph(text)
    return Record(
        graph,
        confidence=Confidence({node.id: probability for node in graph.nodes}, dict.fromkeys(graph.edges, probability)),
    )


def boastful_parses(seed, count=150):
    """A parser that claims 0.99, and gets a third of its nodes and half of its edges wrong half of the time."""
    chance = random.Random(seed)
    texts = ["(s / see-01 :ARG0 (c / cat) :ARG1 (b / bird))", "(s / see-01 :ARG0 (c / dog) :ARG2 (b / bird))"]
    return [parse_of(chance.choice(texts), 0.99) for _ in range(count)]


def test_parts_are_judged_under_the_smatch_mapping():
    nodes, edges = outcomes(parse_of("(x / see-01 :ARG0 (y / dog) :ARG2 (z / Bird))", 0.5), GOLD)
    assert [outcome.right for outcome in nodes] == [True, False, True]
    assert edges == [Outcome(0.5, True), Outcome(0.5, False)]


def test_a_boastful_parser_is_brought_to_its_accuracy():
    calibration = Calibration.fit(boastful_parses(0), [GOLD] * 150)
    calibration = Calibration.from_json(json.loads(json.dumps(calibration.to_json())))

    def errors(parses):
        nodes, edges = zip(*(outcomes(parse, GOLD) for parse in parses), strict=True)
        return [calibration_error(outcome for own in part for outcome in own) for part in (nodes, edges)]

    others = boastful_parses(1)
    assert errors(others) == pytest.approx([0.16, 0.24], abs=0.04)
    assert max(errors([calibration.apply(parse) for parse in others])) < 0.05


def test_a_parse_of_one_node_or_with_no_confidences_passes():
    calibration = Calibration.fit(boastful_parses(0), [GOLD] * 150)
    assert 0 < calibration.apply(parse_of("(r / rain-01)", 1.0)).confidence.nodes["r"] < 1
    assert calibration.apply(Record(GOLD)).confidence is None


def test_too_little_gives_nothing():
    assert Calibration.fit(boastful_parses(0, 5), [GOLD] * 5) is None
    assert calibration_error([]) is None
