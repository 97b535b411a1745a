from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.align import RuleAligner
from amrcore.check import check
from amrcore.edit import merge_tokens, run_command, set_role, split_token
from amrcore.engine import Generator
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read, read_graph, write
from amrcore.graph import Edge
from amrcore.record import Record
from amrcore.score import Counts, arc_f1
from amrcore.word_graph import Arc, Word, WordGraph, draw_arcs, from_record, label_of_role, role_of_label, to_record
from tests.amrcore.word_graph.word_graphs import LABELS, word_graphs

SVG = "{http://www.w3.org/2000/svg}"


def graph_of(text, arcs, tops=(1,)):
    sentence = tokenize(text, text.split())
    return WordGraph(sentence, tuple(map(Word, sentence.words)), tuple(Arc(*arc) for arc in arcs), tops)


class Mute(Generator):
    name = "mute"
    train = _read = _write = _run_one = None


OWLS = to_record(graph_of("Owls hunt mice .", [(1, 0, "ARG1"), (1, 2, "ARG2")]))


@given(LABELS | st.text())
def test_any_label_is_a_role_that_reads_back_unturned(label):
    (edge,) = read_graph(f"(a / x {role_of_label(label)} (b / y))").edges
    assert (edge.source, label_of_role(edge.role)) == ("a", label)


@settings(max_examples=40)
@given(word_graphs())
def test_a_record_carries_all_of_a_word_graph(graph):
    (stored,) = read("".join(write([to_record(graph)])))
    assert from_record(stored) == graph
    assert check(stored) == []
    drawn = ElementTree.fromstring(draw_arcs(stored)).findall(f"{SVG}g[@class='edge']")
    assert len(drawn) == len(graph.arcs) + len(graph.tops)


def test_singletons_and_bad_values():
    assert from_record(OWLS).singletons == {3}
    with pytest.raises(InputError, match="names word 8, but the sentence has 2"):
        graph_of("Owls hunt", [(1, 7, "ARG1")])


def test_without_alignments_or_sentence_words_stand_as_written():
    assert from_record(replace(OWLS, alignments=())) == from_record(Record(OWLS.graph)) == from_record(OWLS)


@pytest.mark.parametrize(
    ("command", "arcs", "tops"),
    [
        ("delete w2 :ARG2 w3", [(1, 0, "ARG1")], (1,)),
        ("delete w1", [(1, 2, "ARG2")], (1,)),
        ("replace w2 :ARG2 w3 with :obl:in_front_of", [(1, 0, "ARG1"), (1, 2, "obl:in_front_of")], (1,)),
        ("w1 :_and_c w3; top w1", [(0, 2, "_and_c"), (1, 0, "ARG1"), (1, 2, "ARG2")], (0,)),
        ("reverse w2 :ARG1 w1; g :top w3", [(0, 1, "ARG1"), (1, 2, "ARG2")], (1, 2)),
    ],
)
def test_corrections(command, arcs, tops):
    assert from_record(run_command(OWLS, command).record) == graph_of("Owls hunt mice .", arcs, tops)


@pytest.mark.parametrize("typed", ["nmod:poss", ":nmod.poss"])
def test_a_label_may_be_typed_either_way(typed):
    assert from_record(set_role(OWLS, Edge("w2", ":ARG1", "w1"), typed).record).arcs[0] == Arc(1, 0, "nmod:poss")


def test_arcs_follow_their_words_when_tokens_change():
    assert from_record(split_token(OWLS, 0, 3).record).arcs == (Arc(2, 0, "ARG1"), Arc(2, 3, "ARG2"))
    merged = merge_tokens(OWLS, [0, 1]).record
    assert from_record(merged).arcs == (Arc(0, 1, "ARG2"),)
    assert [finding.code for finding in check(merged)] == ["shared-word"]


def test_a_node_without_a_word_is_warned_of():
    assert [(each.code, each.node) for each in check(run_command(OWLS, "unalign w3").record)] == [
        ("unaligned-node", "w3")
    ]


def test_amr_engines_leave_word_graphs_alone():
    assert not RuleAligner.can_learn_from(OWLS)
    assert RuleAligner.load().run([OWLS]) == [OWLS]
    (refusal,) = Mute().run([OWLS.graph])
    assert "generated only from AMR" in str(refusal)


def test_the_picture_shows_words_and_labels_as_text_with_longer_arcs_higher():
    svg = ElementTree.fromstring(draw_arcs(to_record(graph_of("<b> & x", [(0, 1, "a:b"), (0, 2, "<i>")], ()))))
    heights = {text.text: float(text.get("y")) for text in svg.iter(f"{SVG}text")}
    assert heights["<i>"] < heights["a:b"] < heights["<b>"] == heights["&"]


def test_scores_count_tops_and_failures():
    parsed = to_record(graph_of("Owls hunt mice .", [(1, 0, "ARG1"), (1, 2, "ARG1"), (1, 3, "punct")], (0,)))
    assert arc_f1([parsed, None], [OWLS, OWLS]).sentences == (Counts(1, 4, 3), Counts(0, 0, 3))
    assert arc_f1([parsed], [OWLS], labelled=False).total == Counts(2, 4, 3)


def test_other_tokens_cost_only_the_arcs_of_the_words_that_differ():
    parsed = to_record(graph_of("Owl s hunt mice .", [(2, 0, "ARG1"), (2, 3, "ARG2")], (2,)))
    assert arc_f1([parsed], [OWLS]).total == Counts(2, 3, 3)
