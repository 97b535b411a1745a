import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.formats import mend_graph, read_graph, write_graph
from tests.amrcore.strategies import graphs

HUNT = "(h / hunt-01 :ARG0 (o / owl))"
FENCE, AROUND = "removed a code fence", "removed text around the graph"


@pytest.mark.parametrize(
    ("text", "graph", "repairs"),
    [
        ("# ::snt Owls hunt.\n(h / hunt-01~e.1 :ARG0 (o / owl))", HUNT, []),
        (f"```amr\r\n{HUNT}\r\n```", HUNT, [FENCE]),
        (f"`{HUNT}`", HUNT, [FENCE]),
        (f"AMR: {HUNT}", HUNT, [AROUND]),
        (f'Here (and/or there) is "it:\n```\n{HUNT}\n```\nThe :ARG0 hunts (mice).', HUNT, [FENCE, AROUND]),
        (f"{HUNT}\n\n{HUNT}", HUNT, [AROUND]),
        (f"```\n{HUNT[:-2]}\n```\nI hope this helps.", HUNT, [FENCE, AROUND, "closed 2 brackets"]),
        (f"```\n{HUNT[:-1]}\n```\nThe :ARG0 hunts.", HUNT, [FENCE, AROUND, "closed 1 bracket"]),
        (f"{HUNT}) )", HUNT, ["removed 2 brackets from the end"]),
        (
            "(h / hunt-01\n  :ARG0 (o / owl\n    :mod (b / big)\n  :ARG1 (m / mouse))",
            "(h / hunt-01 :ARG0 (o / owl :mod (b / big)) :ARG1 (m / mouse))",
            ["closed 1 bracket"],
        ),
        (
            "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 (b / boy)))",
            "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))",
            ["took a second (b / boy) for the first"],
        ),
        (
            "(s / see-01 :ARG0 (s / seal) :ARG1 (s2 / swim-01 :ARG0 s))",
            "(s / see-01 :ARG0 (s3 / seal) :ARG1 (s2 / swim-01 :ARG0 s3))",
            ["renamed a second s to s3", "took a later s for s3"],
        ),
        (
            '(a / and :op1 (n / name :op1 "A") :op2 (n / name :op1 "(n / name)"))',
            '(a / and :op1 (n / name :op1 "A") :op2 (n2 / name :op1 "(n / name)"))',
            ["renamed a second n to n2"],
        ),
        (
            "(d / date-entity :time 10:30 :mod “New Year”)",
            '(d / date-entity :time "10:30" :mod "New Year")',
            ['put "10:30" in straight quotes', 'put "New Year" in straight quotes'],
        ),
    ],
)
def test_repairs(text, graph, repairs):
    mended = mend_graph(text)
    assert (write_graph(mended.graph), list(mended.repairs)) == (write_graph(read_graph(graph)), repairs)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no graph"),
        ("I cannot parse that (sorry).", "no graph"),
        (f"{HUNT} :ARG1 (m / mouse))", "closed too early"),
        (f"```\n{HUNT}\n```\nOr:\n```\n(b / bird)\n```", "more than one graph"),
        (f"{HUNT}\n{HUNT}\n(b / bird)", "more than one graph"),
        ("(hunt-01 :ARG0 (o / owl))", "Expected '/'"),
        ("h / hunt-01 :ARG0 (o / owl))", "starts with '\\('"),
        ("(h / hunt-01 :ARG0 (o / owl) :ARG1", ":ARG1 has no value"),
        ("(h / hunt-01 :ARG0 o", "o is not defined"),
        ('(n / name :op1 "Ann', "Unclosed string"),
        pytest.param("(a / and" + " :op1 (a / and" * 3000, "declared twice", id="endless"),
    ],
)
def test_a_guess_at_the_content_is_no_repair(text, message):
    with pytest.raises(InputError, match=message):
        mend_graph(text)


@given(graphs(), st.integers(0, 3))
def test_a_fenced_graph_without_its_last_brackets_is_the_same_graph(graph, lost):
    text = write_graph(graph)
    cut = text[: max(len(text) - lost, len(text.rstrip(")")))]
    assert mend_graph(f"Sure:\n```\n{cut}\n```").graph == read_graph(text)


@given(st.lists(st.sampled_from([*'()/"\n#`“”~', "(a / b", " :x ", "a", " ", "```", "1:2"]), max_size=16))
def test_any_text_gives_a_graph_that_can_be_written_or_a_clear_error(pieces):
    try:
        graph = mend_graph("(a / b" + "".join(pieces)).graph
    except InputError:
        return
    assert read_graph(write_graph(graph)) == graph
