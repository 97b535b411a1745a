"""Mending, splitting and joining records, and finding their nodes again."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from amrcore.alignment import Alignment
from amrcore.edit import (
    align_nodes,
    carry_over,
    delete_node,
    find_nodes,
    join_records,
    rename_variable,
    reword,
    set_label,
    split_record,
)
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrcore.record import Record
from tests.amrcore.edit.samples import RECORD, aligned
from tests.amrcore.strategies import WORDS, spanned_records, wild_records

quick = settings(max_examples=40, deadline=None, derandomize=True)
TWO = aligned("(s / see-01 :ARG0 (p / person) :ARG1 (p2 / person))", "He saw her", p=0, s=1, p2=2)


def flat(record):
    return " ".join(write_graph(record.graph).split())


def words(record):
    said = record.sentence.words
    return {span.nodes[0]: " ".join(said[index] for index in span.tokens) for span in record.concept_spans}


@pytest.mark.parametrize(
    ("text", "changed"),
    [
        ("Mara wanted to sleep late .", {"w": "wanted"}),
        ("Today Mara wants to sleep very late!", {}),
        ("Mara wants to sleep .", {"l": None}),
        ("Mara wants to slee p late .", {"s": "to slee p"}),
        ("Mara wants tosleep late .", {"s": "tosleep"}),
        ("Jo wants to sleep late .", {"n": "Jo"}),
    ],
)
def test_a_mended_text_keeps_its_alignments(text, changed):
    mended = reword(RECORD, text, tokenize)
    assert (mended.graph, mended.sentence.text) == (RECORD.graph, text)
    assert words(mended) == {node: said for node, said in (words(RECORD) | changed).items() if said}


def test_tokens_that_no_change_touches_stay_as_they_were_cut():
    record = replace(TWO, sentence=tokenize("New York saw hre", ["New York", "saw", "hre"]))
    assert reword(record, "New York saw her", tokenize).sentence.words == ("New York", "saw", "her")


def test_a_split_gives_each_side_its_nodes_and_copies_a_shared_one():
    first, second = split_record(RECORD, len("Mara wants"))
    assert flat(first) == '(w / want-01 :ARG0 (p / person :name (n / name :op1 "Mara")))'
    assert flat(second) == "(s / sleep-01 :ARG0 (p / person) :time (l / late))"
    assert (second.sentence.text, words(second)) == ("to sleep late .", {"s": "to sleep", "l": "late"})
    assert [each.tokens for each in second.alignments if each.edges] == [(2,)]
    assert find_nodes(RECORD, [first, second]) == {node: (int(node in "sl"), node) for node in "wpnsl"}


def test_a_copied_umr_pronoun_keeps_its_person():
    graph = read_graph("(w / want-01 :ARG0 (p / person :refer-person 3rd) :ARG1 (s / sleep-01 :ARG0 p))")
    spans = tuple(Alignment((index,), (node,)) for index, node in enumerate("pws"))
    _, second = split_record(Record(graph, tokenize("She wants sleep"), spans), len("She wants"))
    assert flat(second) == "(s / sleep-01 :ARG0 (p / person :refer-person 3rd))"


def test_a_list_that_a_split_shortens_is_counted_from_one_again():
    graph = read_graph("(a / and :op1 (o / owl) :op2 (b / bat) :op3 (c / cat))")
    spans = tuple(Alignment((index,), (node,)) for index, node in enumerate("obac"))
    first, second = split_record(Record(graph, tokenize("Owls bats and cats"), spans), len("Owls"))
    assert (flat(first), flat(second)) == ("(o / owl)", "(a / and :op1 (b / bat) :op2 (c / cat))")


def test_a_side_without_nodes_has_no_record_and_an_empty_side_is_refused():
    assert split_record(RECORD, len(RECORD.sentence.text) - 1)[1] is None
    with pytest.raises(InputError, match="both sides"):
        split_record(RECORD, 0)


@quick
@given(wild_records(), WORDS)
def test_any_new_text_is_covered_by_its_tokens(record, extra):
    old = record.sentence.text
    text = f"{extra[0]}{old[1:4]} {' '.join(extra[1:])}{old[5:]}"
    assert "".join(reword(record, text, tokenize).sentence.words) == "".join(text.split())


@quick
@given(wild_records(), st.integers(1, 20))
def test_any_split_keeps_the_nodes_and_can_be_written(record, offset):
    assume(record.sentence.text[offset:].strip())
    parts = [part for part in split_record(record, offset) if part]
    assert {node for part in parts for node in part.graph.nodes} >= set(record.graph.nodes)
    assert all(set(read_graph(write_graph(part.graph)).nodes) == set(part.graph.nodes) for part in parts)


@quick
@given(spanned_records(), spanned_records())
def test_a_join_keeps_every_node_and_edge(first, second):
    joined = join_records(first, second)
    graph = read_graph(write_graph(joined.graph))
    assert set(graph.nodes) == set(joined.graph.nodes)
    assert len(graph.nodes) == len(first.graph.nodes) + len(second.graph.nodes) + 1
    assert len(graph.edges) == len(first.graph.edges) + len(second.graph.edges) + 2
    assert list(words(joined).values()) == [*words(first).values(), *words(second).values()]


def test_splitting_undoes_joining():
    joined = join_records(RECORD, TWO)
    assert find_nodes(TWO, [joined]) == {"s": (0, "s2"), "p": (0, "p3"), "p2": (0, "p2")}
    first, second = split_record(joined, len(RECORD.sentence.text))
    assert (flat(first), first.alignments) == (flat(RECORD), RECORD.alignments)
    assert flat(second) == "(s2 / see-01 :ARG0 (p3 / person) :ARG1 (p2 / person))"


@pytest.mark.parametrize(
    ("new", "found"),
    [
        (rename_variable(TWO, "p", "x").record, {"p": "x", "p2": "p2"}),
        (set_label(TWO, "p", "he").record, {"p": "p", "p2": "p2"}),
        (delete_node(TWO, "p").record, {"p2": "p2"}),
        (align_nodes(TWO, ["p"], [1]).record, {"p": "p", "p2": "p2"}),
        (carry_over(TWO, read_graph("(a / see-01 :ARG0 (b / man) :ARG1 (c / person))")), {"p": "b", "p2": "c"}),
        # Other parses: the same variables for other words, and other concepts for the same words.
        (
            aligned("(s / see-01 :ARG1 (p / person) :ARG0 (p2 / person))", "He saw her", p2=0, p=2),
            {"p": "p2", "p2": "p"},
        ),
        (aligned("(s / see-01 :ARG0 (p / person))", "He saw her", s=1, p=2), {"p2": "p"}),
        (aligned("(l / look-01 :ARG0 (h / he) :ARG1 (s2 / she))", "He saw her", h=0, s2=2), {"p": "h", "p2": "s2"}),
    ],
)
def test_nodes_are_found_again_or_not_at_all(new, found):
    assert {node: now for node, (_, now) in find_nodes(TWO, [new]).items() if node != "s"} == found
