from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.edit import COMMAND_HELP, run_command
from amrcore.english import tokenize
from amrcore.errors import InputError
from tests.amrcore.edit.samples import aligned, edge_words, spans, text

START = "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :polarity - :ARG0 b))"
RECORD = aligned(START, "The boy wants not to go to New York with the dogs , he says", b=1, w=2, g=5)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("g :accompanier dog", ":accompanier (d / dog)"),
        ("w :arg2 b", ":ARG2 b)"),
        ("b :poss i", ":poss (i / i)"),
        ("b :mod /g", ":mod (g2 / g)"),
        ("b :quant 2", "(b / boy :quant 2)"),
        ("b :wiki Le_Garçon", ':wiki "Le_Garçon"'),
        ("g :time 16:30", ':time "16:30"'),
        ('b :value "a; b @c"', ':value "a; b @c"'),
        ("g :ARG4 city New York", ':ARG4 (c / city :name (n / name :op1 "New" :op2 "York"))'),
        ("g :ARG4 protein p53", ':name (n / name :op1 "p53")'),
        ('b :name "van Gogh"', ':name (n / name :op1 "van" :op2 "Gogh")'),
        ("b :ARG0-of sing-01", ":ARG0-of (s / sing-01)"),
        ("top and :op; a :op sing-01", ":ARG0 b)) :op2 (s / sing-01))"),
        ("top say-01 :ARG1 w", "(s / say-01 :ARG1 (w / want-01"),
        ("top b", "(b / boy :ARG0-of (w"),
        ("replace b with girl", "(b / girl)"),
        ("replace b person Tom", '(b / person :name (n / name :op1 "Tom"))'),
        ("replace g :polarity with +", ":polarity +"),
        ("replace g :ARG0 b with :ARG1", ":polarity - :ARG1 b"),
        ("replace b :ARG0-of g with :ARG1-of", ":polarity - :ARG1 b"),
        ("replace g :ARG0 with w", ":polarity - :ARG0 w"),
        ("rename b to x", ":ARG0 (x / boy)"),
        ("delete g", "(w / want-01 :ARG0 (b / boy))"),
        ("del g :polarity; delete g :ARG0 boy", ":ARG1 (g / go-02))"),
        ("move b to g :ARG1", "(w / want-01 :ARG1 (g / go-02 :ARG1 (b / boy) :polarity - :ARG0 b))"),
        ("move g :polarity to w", "(g / go-02 :ARG0 b) :polarity -)"),
        ("b :ARG0-of sing-01; move s to g :ARG1-of", ":ARG0 b :ARG1-of (s / sing-01))"),
        ("w :ARG2 he; merge h into b", ":ARG2 b)"),
        ("reverse w :ARG1", ":ARG1-of (g"),
        ("reify g :polarity", ":ARG1-of (h / have-polarity-91 :ARG2 -)"),
        ("reify g :polarity -; dereify h", START),
        ("rename w top; top :mod too", ":mod (t / too)"),
    ],
)
def test_a_command_changes_the_graph(command, expected):
    assert expected in text(run_command(RECORD, command))


@pytest.mark.parametrize(
    ("command", "selected", "span"),
    [
        ("g :accompanier dog", [], ((11,), ("d",))),
        ("g :accompanier dog", [10, 11], ((10, 11), ("d",))),
        ("g :accompanier animal @dogs", [0], ((11,), ("a",))),
        ("g :accompanier animal @11-12", [], ((10, 11), ("a",))),
        ("g :ARG4 city New York", [], ((7, 8), ("c", "n", "n:op1", "n:op2"))),
        ("align g :polarity @not", [], ((3,), ("g:polarity",))),
        ('align w g @"wants not"', [], ((2, 3), ("g", "w"))),
    ],
)
def test_a_node_gets_its_words(command, selected, span):
    assert (*span, True) in spans(run_command(RECORD, command, selected))


@pytest.mark.parametrize("command", ["w :ARG2 boy", "w :mod to"])
def test_no_word_is_guessed_that_is_taken_or_comes_twice(command):
    assert len(run_command(RECORD, command).record.alignments) == 3


def test_a_reentrancy_can_be_given_its_word():
    edited = run_command(RECORD, "top say-01 :ARG1; s :ARG0 b @he")
    assert edge_words(edited) == {("reentrancy", (13,), (edited.focus_edge,))}
    assert edge_words(run_command(edited.record, "unalign s :ARG0")) == set()


@pytest.mark.parametrize(
    ("command", "column", "message"),
    [
        ("", 1, "Type a command"),
        ("delte b", 1, "did you mean delete"),
        ("want :ARG2 cat", 1, "the variable of want-01 is w"),
        ("w ARG2 cat", 3, "A role such as :ARG0 must stand here"),
        ("w :ARG2", 8, "ends too early"),
        ("w :ARG2 b2", 9, "no variable b2: write /b2"),
        ("w :ARG2 little cat", 16, "A concept is one word"),
        ("w :ARG2 (c / cat)", 9, "bare concept"),
        ("w :ARG2 cat :mod big", 13, "put ; between"),
        ("w :ARG0 b", 9, "already has the edge"),
        ('w :mod "open', 8, "Unclosed string"),
        ("w :mod cat @to", 12, "write @5 or @7"),
        ("w :mod cat @0", 12, "from 1 to 15"),
        ("delete b; delete w :time", 20, "w / want-01 has no :time"),
        ("delete w :ARG0 g", 16, "leads to b, not to g"),
        ("w :ARG0 cat; delete w :ARG0", 23, "add b or c"),
        ("delete b @boy", 10, "takes no words"),
        ("move w to g", 1, "is the top"),
        ("reify w :ARG0", 1, "no reification"),
        ("top say-01", 5, "has a top already"),
        ("align b", 1, "Select the words"),
    ],
)
def test_an_error_names_its_cause_and_its_column(command, column, message):
    with pytest.raises(InputError, match=message) as raised:
        run_command(RECORD, command)
    assert raised.value.column == column


@pytest.mark.parametrize("command", ["w :ARG0 boy", "delete w", "merge a b"])
def test_a_sentence_without_a_graph_needs_a_top_first(command):
    with pytest.raises(InputError, match="start one with top"):
        run_command(tokenize("Go!"), command)


PARTS = [*dict.fromkeys(" ".join(COMMAND_HELP).split()), ";", '"', '""', "@", '@""', "/", ":", "(", ":polarity", "\0"]


@given(st.lists(st.lists(st.sampled_from(PARTS), max_size=5), min_size=20, max_size=20))
def test_any_words_give_an_edit_or_an_input_error(commands):
    for words in commands:
        with suppress(InputError):
            assert run_command(RECORD, " ".join(words)).record.sentence == RECORD.sentence


def test_the_manual_lists_every_command():
    manual = (Path(__file__).parents[3] / "docs/api/editing.md").read_text()
    assert [example for example in COMMAND_HELP if f"| `{example}` |" not in manual] == []
