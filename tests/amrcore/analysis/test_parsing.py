from collections import Counter
from xml.etree import ElementTree

import pytest
from hypothesis import given

from amrcore.analysis import Fact, analyse_parse, draw_errors
from amrcore.formats import read
from amrcore.record import Record
from amrcore.score import Counts
from tests.amrcore.strategies import graphs, spanned_records


def facts(predicted, gold):
    return Counter(analyse_parse(*read(predicted), *read(gold)).facts)


def errors(predicted, gold):
    return {tuple(fact) for fact in facts(predicted, gold) if fact.kind != "right_role" and "lost" not in fact.kind}


def lost(predicted, gold):
    return {fact.kind: count for fact, count in facts(predicted, gold).items() if "lost" in fact.kind}


@pytest.mark.parametrize(
    ("predicted", "gold", "found"),
    [
        ("(x / see-01 :ARG1 (y / cat))", "(s / see-01 :ARG0 (c / cat))", {("wrong_role", ":ARG0", ":ARG1")}),
        ("(x / cat :part (y / tail))", "(c / cat :part-of (t / tail))", {("wrong_role", ":part", ":part-of")}),
        ("(x / soup :domain (y / hot))", "(s / soup :mod (h / hot))", {("wrong_role", ":mod", ":domain")}),
        ("(x / Soup :domain-of (y / hot) :wiki -)", "(s / soup :mod (h / hot))", set()),
        ("(x / see-01 :ARG0 (y / dog))", "(s / see-01 :ARG0 (c / cat))", {("swapped_concept", "cat", "dog")}),
        (
            "(x / cat :time (y / run-01))",
            "(c / cat :ARG0-of (r / run-02))",
            {("swapped_sense", "run-02", "run-01"), ("wrong_role", ":ARG0", ":time-of")},
        ),
        (
            "(x / cat :time (y / now))",
            "(c / cat :mod (b / big))",
            {
                ("missed_concept", "big", ""),
                ("invented_concept", "", "now"),
                ("missing_role", ":mod", ""),
                ("extra_role", "", ":time"),
            },
        ),
        ("(x / cat :quant 3)", "(c / cat :quant 2)", {("wrong_constant", ":quant 2", ":quant 3")}),
        ("(x / cat :value 2)", "(c / cat :quant 2)", {("wrong_role", ":quant", ":value")}),
    ],
)
def test_errors(predicted, gold, found):
    assert errors(predicted, gold) == found


def test_concepts_on_different_words_are_not_taken_for_a_swap():
    gold = "# ::tok big old cat\n(c / cat~e.2 :mod (b / big~e.0))"
    assert errors("# ::tok big old cat\n(c / cat~e.2 :mod (o / old~e.1))", gold) == {
        ("missed_concept", "big", ""),
        ("invented_concept", "", "old"),
    }
    assert ("swapped_concept", "big", "large") in errors("# ::tok big old cat\n(c / cat :time (l / large~e.0))", gold)


def test_span_errors_are_kept_apart_from_edge_errors():
    gold = "(w / want-01 :polarity - :ARG0 (c / cat :mod (b / big)) :ARG1 (s / sleep-01 :ARG0 c))"
    predicted = "(s / sleep-01 :ARG2-of (w / want-01 :ARG0 (c / cat)))"
    assert lost(predicted, gold) == {
        "lost_to_concepts": 1,
        "lost_with_concepts": 1,
        "lost_to_constants": 1,
        "lost_to_roles": 2,
        "lost_to_attachment": 1,
        "lost_to_top": 2,
    }
    scores = analyse_parse(*read(predicted), *read(gold)).scores
    assert scores["edges_between_right_concepts"].total == Counts(1, 2, 3)


@given(predicted=spanned_records(), gold=spanned_records())
def test_the_facts_add_up_to_the_scores(predicted, gold):
    findings = analyse_parse(predicted, gold)
    kinds, smatch = Counter(fact.kind for fact in findings.facts), findings.scores["smatch"].total
    assert (
        sum(count for kind, count in kinds.items() if "lost" in kind)
        == smatch.predicted + smatch.gold - 2 * smatch.matched
    )
    concepts, swapped = findings.scores["concepts"].total, kinds["swapped_concept"] + kinds["swapped_sense"]
    assert kinds["missed_concept"] + swapped == concepts.gold - concepts.matched
    assert kinds["invented_concept"] + swapped == concepts.predicted - concepts.matched


def test_a_failed_parse_misses_everything():
    findings = analyse_parse(None, *read("(c / cat :quant 2)"))
    assert findings.value("smatch") == 0
    assert {Fact("missed_concept", "cat"), Fact("wrong_constant", ":quant 2")} <= set(findings.facts)
    assert sum("lost" in fact.kind for fact in findings.facts) == 3


def parts(svg):
    groups = (group for group in ElementTree.fromstring(svg).iterfind(".//{*}g") if group.get("data-status"))
    return {
        (
            group.get("data-status"),
            " ".join(" ".join(text.text for text in group.iterfind("{*}text")).split()),
            group[0].get("stroke-dasharray"),
        )
        for group in groups
    }


def test_the_picture_marks_each_part_by_sign_and_line_as_well_as_colour():
    (predicted,) = read("(x / run-01 :ARG1 (y / cat) :time (n / now))")
    (gold,) = read("(c / cat :ARG0-of (r / run-02) :quant 2)")
    assert parts(draw_errors(predicted, gold)) == {
        ("right", "cat", None),
        ("changed", "− run-02 + run-01", None),
        ("changed", "− :ARG0-of + :ARG1-of", None),
        *(("missing", f"− {label}", "5,3") for label in ("2", ":quant", "top")),
        *(("extra", f"+ {label}", "1.5,2.5") for label in ("now", ":time", "top")),
    }


def test_labels_stay_text_in_the_picture():
    (gold,) = read('(n / name :op1 "<script>&amp;\\\\N\\"")')
    assert ("missing", '− "<script>&amp;\\\\N\\""', "5,3") in parts(draw_errors(None, gold))


@given(graph=graphs(max_nodes=4))
def test_a_graph_over_itself_is_all_right(graph):
    assert {status for status, _, _ in parts(draw_errors(Record(graph), Record(graph)))} == {"right"}
