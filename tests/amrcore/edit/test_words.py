import pytest

from amrcore import edit
from amrcore.alignment import REENTRANCY, RELATION
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read, read_graph, write
from amrcore.graph import Edge
from amrcore.record import Record
from tests.amrcore.edit.samples import RECORD, TIME, aligned, edge_words, spans, text


def test_an_edge_has_one_alignment_of_each_kind_until_it_is_unaligned():
    edited = edit.align_edge(edit.align_edge(RECORD, TIME, [2]).record, TIME, [0], REENTRANCY)
    assert edge_words(edited) == {(RELATION, (2,), (TIME,)), (REENTRANCY, (0,), (TIME,))}
    assert spans(edited) == spans(edit.Edited(RECORD))
    assert edge_words(edit.align_edge(edited.record, TIME, [])) == set()


def test_both_halves_of_a_token_keep_its_alignments_and_later_ones_shift():
    edited = edit.split_token(RECORD, 1, 4)
    assert edited.record.sentence.words == ("Mara", "want", "s", "to", "sleep", "late", ".")
    assert {((1, 2), ("w",), False), ((3, 4), ("s",), False)} <= spans(edited)
    assert edge_words(edited) == {(RELATION, (5,), (Edge("s", ":time", "l"),))}
    assert edit.merge_tokens(edited.record, [1, 2]).record == RECORD


def test_merged_tokens_join_their_spans_and_can_be_split_at_the_space():
    record = aligned("(c / cream :mod (i / ice) :time (n / now))", "🙂 ice  cream now", i=1, c=2, n=3)
    merged = edit.merge_tokens(record, [2, 1])
    assert spans(merged) == {((1,), ("c", "i"), True), ((2,), ("n",), False)}
    assert edit.split_token(merged.record, 1, 3).record.sentence == record.sentence
    assert next(read("".join(write([merged.record], "jamr")))).sentence == merged.record.sentence


@pytest.mark.parametrize(
    "name",
    [
        lambda record: edit.add_name(record, "city", [1, 2], parent="l", role=":ARG1"),
        lambda record: edit.run_command(record, "l :ARG1 city New York City"),
        lambda record: edit.run_command(record, 'l :ARG1 city New York City @"new york city"'),
    ],
)
def test_a_joined_token_gives_a_name_each_of_its_words(name):
    named = name(edit.merge_tokens(aligned("(l / leave-11)", "Leave New  York City", l=0), [1, 2]).record)
    assert text(named) == '(l / leave-11 :ARG1 (c / city :name (n / name :op1 "New" :op2 "York" :op3 "City")))'
    assert [span.tokens for span in named.record.concept_spans if "c" in span.nodes] == [(1, 2)]


@pytest.mark.parametrize(
    ("operation", "arguments", "message"),
    [
        (edit.split_token, (0, 0), "between two of its characters"),
        (edit.split_token, (0, 3), "between two of its characters"),
        (edit.split_token, (1, 2), "spelt otherwise"),
        (edit.split_token, (3, 1), "no token 3"),
        (edit.merge_tokens, ([0, 2],), "next to each other"),
        (edit.merge_tokens, ([2, 3],), "no token 3"),
    ],
)
def test_refusals_name_their_cause(operation, arguments, message):
    record = Record(read_graph("(c / cat)"), tokenize("cat (x", ["cat", "-LRB-", "x"]))
    with pytest.raises(InputError, match=message):
        operation(record, *arguments)
