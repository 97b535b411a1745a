from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import torch

from amrcore.alignment import Alignment
from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.errors import TrainingError, TrainingStopped
from amrcore.formats import read_graph
from amrcore.model_folder import read_json
from amrcore.record import Record
from amrcore.score import smatch
from parsing.neural import NeuralParser
from parsing.neural._analysis import analyse
from parsing.neural._concepts import span_vectors
from parsing.neural._pieces import Piece
from parsing.neural._runtime import Runtime
from parsing.neural._training import batches
from parsing.neural._training.examples import Example, extend_lexicon
from parsing.neural._training.network import Network
from parsing.neural._training.onnx import read_weights, write_weights
from tests.tiny_networks import write_bert

CORPUS = {
    "The cat sleeps.": "(s / sleep-01 :ARG0 (c / cat))",
    "The dog does not bark.": "(b / bark-01 :polarity - :ARG0 (d / dog))",
    "Ann wants to swim.": '(w / want-01 :ARG0 (p / person :name (n / name :op1 "Ann")) :ARG1 (s / swim-01 :ARG0 p))',
    "Two birds sing and dance.": "(a / and :op1 (s / sing-01 :ARG0 (b / bird :quant 2)) :op2 (d / dance-01 :ARG0 b))",
}
RECORDS = [Record(read_graph(graph), tokenize(text)) for text, graph in CORPUS.items()]


@pytest.fixture(scope="module")
def tiny_settings(tmp_path_factory):
    return {"encoder": str(write_bert(tmp_path_factory.mktemp("encoder"))), "least_steps": 120, "threads": 1}


def reading(parser, text, word):
    """The words and labels of the span that holds a word."""
    (record,) = parser.run([tokenize(text)])
    (span,) = [span for span in record.alignments if record.sentence.words.index(word) in span.tokens]
    return " ".join(record.sentence.words[span.start : span.end]), {record.graph[node].label for node in span.nodes}


def test_training_from_nothing_learns_its_corpus_and_saves(tiny_settings, tmp_path):
    reports = []
    examples = [*RECORDS * 3, Record(read_graph('(p / person :wiki "Queen_Ann" :name (n / name :op1 "Ann"))'))]
    training = Training(examples=examples, dev=RECORDS, settings=tiny_settings, sources=("toy",), report=reports.append)
    NeuralParser.train(training).save(tmp_path / "model")
    loaded = NeuralParser.load(tmp_path / "model")
    parses = loaded.run([record.sentence for record in RECORDS])
    assert smatch([parse.graph for parse in parses], [record.graph for record in RECORDS]).f1 == 1
    assert (loaded.card.sources, loaded.card.dev_scores) == (("toy",), {"smatch": 1.0})
    assert loaded.card.settings["encoder"] == Path(tiny_settings["encoder"]).name
    assert loaded.wikify(parses[2]).graph["p:wiki"].label == '"Queen_Ann"'
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_a_stopped_run_resumes_to_the_same_model(tiny_settings, tmp_path, monkeypatch):
    monkeypatch.setattr("amrcore._neural.descent._SECONDS_BETWEEN_REPORTS", -1)
    training = Training(examples=RECORDS, settings={**tiny_settings, "rounds": 8, "least_steps": 0})

    def stop_halfway(progress):
        if progress.fraction > 0.5:
            raise TrainingStopped

    with pytest.raises(TrainingStopped):
        NeuralParser.train(replace(training, checkpoints=tmp_path, report=stop_halfway))
    reports = []
    resumed = NeuralParser.train(replace(training, checkpoints=tmp_path, report=reports.append))
    assert min(report.fraction for report in reports if report.stage == "Training") > 0.5
    assert resumed._model.files.relations == NeuralParser.train(training)._model.files.relations


@pytest.mark.slow
def test_corrections_carry_over_to_other_sentences(parser):
    def corrected(text, graph, tokens, node):
        return Record(read_graph(graph), tokenize(text), (Alignment(tokens, (node,), by_person=True),))

    corrections = [
        corrected("The baker bought a lorry.", "(b / buy-01 :ARG0 (b2 / baker) :ARG1 (t / truck))", (4,), "t"),
        corrected("We saw a sea lion.", "(s / see-01 :ARG0 (w / we) :ARG1 (o / otariid))", (3, 4), "o"),
        Record(read_graph('(c / city :wiki "Tromsø" :name (n / name :op1 "Tromso"))'), tokenize("Tromso")),
    ]
    lorry, sea_lion = "A red lorry stopped near the bridge.", "The hungry sea lion is eating fish."
    before = [reading(parser, lorry, "lorry"), reading(parser, sea_lion, "sea")]
    assert before[0] != ("lorry", {"truck"})
    assert before[1][0] == "sea"

    retrained = NeuralParser.train(Training(examples=corrections), base=parser)
    assert reading(retrained, lorry, "lorry") == ("lorry", {"truck"})
    assert reading(retrained, sea_lion, "sea") == ("sea lion", {"otariid"})
    assert [reading(parser, lorry, "lorry"), reading(parser, sea_lion, "sea")] == before
    (trip,) = retrained.run([tokenize("We flew from Tromso to California.")])
    assert {'"Tromsø"', '"California"'} <= {n.label for n in retrained.wikify(trip).graph.nodes if ":wiki" in n.id}
    others = retrained.run([record.sentence for record in RECORDS])
    assert smatch([parse.graph for parse in others], [record.graph for record in RECORDS]).f1 > 0.95


