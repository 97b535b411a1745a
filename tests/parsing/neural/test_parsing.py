import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import parsing.neural
from amrcore.english import tokenize
from amrcore.errors import InputError, ModelError
from amrcore.formats import read_file, read_graph, write_graph
from amrcore.score import smatch
from parsing.neural import NeuralParser

WORDS = """the cat Ann Oslo wants to not sleep and , . ? " ( ) / : ~ # \\ 3/4 10:30 $ 5 million June 2012 - i a x
n't who very 🙂 ½ <b> said because e.g. https://example.org/~kim/a(1) 's % _ himself :ARG0 b2 -01 中文"""


def parse(parser, text):
    (record,) = parser.run([tokenize(text)])
    return record


def assert_valid(record):
    graph = record.graph
    again = read_graph(write_graph(graph))
    assert (set(again.nodes), again.edges, again.top) == (set(graph.nodes), graph.edges, graph.top)
    assert nx.is_directed_acyclic_graph(nx.DiGraph([(edge.source, edge.target) for edge in graph.edges]))
    numbered = Counter((e.source, e.role) for e in graph.edges if e.role.startswith((":ARG", ":op", ":snt")))
    assert all(count == 1 for count in numbered.values())
    if record.sentence.tokens:
        assert sorted(n for span in record.alignments for n in span.nodes) == sorted(n.id for n in graph.nodes)
    tokens = [token for span in record.alignments for token in span.tokens]
    assert len(tokens) == len(set(tokens))
    assert set(record.confidence.nodes) == {node.id for node in graph.nodes}
    assert set(record.confidence.edges) == set(graph.edges)
    assert all(0 <= p <= 1 for p in (*record.confidence.nodes.values(), *record.confidence.edges.values()))


@pytest.mark.parametrize(
    ("text", "penman"),
    [
        ("He hurt himself.", "(h / hurt-01 :ARG0 (x / he) :ARG1 x)"),
        ("They admire each other.", "(a / admire-01 :ARG0 (t / they) :ARG1 t)"),
        ("She built the wall herself.", "(b / build-01 :ARG0 (s / she) :ARG1 (w / wall))"),
        ("The king himself came.", "(c / come-01 :ARG1 (k / king))"),
        ("No deaths were reported.", "(r / report-01 :ARG1 (d / die-01 :polarity -))"),
        (
            "He asked her not to sing.",
            "(a / ask-02 :ARG0 (h / he) :ARG1 (s / sing-01 :polarity - :ARG0 x) :ARG2 (x / she))",
        ),
        (
            "He did not ask her to sing.",
            "(a / ask-02 :polarity - :ARG0 (h / he) :ARG1 (s / sing-01 :ARG0 x) :ARG2 (x / she))",
        ),
        ("close the blinds", "(c / close-01 :mode imperative :ARG0 (y / you) :ARG1 (x / blind))"),
        ("close the curtains", "(c / close-01 :mode imperative :ARG0 (y / you) :ARG1 (x / curtain))"),
    ],
)
def test_reflexives_negations_and_commands(parser, text, penman):
    """The graphs are model-labelled."""
    record = parse(parser, text)
    assert_valid(record)
    assert smatch([record.graph], [read_graph(penman)]).f1 == 1, write_graph(record.graph)


def test_redoing_the_edges_brings_back_a_reflexive_one(parser):
    record = parse(parser, "He hurt himself.")
    for kept in ([], record.graph.edges[:1], record.graph.edges):
        assert sorted(edge.role for edge in parser.redo_edges(record, kept).graph.edges) == [":ARG0", ":ARG1"]


def test_a_control_verb_shares_its_subject(parser):
    record = parse(parser, "The girl wants to sleep.")
    gold = read_graph("(w / want-01 :ARG0 (g / girl) :ARG1 (s / sleep-01 :ARG0 g))")
    assert smatch([record.graph], [gold]).f1 == 1
    aligned = {record.graph[node].label: span.tokens for span in record.alignments for node in span.nodes}
    assert aligned == {"girl": (1,), "want-01": (2,), "sleep-01": (4,)}


@given(st.lists(st.sampled_from(WORDS.split()), max_size=25).map(" ".join) | st.text(max_size=40))
def test_any_text_gives_a_valid_graph(parser, text):
    assert_valid(parse(parser, text))


@pytest.mark.parametrize("text", ["42", "No.", "Zoë paid ½\u2009€ 🙂", "phosphatidylinositol-3-kinases " * 99])
def test_awkward_text_gives_a_valid_graph(parser, text):
    assert_valid(parse(parser, text))


def test_slashes_and_colons_are_quoted(parser):
    record = parse(parser, "Add 3/4 cup at 10:30.")
    assert {'"3/4"', '"10:30"'} <= {node.label for node in record.graph.nodes}


def test_quote_marks_evoke_nothing(parser):
    record = parse(parser, "“Stay here,” said Noor.")
    aligned = {record.sentence.words[token] for span in record.alignments for token in span.tokens}
    assert aligned == {"Stay", "here", "said", "Noor"}


def test_one_bad_sentence_leaves_the_others_in_place(parser):
    texts = ["Owls hunt.", "???", "word " * 501, "Mice hide."]
    owls, empty, too_long, mice = parser.run([tokenize(text) for text in texts])
    assert (owls, mice) == (parse(parser, texts[0]), parse(parser, texts[3]))
    assert [node.label for node in empty.graph.nodes] == ["amr-empty"]
    assert isinstance(too_long, InputError)
    assert "501 tokens" in str(too_long)


def test_a_parse_does_not_depend_on_its_neighbours(parser):
    texts = ["Ann hurt herself.", "ann hurt herself", "They turn it off.", "They turn it.", "It cost $5 in May. " * 9]
    sentences = [tokenize(text) for text in texts]
    # Another instance, in the other order, so that no cache can carry a result over.
    other = NeuralParser.load()
    alone = [other.run([sentence])[0] for sentence in reversed(sentences)]
    together = parser.run(sentences)
    assert [(r, r.confidence) for r in together] == [(r, r.confidence) for r in reversed(alone)]


def test_parsing_needs_no_training_library():
    script = """
import sys
sys.modules.update(torch=None, onnx=None, safetensors=None)
from amrcore.english import tokenize
from parsing.neural import NeuralParser
print(NeuralParser.load().run([tokenize("Cats sleep.")])[0].graph.nodes[0].label)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "sleep-01\n"


@pytest.mark.parametrize("name", ["encoder.onnx", "heads.npz", "lexicon.json.gz"])
def test_a_truncated_model_is_refused(tmp_path, name):
    folder = shutil.copytree(Path(parsing.neural.__file__).parent / "model", tmp_path / "model")
    (folder / name).write_bytes((folder / name).read_bytes()[:5000])
    with pytest.raises(ModelError, match=str(folder)):
        NeuralParser.load(folder)


@pytest.mark.parametrize(
    ("corpus", "floor"),
    [
        ("little-prince", 77),
        ("dialogue", 79),
        ("questions", 88),
        ("voice-queries", 78),
        pytest.param("bio", 71, marks=pytest.mark.slow),
    ],
)
def test_dev_smatch(parser, open_data, corpus, floor):
    gold = list(read_file(open_data / "amr" / "dev" / f"{corpus}.amr"))
    parses = parser.run([record.sentence for record in gold])
    for record in parses:
        assert_valid(record)
    assert 100 * smatch([record.graph for record in parses], [record.graph for record in gold]).f1 >= floor
