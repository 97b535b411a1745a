import pytest

from amrcore.engine import Training
from amrcore.formats import read, read_file, read_graph
from amrcore.score import bleu
from generation.faithful import Faithful
from generation.neural import NeuralGenerator
from generation.neural._wording import updated_wordings


@pytest.fixture(scope="module")
def shipped():
    return NeuralGenerator.load()


def worded(word, gold="::gold", concept="dog"):
    """Model-labelled."""
    (record,) = read(f"# ::tok The {word} slept .\n# ::alignments 1-2|0.0 {gold}\n(s / sleep-01 :ARG0 (x / {concept}))")
    return record


def test_a_name_a_number_a_date_a_negation_and_unseen_concepts_come_through(shipped):
    graph = read_graph(
        '(f / florp-01 :polarity - :ARG0 (z / zibblet :quant 12345) :ARG1 (p / person :name (n / name :op1 "Zoë"))'
        " :time (d / date-entity :year 2031 :month 2))"
    )
    (result,) = Faithful(shipped).run([graph])
    assert (result.coverage.missing, result.coverage.added) == ((), ()), result.text


def test_dev_bleu(shipped, open_data):
    records = list(read_file(open_data / "amr/dev/dialogue.amr"))[:60]
    results = Faithful(shipped).run(record.graph for record in records)
    assert bleu([each.text for each in results], [record.sentence.text for record in records]).score > 36


def test_a_word_that_a_person_aligned_carries_over_and_is_saved(shipped, say, tmp_path):
    training = Training(examples=[worded("hounds")], settings={"gold_passes": 1, "rehearsed": 0})
    NeuralGenerator.train(training, shipped).save(tmp_path)
    graph = "(s / see-01 :ARG0 (g / girl) :ARG1 (d / dog))"
    assert "dog" in say(shipped, graph)
    (result,) = Faithful(NeuralGenerator.load(tmp_path)).run([read_graph(graph)])
    assert "hound" in result.text
    assert result.coverage.missing == ()


@pytest.mark.parametrize(
    ("corrections", "wordings"),
    [
        ([], {"dog": "mutt"}),
        ([worded("hounds")], {"dog": "hound"}),
        ([worded("hound", gold="")], {"dog": "mutt"}),
        ([worded("hound"), worded("dogs")], {}),
        ([worded("hound"), worded("hound"), worded("dog")], {"dog": "hound"}),
        ([worded("fellow", concept="he"), worded("fellow", concept="person")], {"dog": "mutt"}),
    ],
)
def test_the_commonest_word_of_a_person_stands_and_of_equals_the_latest(corrections, wordings):
    assert updated_wordings({"dog": "mutt"}, corrections) == wordings