def test_an_idiom_is_learnt_as_an_exception_and_outlives_saving_and_more_training(parser, tmp_path, monkeypatch):
    monkeypatch.setattr("parsing.neural._training.rehearsal._sentences", lambda word_count: [])
    graphs = {
        "The farmer kicked the bucket.": "(d / die-01 :ARG1 (f / farmer))",
        "My uncle kicked the bucket last year.": "(d / die-01 :ARG1 (u / uncle :poss (i / i)) :time (y / year))",
        "The old horse finally kicked the bucket.": "(d / die-01 :ARG1 (h / horse :mod (o / old)) :time (f / final))",
    }
    settings = {"least_steps": 4, "rounds": 1, "threads": 1}
    examples = [Record(read_graph(graph), tokenize(text)) for text, graph in graphs.items()]
    NeuralParser.train(Training(examples=examples, settings=settings), parser).save(tmp_path)
    taught = NeuralParser.train(Training(examples=RECORDS, settings=settings), NeuralParser.load(tmp_path))

    assert reading(taught, "The king kicked the bucket.", "kicked")[1] == {"die-01"}
    assert reading(taught, "The boy kicked the ball.", "kicked")[1] == {"kick-01"}
    assert reading(taught, "He filled the bucket.", "bucket")[1] == {"bucket"}
    (parse,) = taught.run([tokenize("The king kicked the bucket.")])
    assert taught.assess(parse).confidence.nodes[parse.graph.top] > 0.5
    assert taught.concept_alternatives(parse, parse.graph.top)[0].label == "die-01"
    assert "horse" not in str(read_json(tmp_path / "exemplars.json.gz"))


def test_teaching_one_label_does_not_bring_back_the_slips_of_the_shipped_corpora(parser, monkeypatch):
    monkeypatch.setattr("parsing.neural._training.rehearsal._sentences", lambda word_count: [])
    example = Record(read_graph("(z / zorble-77 :ARG0 (c / cat))"), tokenize("The cat zorbles."))
    settings = {"least_steps": 1, "rounds": 1, "threads": 1}
    lexicon = NeuralParser.train(Training(examples=[example], settings=settings), parser)._model.lexicon
    assert lexicon.is_users(["zorbles"], Piece("zorble-77"))
    assert lexicon.is_trusted(["dog"], Piece("dog"))
    assert not lexicon.is_users(["dog"], Piece("dog"))


def test_base_share_takes_the_weights_back_toward_the_base(tiny_settings, monkeypatch):
    monkeypatch.setattr("parsing.neural._training.rehearsal._sentences", lambda word_count: [])
    base = NeuralParser.train(Training(examples=RECORDS, settings={**tiny_settings, "least_steps": 1, "rounds": 1}))
    start = read_weights(base._model.files)["encoder.norm.bias"]

    def moved(share):
        settings = {"base_share": share, "encoder_rate": 0.01, "least_steps": 4, "rounds": 1, "threads": 1}
        onward = NeuralParser.train(Training(examples=RECORDS, settings=settings), base)
        return read_weights(onward._model.files)["encoder.norm.bias"] - start

    whole = moved(0.0)
    assert np.abs(whole).max() > 0.005
    np.testing.assert_allclose(moved(0.75), whole / 4, atol=1e-4)


def test_onward_training_leaves_the_lower_layers_as_they_were(parser, monkeypatch):
    monkeypatch.setattr("parsing.neural._training.rehearsal._sentences", lambda word_count: [])
    settings = {"tuned_layers": 2, "encoder_rate": 0.01, "least_steps": 2, "rounds": 1, "threads": 1}
    onward = NeuralParser.train(Training(examples=RECORDS, settings=settings), parser)
    before, after = (read_weights(each._model.files) for each in (parser, onward))
    count = parser._model.size.word_layers
    names = [f"encoder.layers.{number}.widen.weight" for number in range(count)]
    assert [np.allclose(before[name], after[name], rtol=1e-5) for name in names] == [True] * (count - 2) + [False] * 2


