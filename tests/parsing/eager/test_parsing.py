import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import read_graph, write_graph
from amrcore.score import smatch

WORDS = [
    *"I my he never not the boy and wants to go 5 % years Paris May 2019 please teacher ?".split(),
    *'"(/:½🙂',
    "<i>",
]


@pytest.mark.parametrize(
    ("text", "penman"),
    [
        ("The boy and the girl", "(a / and :op1 (b / boy) :op2 (g / girl))"),
        ("The boy wants to sleep.", "(w / want-01 :ARG0 (b / boy) :ARG1 (s / sleep-01 :ARG0 b))"),
        ("I never saw my dog.", "(s / see-01 :polarity - :ARG0 (i / i) :ARG1 (d / dog :poss i) :time (e / ever))"),
        ("Close the door.", "(c / close-01 :mode imperative :ARG0 (y / you) :ARG1 (d / door))"),
        ("Do you like coffee?", "(l / like-01 :polarity (a / amr-unknown) :ARG0 (y / you) :ARG1 (c / coffee))"),
        ("His dog barked.", "(b / bark-01 :ARG0 (d / dog :poss (h / he)))"),
        ("What did you eat?", "(e / eat-01 :ARG0 (y / you) :ARG1 (a / amr-unknown))"),
    ],
)
def test_plain_sentences(shipped, text, penman):
    (parsed,) = shipped.run([tokenize(text)])
    assert smatch([parsed.graph], [read_graph(penman)]).f1 == 1, write_graph(parsed.graph)


@pytest.mark.parametrize(
    ("words", "labels"),
    [
        ("Maria Okonkwo", {"person", "name", '"Maria"', '"Okonkwo"'}),
        ("$ 731", {"monetary-quantity", "731", "dollar"}),
        ("17.3 %", {"percentage-entity", "17.3"}),
        ("March 9 , 2031", {"date-entity", "3", "9", "2031"}),
        ("43rd", {"ordinal-entity", "43"}),
    ],
)
def test_hooks_give_fragments_to_unseen_tokens(shipped, words, labels):
    (parsed,) = shipped.run([tokenize("Maria Okonkwo paid $731, or 17.3% more, for her 43rd book on March 9, 2031.")])
    spans = {
        " ".join(parsed.sentence.words[span.start : span.end]): {parsed.graph[node].label for node in span.nodes}
        for span in parsed.concept_spans
    }
    assert spans[words] == labels


def test_one_bad_input_gives_one_error(shipped):
    first, wordless, long, last = shipped.run(map(tokenize, ["Hello.", "???", "go " * 501, "Of the."]))
    assert (first.sentence.text, last.sentence.text) == ("Hello.", "Of the.")
    assert [node.label for node in wordless.graph.nodes] == ["amr-empty"]
    assert isinstance(long, InputError)
    assert "501 tokens" in str(long)


@given(st.lists(st.sampled_from(WORDS), max_size=25).map(" ".join) | st.text(max_size=30))
def test_any_text_gets_a_whole_parse_that_its_trace_builds(shipped, text):
    sentence = tokenize(text)
    (parsed,), trace = shipped.run([sentence]), shipped.trace(sentence)
    graph = parsed.graph
    assert trace.record == parsed
    assert set(read_graph(write_graph(graph)).edges) == set(graph.edges)
    assert len(set(graph.edges)) == len(graph.edges)
    assert parsed.is_fully_aligned or not sentence.tokens
    assert (parsed.confidence.nodes.keys(), parsed.confidence.edges.keys()) == (
        {node.id for node in graph.nodes},
        set(graph.edges),
    )
    assert all(0 <= value <= 1 for value in (*parsed.confidence.nodes.values(), *parsed.confidence.edges.values()))

    nodes, edges = [], []
    for step in trace.steps:
        nodes += step.nodes
        edges += step.edges
        assert all(edge.source in nodes and edge.target in nodes for edge in step.edges)
    assert sorted(nodes) == sorted(node.id for node in graph.nodes)
    assert (len(edges), set(edges)) == (len(graph.edges), set(graph.edges))
    assert (trace.steps[-1].stack, trace.steps[-1].buffer) == (("∘",), len(sentence.tokens))


def test_the_shipped_model_scores_what_its_card_says(shipped, open_data):
    from amrcore.formats import read_file

    gold = list(read_file(open_data / "amr" / "dev" / "little-prince.amr"))
    parses = shipped.run(record.sentence for record in gold)
    score = smatch([parse.graph for parse in parses], [record.graph for record in gold]).f1
    assert score == pytest.approx(shipped.card.dev_scores["smatch/little-prince"], abs=0.01)
