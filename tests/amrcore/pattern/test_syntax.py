import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.pattern import read_pattern


@pytest.mark.parametrize(
    ("text", "message", "place"),
    [
        ("want-01", "starts with '('", (1, 1)),
        ("", "starts with '('", (1, 1)),
        ("(want-01)", "Expected a variable", (1, 2)),
        ("(x :ARG0 y)", "write (x / *)", (1, 4)),
        ("(x / )", "Expected a concept", (1, 6)),
        ("(x / *\n  :ARG0)", "write :ARG0 * for any", (2, 8)),
        ("(x / * : y)", "Empty role", (1, 8)),
        ("(x / a| b)", "a name on each side", (1, 6)),
        ("(x / * :ARG0 (x / *))", "declared twice", (1, 15)),
        ('(x / * :op1 "Li)', "Unclosed string", (1, 13)),
        ("(x / * :op1 “Li”)", "curly quote", (1, 13)),
        ("(x / * ARG0 y)", "Expected a role", (1, 8)),
        ("(x / *", "Missing ')'", (1, 7)),
        ("(x / *))", "after the end", (1, 8)),
        ("(* / * :a " * 60, "at most 40 roles", (1, 408)),
        ("(" * 3000, "at most 2,000 characters", (None, None)),
    ],
    ids=range(16),
)
def test_a_fault_is_named_with_its_place(text, message, place):
    with pytest.raises(InputError) as caught:
        read_pattern(text)
    assert message in caught.value.message
    assert (caught.value.line, caught.value.column) == place


@given(st.lists(st.sampled_from(["(x / ", "(* / ", "(", ")", "/", "*", "|", ":", ":a ", '"', "x", " ", "\n"])))
def test_any_text_is_a_pattern_or_a_placed_error(pieces):
    text = "".join(pieces)
    try:
        result = read_pattern(text)
    except InputError as error:
        result = error
    assert result.line <= text.count("\n") + 1 if isinstance(result, InputError) else result.nodes[0].concept