@pytest.mark.parametrize(("names", "joins"), [(("Vega", "Rigel", "Deneb"), True), (("Vega", "Vega", "Rigel"), False)])
def test_a_type_that_three_names_have_becomes_a_candidate_for_any_name(parser, names, joins):
    def example(name):
        graph = read_graph(f'(q / quasar :name (n / name :op1 "{name}"))')
        span = Alignment((0,), tuple(node.id for node in graph.nodes))
        return Example(analyse(Record(graph, tokenize(name), (span,))), "")

    base = parser._model.lexicon
    lexicon = extend_lexicon(base, [example(name) for name in names], from_nothing=False)
    assert (Piece("quasar") in lexicon.vocabulary[: lexicon.closed_count]) == joins
    assert lexicon.vocabulary[: base.closed_count] == base.vocabulary[: base.closed_count]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"settings": {"epocs": 3}}, "no setting 'epocs'"),
        ({"settings": {"rounds": "many"}}, "rounds must be of type int"),
        ({"settings": {"rounds": 0}}, "at least 1"),
        ({"examples": [Record(read_graph("(r / rain-01)"))]}, "nothing to train on"),
    ],
)
def test_a_run_that_cannot_start_says_why(changes, message):
    with pytest.raises(TrainingError, match=message):
        NeuralParser.train(replace(Training(examples=RECORDS), **changes))


def test_weights_survive_reading_and_writing(parser):
    model = parser._model
    weights = read_weights(model.files)
    again = read_weights(write_weights(weights, model.size))
    assert weights.keys() == again.keys()
    for name, weight in weights.items():
        np.testing.assert_allclose(again[name], weight, rtol=1e-5, err_msg=name)


def test_the_runtime_computes_what_pytorch_does(parser, monkeypatch):
    for noise in ("_LOWER_CASED", "_MASKED_SUBWORDS", "_HIDDEN_PIECES"):
        monkeypatch.setattr(batches, noise, 0)

    def linear_in_floats(graph, name, states):
        product = graph.op("MatMul", states, graph.op("Transpose", graph.whole(f"{name}.weight")))
        return graph.op("Add", product, graph.whole(f"{name}.bias"))

    # Rounding the activations to int8 would hide small differences between the two.
    monkeypatch.setattr("parsing.neural._training.onnx._Writer.linear", linear_in_floats)
    model = parser._model
    runtime = Runtime(write_weights(read_weights(model.files), model.size))
    network = Network(model.size, len(model.lexicon.vocabulary), len(model.lexicon.roles)).eval().requires_grad_(False)
    network.load_state_dict({name: torch.from_numpy(weight) for name, weight in read_weights(model.files).items()})
    texts = ["Unhappy otters swim.", "A longer sentence makes the first one need some padding at its end."]
    short, long = (analyse(record) for record in parser.run([tokenize(text) for text in texts]))
    batcher = batches.Batcher(model.lexicon, model.reader, leave_out=0)
    batch = batcher.batch([Example(short, ""), Example(long, "")], np.random.default_rng(0))

    def assert_close(ours, theirs):
        assert np.linalg.norm(ours - theirs.numpy()) < 0.001 * np.linalg.norm(ours)

    words = runtime.encode(model.reader.read(short.sentence.words))
    assert_close(words, network.encoder(batch.words)[0, : len(words)])
    assert_close(runtime.tag_scores(words), network.concepts.tag_scores(torch.from_numpy(words)))

    spans = span_vectors(words, [(-1, 0), *(span[:2] for span in short.spans for _ in span.pieces)])
    own = 0, slice(len(spans))
    pieces = network.concepts.embed(batch.node_ids[own], batch.node_kinds[own])
    slots, distances = batch.node_slots[own], batch.distances[*own, : len(spans)]
    queries = network.concepts.queries(torch.from_numpy(spans), pieces, torch.tensor(1))
    assert_close(runtime.queries(runtime.span_states(spans), pieces.numpy(), 1), queries)

    scores = runtime.pair_scores(spans, pieces.numpy(), slots.numpy(), distances.numpy())
    ends = network.relations(torch.from_numpy(spans)[None], pieces[None], slots[None], batch.node_present[own][None])
    assert_close(np.stack([scores.choice, scores.alone]), network.relations.arc_scores(*ends, distances[None])[0])
    roles = network.relations.role_scores(ends[0][0], ends[1][0], distances[0])
    assert_close(runtime.role_scores(scores.parents, scores.children, distances[0].numpy()), roles)
