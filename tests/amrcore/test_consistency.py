from dataclasses import replace

from amrcore.consistency import disagreements, find_inconsistencies
from amrcore.formats import read
from amrcore.record import Confidence


def record(text, penman):
    (found,) = read(f"# ::tok {text}\n{penman}")
    return found


def bank(concept, text="the bank opened"):
    return record(text, f"(b / {concept}~e.1)")


def judged(annotation, parse):
    sure = Confidence({node.id: 0.9 for node in parse.graph.nodes}, dict.fromkeys(parse.graph.edges, 0.9))
    return annotation, disagreements(annotation, replace(parse, confidence=sure))


def listed(annotations):
    return [(each.index, each.variation and each.variation.expected) for each in find_inconsistencies(annotations)]


def test_shared_context_outweighs_the_word_alone():
    money, river = bank("bank"), bank("shore", "a bank eroded")
    assert listed((each, None) for each in [money, money, money, river, river]) == []
    assert listed((each, None) for each in [money, money, money, bank("shore")]) == [(3, "bank")]


def test_a_mistake_of_the_parser_that_was_mended_elsewhere_comes_first():
    parse = bank("shore")
    assert listed(judged(each, parse) for each in [bank("bank")] * 3 + [parse])[0] == (3, "bank")


def test_a_parser_that_tells_the_uses_apart_clears_them():
    uses = [bank("bank", "the bank lent")] * 2 + [bank("shore", "a bank eroded")]
    assert listed((each, None) for each in uses) == [(2, "bank")]
    assert listed(judged(each, each) for each in uses) == []


def test_a_role_and_a_missing_negation():
    right = record("cats never sleep", "(s / sleep-01~e.2 :ARG0 (c / cat~e.0) :polarity -~e.1)")
    wrong = record("cats never sleep", "(s / sleep-01~e.2 :ARG1 (c / cat~e.0))")
    found = find_inconsistencies(judged(each, right) for each in (right, right, wrong))
    assert {(each.index, each.variation.expected, each.disagreement.expected) for each in found} == {
        (2, "sleep-01 :ARG0 cat", "sleep-01 :ARG0 cat"),
        (2, ":polarity -", "sleep-01 :polarity -"),
    }
