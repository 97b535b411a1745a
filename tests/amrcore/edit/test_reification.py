import pytest

from amrcore import edit
from amrcore.alignment import RELATION
from amrcore.errors import InputError
from amrcore.graph import Edge
from tests.amrcore.edit.samples import aligned, edge_words, spans, text

IN = Edge("m", ":location", "j")


def test_a_preposition_goes_from_the_edge_to_its_concept_and_back():
    record = edit.align_edge(aligned("(m / marble :location (j / jar))", "marble in jar"), IN, [1]).record
    reified = edit.reify(record, IN)
    assert text(reified) == "(m / marble :ARG1-of (b / be-located-at-91 :ARG2 (j / jar)))"
    assert (spans(reified), edge_words(reified)) == ({((1,), ("b",), True)}, set())
    back = edit.dereify(reified.record, "b")
    assert (text(back), spans(back)) == ("(m / marble :location (j / jar))", set())
    assert edge_words(back) == {(RELATION, (1,), (IN,))}


@pytest.mark.parametrize(
    ("penman", "label", "expected"),
    [
        ("(a / go :polarity -)", None, "(a / go :ARG1-of (h / have-polarity-91 :ARG2 -))"),
        ("(a / jar :location-of (b / pea))", None, "(a / jar :ARG2-of (b2 / be-located-at-91 :ARG1 (b / pea)))"),
        ("(a / hat :poss (b / boy))", "have-03", "(a / hat :ARG1-of (h / have-03 :ARG0 (b / boy)))"),
        ("(a / red :domain (b / hat))", None, "(a / red :ARG2-of (h / have-mod-91 :ARG1 (b / hat)))"),
    ],
)
def test_reification_keeps_the_layout(penman, label, expected):
    record = aligned(penman, "")
    assert text(edit.reify(record, record.graph.edges[0], label)) == expected


@pytest.mark.parametrize("row", edit.REIFICATIONS, ids=lambda row: f"{row.role} {row.concept}")
def test_every_reification_can_be_undone(row):
    record = aligned(f"(x / cat {row.role} (y / dog))", "")
    reified = edit.reify(record, record.graph.edges[0], row.concept)
    same = {"(x / cat :subset-of (y / dog))"} if row.role == ":superset" else set()
    assert text(edit.dereify(reified.record, reified.focus)) in {f"(x / cat {row.role} (y / dog))", *same}


def test_a_dereified_top_hands_over_to_the_edges_source():
    record = aligned("(b / be-located-at-91 :ARG1 (m / marble) :ARG2 (j / jar))", "")
    assert text(edit.dereify(record, "b")) == "(m / marble :location (j / jar))"


@pytest.mark.parametrize(
    ("penman", "message"),
    [
        ("(b / be-located-at-91 :polarity - :ARG1 (m / marble) :ARG2 (j / jar))", "also has :polarity"),
        ("(k / know-01 :ARG1 (b / be-located-at-91 :ARG1 (m / marble) :ARG2 (j / jar)))", "also has :ARG1-of"),
        ("(b / be-located-at-91 :ARG1 (m / marble))", "needs both :ARG1 and :ARG2"),
        ("(b / boy)", "not the reification"),
    ],
)
def test_dereifying_never_loses_an_edge(penman, message):
    with pytest.raises(InputError, match=message):
        edit.dereify(aligned(penman, ""), "b")
