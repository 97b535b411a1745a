"""Training on other encoders and devices, from a warm start, and held to the guidelines."""

import json
from dataclasses import replace

import numpy as np
import pytest
import torch

from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.errors import TrainingError
from amrcore.formats import read_graph
from amrcore.record import Record
from amrcore.score import smatch
from parsing.neural import NeuralParser
from parsing.neural._analysis import analyse
from parsing.neural._lexicon import Lexicon
from parsing.neural._pieces import STOP, Piece, name_piece
from parsing.neural._settings import Settings
from parsing.neural._training.batches import Batcher
from parsing.neural._training.cleaning import is_sound
from parsing.neural._training.descriptions import Descriptions
from parsing.neural._training.examples import Example, extend_lexicon
from parsing.neural._training.gazetteers import count_listed_names
from parsing.neural._training.loss import batch_loss
from parsing.neural._training.network import Network
from parsing.neural._training.schedule import plan_batches
from tests.tiny_networks import write_bert, write_roberta

# Model-labelled.
CORPUS = {
    "The cat sleeps.": "(s / sleep-01 :ARG0 (c / cat))",
    "The dog does not bark.": "(b / bark-01 :polarity - :ARG0 (d / dog))",
    "Vega is a wonder.": '(w / wonder-77 :ARG1 (q / quasar :name (n / name :op1 "Vega")))',
}
RECORDS = [Record(read_graph(graph), tokenize(text)) for text, graph in CORPUS.items()]


def score(parser, records):
    parses = parser.run([record.sentence for record in records])
    return smatch([parse.graph for parse in parses], [record.graph for record in records]).f1


@pytest.fixture(scope="module")
def roberta(tmp_path_factory):
    folder = tmp_path_factory.mktemp("roberta")
    settings = {"encoder": str(write_roberta(folder)), "least_steps": 120, "threads": 1}
    NeuralParser.train(Training(examples=RECORDS * 3, settings=settings)).save(folder / "model")
    return NeuralParser.load(folder / "model")


def test_a_roberta_learns_its_corpus_with_its_own_frames_and_types(roberta):
    assert score(roberta, RECORDS) == 1
    assert roberta._model.size.norm_epsilon == 1e-5
    assert {"wonder-77", "quasar"} <= roberta._model.lexicon.taught


def test_a_byte_level_tokeniser_sees_a_space_before_each_word(roberta):
    subwords = json.loads(roberta._model.reader.definition)["model"]["vocab"]
    assert roberta._model.reader.read(["cat"]).ids.tolist() == [subwords[s] for s in ("<s>", "Ġc", "a", "t", "</s>")]


def test_a_warm_start_keeps_the_weights_and_counts_only_its_own_graphs(roberta):
    rates = dict.fromkeys(("encoder_rate", "head_rate", "piece_rate"), 0.0)
    settings = {"warm_start": True, "guidelines_only": True, "rounds": 1, "least_steps": 1, "threads": 1, **rates}
    warm = NeuralParser.train(Training(examples=RECORDS[::-1] * 4, settings=settings), roberta)
    assert warm._model.lexicon.tables["words"]["cat"][STOP] == 4
    assert score(warm, RECORDS[:2]) == 1
    (parse,) = warm.run([RECORDS[2].sentence])
    assert "wonder-77" not in [node.label for node in parse.graph.nodes]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"device": "cuda:99"}, "device 'cuda:99' cannot be used"),
        ({"device": "abacus"}, "device 'abacus' cannot be used"),
        ({"file_words": {"bio": "all"}}, "must give each corpus a count"),
    ],
)
def test_a_wrong_setting_is_named(settings, message):
    with pytest.raises(TrainingError, match=message):
        NeuralParser.train(Training(examples=RECORDS, settings=settings))


def test_an_encoder_of_another_family_is_refused(tmp_path):
    (write_bert(tmp_path) / "config.json").write_text('{"model_type": "gpt2"}')
    with pytest.raises(TrainingError, match="is a gpt2 model"):
        NeuralParser.train(Training(examples=RECORDS, settings={"encoder": str(tmp_path)}))


