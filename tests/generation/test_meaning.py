import pytest
from hypothesis import given, settings

from amrcore.engine import Candidate
from amrcore.formats import read_graph
from amrweb.engines import load_engine
from generation._common.parts import DividedGeneration
from generation.faithful import Faithful
from generation.meaning import Doubt, Meaning, MeaningCheck
from tests.generation.odd_graphs import graphs
from tests.generation.test_faithful import Says

CHASE = "(c / chase-01 :ARG0 (d / dog) :ARG1 (b / boy))"
# Model-labelled: a graph, a true sentence, a false one, and the kind of doubt with a word that it must name.
PAIRS = [
    (CHASE, "The boy was chased by a dog.", "The boy chased a dog.", "role", "chase-01"),
    (
        "(t / threaten-01 :ARG0 (u / union) :ARG1 (s / strike-02 :ARG0 u))",
        *("The union threatened to strike.", "The union is threatened to strike.", "role", "union"),
    ),
    (
        "(l / leave-11 :ARG0 (p / person :ARG1-of (e / employ-01)))",
        *("The employee left.", "The employer left.", "role", "employ-01"),
    ),
    (
        '(c / call-02 :ARG0 (p / person :name (n / name :op1 "Ann")) :ARG1 (d / doctor))',
        *("Ann called the doctor.", "The doctor called Ann.", "role", "Ann"),
    ),
    (
        "(o / obligate-01 :ARG2 (g / go-02 :polarity - :ARG0 (b / boy)))",
        *("The boy must not go.", "The boy does not have to go.", "scope", "go-02"),
    ),
    (
        "(p / possible-01 :ARG1 (s / say-01 :ARG0 (h / he) :ARG1 (l / leave-11 :ARG0 (s2 / she))))",
        *("He can say that she left.", "He says that she can leave.", "scope", "possible-01"),
    ),
    (CHASE, "A dog chased the boy.", "A yellow dog chased the boy.", "added", "yellow"),
    (CHASE, "A dog is chasing the boy.", "A dog must chase the boy.", "added", "must"),
    (
        "(c / cause-01 :ARG1 (d / damage-01 :ARG1-of (d2 / direct-02 :polarity -)) :ARG0 (f / fire))",
        *("The fire caused indirect damage.", "The fire caused direct or indirect damage.", "added", "direct"),
    ),
    ("(s / sleep-01 :ARG0 (c / cat :mod (o / old)))", "The old cat slept.", "The cat slept.", "dropped", "old"),
]


@pytest.fixture(scope="module")
def check():
    return MeaningCheck(load_engine("parse"), load_engine("align").run)


def test_most_changes_of_meaning_are_named_and_true_sentences_pass(check):
    failed = []
    for penman, true, false, kind, word in PAIRS:
        graph = read_graph(penman)
        is_named = any(doubt.kind == kind and word in doubt.text for doubt in check.read(graph, false).doubts)
        (ranked,) = Faithful(Says(false, true), meaning=check).run([graph])
        if not is_named or (ranked.text, ranked.warnings) != (true, []):
            failed.append(false)
    assert len(failed) <= 2, failed


def test_a_taught_phrase_is_no_doubt(check):
    graph, text = read_graph("(d / die-01 :ARG1 (k / king))"), "The king kicked the bucket."
    assert not check.read(graph, text).is_clear
    assert check.read(graph, text, synonyms={"d": "kick the bucket"}).doubts == ()


@pytest.mark.parametrize("text", ["", "dog " * 600])
def test_what_the_parser_cannot_read_is_unchecked_and_keeps_its_place(check, text):
    (result,) = Faithful(Says(text), meaning=check).run([read_graph(CHASE)])
    assert (result.text, result.meaning, result.candidates[0].described()["doubts"]) == (text, None, None)


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(graph=graphs())
def test_any_graph_can_be_checked(check, graph):
    doubts = check.read(graph, "No dog can go to the 2 wugs, and I said so.").doubts
    assert all(node in graph for doubt in doubts for node in doubt.nodes)


class Doubts:
    """Doubts any sentence with "wrong" in it, and keeps what it has read."""

    def __init__(self):
        self.texts = []

    def read(self, graph, text, said, synonyms):
        self.texts.append(text)
        doubts = (Doubt("role", f"{text} is wrong"),) if "wrong" in text else ()
        return Meaning(doubts, -1.0, is_clear=not doubts)


@pytest.mark.parametrize(
    ("texts", "checked", "order", "read"),
    [
        (["3 cats", "3 cats wrong"], 1, [0, 1], [0]),
        (["3 cats", "3 cats wrong"], 2, [0, 1], [0, 1]),
        (["3 cats wrong", "The 3 cats wrong.", "3 cats"], 1, [2, 0, 1], [0, 2]),
        (["3 cats wrong", "cats"], 1, [0, 1], [0]),
    ],
)
def test_rivals_are_read_only_if_they_could_win(texts, checked, order, read):
    check = Doubts()
    (result,) = Faithful(Says(*texts), meaning=check, checked=checked).run([read_graph("(c / cat :quant 3)")])
    assert [each.text for each in result.candidates] == [texts[number] for number in order]
    assert check.texts == [texts[number] for number in read]


def test_each_sentence_of_a_divided_graph_is_chosen_and_doubted_by_itself():
    said = {"cat": ["cat wrong", "cat"], "dog": ["dog", "dog wrong"], "owl": ["owl wrong"]}
    parts = tuple((read_graph(f"(x / {c})"), tuple(Candidate(t, 0) for t in texts)) for c, texts in said.items())

    class Divides:
        def run(self, batch):
            return [DividedGeneration((Candidate("cat wrong. dog. owl wrong.", 0),), parts)]

    graph = read_graph("(a / and :op1 (c / cat) :op2 (d / dog) :op3 (o / owl))")
    (result,) = Faithful(Divides(), meaning=Doubts()).run([graph])
    assert result.text == "cat. dog. owl wrong."
    assert result.warnings == ["The sentence may mean something else: owl wrong is wrong"]


@pytest.mark.parametrize(
    ("penman", "sentence", "right", "wrong"),
    [
        (
            "(b / borrow-01 :ARG0 (s / she) :ARG1 (p / pen) :ARG2 (c / clerk))",
            "She borrowed a pen {} the clerk.",
            "from",
            "for",
        ),
        (
            "(s / send-01 :ARG0 (h / he) :ARG1 (b / box) :ARG2 (a / aunt :mod (o / old)))",
            "He sent a box {} an old aunt.",
            "to",
            "from",
        ),
        ("(d / drip-01 :ARG1 (o / oil) :source (t / tank))", "Oil drips {} the tank.", "from", "into"),
    ],
)
def test_a_preposition_that_points_the_wrong_way_is_named(check, penman, sentence, right, wrong):
    graph = read_graph(penman)
    assert check.read(graph, sentence.format(right)).doubts == ()
    assert any(f"“{wrong}” points" in doubt.text for doubt in check.read(graph, sentence.format(wrong)).doubts)
