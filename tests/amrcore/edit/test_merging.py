from amrcore import edit
from amrcore.alignment import REENTRANCY
from amrcore.graph import Edge
from tests.amrcore.edit.samples import aligned, edge_words, spans, text

TWO = "(s / say-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 (h / he :mod (t / too))))"


def test_a_pronoun_becomes_a_reentrancy_on_its_word():
    edited = edit.merge_nodes(aligned(TWO, "boy said he went", b=0, h=2), "h", "b")
    assert text(edited) == "(s / say-01 :ARG0 (b / boy :mod (t / too)) :ARG1 (g / go-02 :ARG0 b))"
    assert spans(edited) == {((0,), ("b",), True)}
    assert edge_words(edited) == {(REENTRANCY, (2,), (Edge("g", ":ARG0", "b"),))}


def test_a_node_without_words_takes_the_others():
    assert spans(edit.merge_nodes(aligned(TWO, "boy said he went", h=2), "h", "b")) == {((2,), ("b",), True)}


def test_merging_the_top_into_its_modifier_joins_their_words():
    edited = edit.merge_nodes(aligned("(c / cream :mod (i / ice))", "ice cream", i=0, c=1), "c", "i")
    assert (text(edited), spans(edited)) == ("(i / ice)", {((0, 1), ("i",), True)})


def test_what_both_said_is_said_once():
    ada = '(p{0} / person :wiki - :name (n{0} / name :op1 "Ada"))'
    record = aligned(f"(l / like-01 :ARG0 {ada.format(1)} :ARG1 {ada.format(2)})", "Ada likes Ada")
    assert text(edit.merge_nodes(record, "p2", "p1")) == f"(l / like-01 :ARG0 {ada.format(1)} :ARG1 p1)"
