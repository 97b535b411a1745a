import pytest

from amrcore.engine import Candidate, Training
from amrcore.formats import read, read_graph
from generation.faithful import Faithful
from generation.neural import NeuralGenerator
from generation.neural._uses import is_like, use_in
from generation.neural._wording import as_worded, updated_uses, updated_wordings

DIED = "(d / die-01 :ARG1 (p / {}))"


def kicked(who="farmer", span="2-5"):
    """Model-labelled."""
    text = f"# ::tok The {who} kicked the bucket .\n# ::alignments {span}|0 1-2|0.0 ::gold\n{DIED.format(who)}"
    (record,) = read(text)
    return record


@pytest.mark.parametrize("span", ["2-5", "2-3"])
def test_an_idiom_is_learnt_whole_even_if_only_its_verb_is_aligned(span):
    assert updated_wordings({}, [kicked(span=span)]) == {"die-01": "kick the bucket"}


def test_uses_add_up_while_the_word_stands():
    earlier = {"die-01": [{"word_class": "V", "arguments": {":ARG1": "king"}}]}
    farmer = {"word_class": "V", "arguments": {":ARG1": "farmer"}}
    assert updated_uses({"die-01": "kick the bucket"}, earlier, [kicked()]) == {"die-01": [*earlier["die-01"], farmer]}
    assert updated_uses({"die-01": "perish"}, earlier, [kicked()]) == {"die-01": [farmer]}


@pytest.mark.parametrize(
    ("penman", "text", "words", "expected"),
    [
        (DIED.format("patient"), "The patient died.", "kick the bucket", True),
        (DIED.format("patient"), "The death of the patient.", "kick the bucket", False),
        (DIED.format("battery"), "The battery died.", "kick the bucket", False),
        ("(d / die-01 :ARG1 (p / patient) :ARG2 (h / hero))", "The patient died a hero.", "kick the bucket", False),
        ("(d / die-01 :ARG1 (p / patient) :ARG2 (h / hero))", "The patient died a hero.", "perish", True),
        (DIED.format("patient"), "The patient died.", "meet his maker", False),
    ],
)
def test_a_word_carries_to_like_uses(penman, text, words, expected):
    use, taught = use_in(read_graph(penman), "d", text), updated_uses({}, {}, [kicked()])["die-01"]
    assert is_like(use, taught, words, lambda *concepts: float("battery" not in concepts)) == expected
    assert is_like(use, [], words, lambda *_: 0.0)  # as in a released model


def test_part_of_a_phrase_is_never_offered():
    found = [Candidate(text, 0) for text in ("Patient kicked yesterday.", "The patient kicked the bucket.")]
    graph, plain = read_graph(DIED.format("patient")), [Candidate("The patient died.", 0)]
    assert [each.text for each in as_worded(graph, {"d": "kick the bucket"}, found, plain)] == [found[1].text]
    assert as_worded(graph, {"d": "kick the bucket"}, found[:1], plain) == []


@pytest.mark.slow
def test_a_retrained_and_saved_generator_says_the_whole_idiom_in_like_uses_only(tmp_path):
    training = Training(examples=[kicked(who, "2-3") for who in ("farmer", "uncle", "man")], settings={"threads": 1})
    NeuralGenerator.train(training, NeuralGenerator.load()).save(tmp_path)
    graphs = [
        "(d / die-01 :ARG1 (p / patient) :time (y / yesterday))",
        "(s / shock-01 :ARG0 (d / die-01 :ARG1 (h / he)) :ARG1 (t / town))",
        DIED.format("battery"),
    ]
    like, *unlike = (each.text for each in Faithful(NeuralGenerator.load(tmp_path)).run(map(read_graph, graphs)))
    assert "kicked the bucket" in like
    assert not any("kick" in text for text in unlike), unlike
