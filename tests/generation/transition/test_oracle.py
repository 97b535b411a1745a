"""The oracle on the thesis's own examples."""

import pytest

from generation.transition._bigraph import analyse, make_bigraph
from generation.transition._counting import count
from generation.transition._lexicon import Lexicon, Tables
from generation.transition._oracle import Oracle, gold_restructuring
from generation.transition._restructuring import restructure
from generation.transition._syntax import Annotation


@pytest.fixture
def follow(record):
    def run(text, penman, **spans):
        example = record(text, penman, **spans)
        bigraph = make_bigraph(example, [(s.tokens, s.nodes, False) for s in example.alignments], analyse(example))
        tables = Tables()
        count(tables, bigraph, 3)
        root, transitions = restructure(
            bigraph.tree(), Lexicon(tables, ()), lambda v, actions: (gold_restructuring(bigraph, v, actions), None)
        )
        changes = [(step.action, step.concept) for step in transitions if step.action != "KEEP"]
        return changes, {gold.vertex.concept: gold for gold in Oracle(bigraph, root).transitions()}

    return run


def labels(gold):
    return [item.label for item in gold.left], [item.label for item in gold.right]


def test_the_developer_wants_to_sleep(follow):
    changes, gold = follow(
        "The developer wants to sleep",
        "(w / want-01 :ARG0 (p / person :ARG0-of (d / develop-02)) :ARG1 (s / sleep-01 :ARG0 p))",
        **{"p": 1, "d": 1, "w": 2, "s": 4},
    )
    assert changes == [("MERGE", "develop-02")]
    assert gold["developer"].choice.annotation == Annotation("NN", "singular", "the")
    assert gold["want-01"].choice.annotation == Annotation("VB", voice="active", tense="present")
    assert labels(gold["want-01"]) == ([":ARG0"], [":ARG1"])
    assert (gold["sleep-01"].choice.inserted, [link.form for link in gold["sleep-01"].links]) == ("to", ["empty"])


def test_a_modal_is_swapped_into_its_clause(follow):
    changes, gold = follow(
        "She could make a fortune",
        "(p / possible-01 :ARG1 (m / make-05 :ARG0 (s / she) :ARG1 (f / fortune)))",
        **{"s": 0, "p": 1, "m": 2, "f": 4},
    )
    assert changes == [("SWAP", "make-05")]
    assert labels(gold["make-05"]) == ([":ARG0", ":modal"], [":ARG1"])
    assert gold["fortune"].choice.annotation.denominator == "a"


def test_a_passive_with_a_preposition_and_a_pronoun_for_a_copy(follow):
    _, gold = follow(
        "The girls were seen in their garden",
        "(s / see-01 :ARG1 (g / girl) :location (a / garden :poss g))",
        **{"g": 1, "s": 3, "a": 6},
    )
    assert gold["see-01"].choice.annotation == Annotation("VB", voice="passive", tense="past")
    assert gold["girl"].choice.annotation == Annotation("NN", "plural", "the")
    assert [link.before for link in gold["see-01"].links] == ["", "in"]
    assert [(link.side, link.form) for link in gold["garden"].links] == [("L", "PRP")]


def test_a_node_that_an_aligner_put_with_its_neighbour_is_deleted(follow):
    changes, _ = follow(
        "I saw results", "(s / see-01 :ARG0 (i / i) :ARG1 (h / have-quant-91 :ARG1 (r / result)))", i=0, s=1, h=2, r=2
    )
    assert changes == [("DELETE", "have-quant-91")]