def test_a_step_leaves_no_tensor_on_the_cpu(roberta):
    """PyTorch's meta device stands in for a GPU: it too refuses a sum with a tensor of another device."""
    model, device = roberta._model, torch.device("meta")
    examples = [Example(analyse(parse), "") for parse in roberta.run([record.sentence for record in RECORDS])]
    batch = Batcher(model.lexicon, model.reader, leave_out=0).batch(examples, np.random.default_rng(0))
    network = Network(model.size, len(model.lexicon.vocabulary), len(model.lexicon.roles))
    network.concepts.descriptions = Descriptions(model.lexicon, {"sleep-01": torch.ones(4)}, model.size.piece)
    loss = batch_loss(network.to(device), batch.to(device), torch.zeros(1, dtype=torch.int64, device=device), 0.0)
    loss.backward()
    assert network.encoder.norm.weight.grad.device == device


def test_descriptions_fold_into_the_table_and_come_back_out(roberta):
    torch.manual_seed(0)
    frames = ["sleep-01", *(f"rare-{number:02}" for number in range(8))]
    examples = [Example(analyse(roberta.run([RECORDS[0].sentence])[0]), "")] * 3
    lexicon = extend_lexicon(Lexicon(frames, described=True), examples, from_nothing=True)
    vectors = {frame: torch.randn(4) for frame in frames}
    pieces, ids = torch.nn.Embedding(len(lexicon.vocabulary) + 1, 6), torch.arange(len(lexicon.vocabulary) + 1)
    learnt, again = (Descriptions(lexicon, vectors, 6).eval() for _ in range(2))
    torch.nn.init.normal_(learnt.projection.weight)
    embedded = learnt(pieces, ids)
    assert not torch.equal(*(embedded[lexicon.ids[Piece(frame)]] for frame in frames[1:3]))
    learnt.fold(pieces)
    torch.testing.assert_close(pieces(ids), embedded)
    again.unfold(pieces, lexicon, lexicon)
    torch.testing.assert_close(again.projection.weight, learnt.projection.weight, atol=1e-3, rtol=0)


def test_a_named_file_gives_its_own_share_of_words_to_a_round(roberta):
    analysis = analyse(roberta.run([RECORDS[0].sentence])[0])
    examples = [Example(analysis, corpus, file=file) for corpus, file in (("a", "a"), ("b", "b"), (None, "c")) * 10]
    settings = replace(Settings(), rounds=1, least_steps=0, silver_at_end=1, file_words={"a": 8, "c": 12})
    plan = plan_batches(examples, settings, roberta._model.reader, np.random.default_rng(0))
    assert sorted(example.file for batch in plan for example in batch) == [*"aa", *"b" * 10, *"ccc"]


@pytest.mark.parametrize(
    ("graph", "sound"),
    [
        ("(s / sleep-01 :ARG0 (c / cat :quant 20))", True),
        ("(s / sleep-01 :ARG0 (c / cat :quant 2))", False),
        ("(s / sleep-01 :ARG5 (c / cat :quant 20))", False),
        ("(s / sleep-01 :sleeper (c / cat :quant 20))", False),
    ],
)
def test_silver_that_changes_a_fact_or_invents_a_role_is_unsound(graph, sound):
    assert is_sound(Record(read_graph(graph), tokenize("Twenty cats sleep."))) == sound


def test_a_listed_name_is_counted_with_its_type(tmp_path):
    (tmp_path / "lexicon").mkdir()
    (tmp_path / "lexicon" / "countries.tsv").write_text("name\tofficial\tdemonym\tcapital\nPeru\t\t\tLima\n")
    lexicon = Lexicon()
    count_listed_names(lexicon, tmp_path)
    assert set(lexicon.tables["words"]["lima"]) == {name_piece(["Lima"]), Piece("city"), STOP}
    assert not lexicon.tables["trusted"]
